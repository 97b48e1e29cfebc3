import type { Result } from '@fem/problem';
import {
  independentErrors,
  layerDiffusions,
  newtonSteps,
  smoothErrors,
} from '@fem/published/amiri-et-al-bound-preserving-composite-dg';
import { breaksBounds, hasOrder, keepsBounds, liesIn } from '../../claims.js';
import { parameterOf } from '../../measures.js';
import type { Claim, Measures, Paper, Run, Table } from '../../paper.js';

const scaledError = ({ problem, report }: Result): Measures => ({
  h1Scaled: Math.sqrt(parameterOf(problem, 'eps')) * report.errors!.h1Semi,
});

const smooth = (degree: number, cells: number, penalty?: string): Run => ({
  problem: 'anisotropic.yaml',
  set: { 'element.degree': degree, 'mesh.voronoi.cells': cells, 'method.penalty': penalty },
  cost: (cells * degree ** 2) / 1500,
  measure: scaledError,
});

const COLUMNS = { 'errors.l2': 'L²', h1Scaled: '√ε H¹' };

const smoothTables = Object.entries(smoothErrors).map(([degree, rows]): Table => ({
  title: `Table ${degree}: example 1, degree ${degree}, with the penalty diameter`,
  rowHeading: 'cells',
  columns: COLUMNS,
  convergence: true,
  tolerance: { relative: 0.1 },
  tried:
    'The paper states neither its meshes nor its submeshes. Its own penalty (12) locks, and gives errors several times as large.',
  rows: Object.entries(rows).map(([label, published]) => ({
    label,
    published,
    run: smooth(Number(degree), Number(label)),
  })),
}));

const independent: Table = {
  title: 'Example 1 with the penalty diameter, on other Voronoi meshes',
  independent: true,
  rowHeading: 'degree, cells',
  columns: COLUMNS,
  tolerance: { relative: 0.15 },
  rows: independentErrors.map(([degree, cells, l2, h1Scaled]) => ({
    label: `${degree}, ${cells}`,
    published: [l2, h1Scaled],
    run: smooth(Number(degree), Number(cells)),
    ...(degree === 3 && {
      known:
        "It depends on how round the cells are: after 10 of Lloyd's steps in place of 50, the errors are 7.67e-3 and 1.09e-3.",
    }),
  })),
};

const LAYERS: Record<string, string> = { 2: 'boundary-layer.yaml', 3: 'interior-layer.yaml' };

const layer = (example: string, degree: number, eps: number): Run => ({
  problem: LAYERS[example],
  set: { 'element.degree': degree, 'parameters.eps': eps },
  cost: 0.6 * degree ** 2,
  picture: degree === 1 && eps === 1e-4 ? `Example ${example}, ε = 1e-4` : undefined,
});

function layerClaims(example: string, degree: number, steps: (number | undefined)[]): Claim[] {
  const runs = layerDiffusions.map((eps) => layer(example, degree, eps));
  const most = Math.max(...steps.map((count) => count ?? 0));
  const name = `Example ${example}, degree ${degree}`;
  return [
    { claim: `${name}: the bounds hold for every ε`, ...keepsBounds(runs, [0, 1], 0) },
    {
      claim: `${name}: Newton's method needs at most ${most} steps`,
      ...liesIn('iterations', 'steps', runs, [undefined, most]),
    },
  ];
}

const orderClaims = (degree: number): Claim[] => {
  const runs = [smooth(degree, 512), smooth(degree, 1024)] as const;
  return [
    {
      claim: `Example 1, degree ${degree}: order ${degree + 1} in L²`,
      ...hasOrder('errors.l2', runs, [degree + 0.8], Math.SQRT2),
    },
    {
      claim: `Example 1, degree ${degree}: order ${degree} in H¹`,
      ...hasOrder('errors.h1Semi', runs, [degree - 0.2], Math.SQRT2),
    },
  ];
};

const baseline: Run = {
  problem: LAYERS[2],
  set: { method: { name: 'dg', penalty: 'star-shaped' }, nonlinear: {} },
  cost: 0.5,
};

export default {
  authors: 'Amiri, Barrenechea, Georgoulis and Pryer (preprint, 2025)',
  title: 'A nodally bound-preserving composite discontinuous Galerkin method on polytopic meshes',
  tables: [...smoothTables, independent],
  claims: [
    ...[1, 2, 3].flatMap(orderClaims),
    ...Object.entries(newtonSteps).flatMap(([example, byDegree]) =>
      Object.entries(byDegree).flatMap(([degree, steps]) =>
        layerClaims(example, Number(degree), steps),
      ),
    ),
    { claim: 'Plain DG breaks the bounds in example 2', ...breaksBounds(baseline, [0, 1]) },
  ],
  errata: [
    'The solution of example 1 lies in [−1, 1], not in [0, 1].',
    'The H¹ columns of tables 1 to 3 are √ε times the seminorm.',
    'The penalty (12) locks in example 1, so the tables come from a smaller one, which is not stated.',
    'The matrix form (73), (75), (76) is not the method (20), and the indicator in its Jacobian tests only the lower bound.',
  ],
} satisfies Paper;
