import type { Result } from '@fem/problem';
import {
  galerkinExtremes,
  smoothErrors,
} from '@fem/published/barrenechea-et-al-nodally-bound-preserving';
import { breaksBounds, hasOrder, keepsBounds, liesIn } from '../../claims.js';
import { least, nodesOf } from '../../measures.js';
import type { Claim, Measures, Paper, Run, Table } from '../../paper.js';

const smooth = (degree: number, cells: number): Run => ({
  problem: 'smooth.yaml',
  set: { 'element.degree': degree, 'mesh.rectangle.cells': cells },
  cost: 0.1,
});
const obtuse = (refine: number): Run => ({
  problem: 'obtuse.yaml',
  set: { 'mesh.refine': refine },
  cost: 0.1,
});

const smoothTable = (degree: number): Table => ({
  title: `Example 5.1: degree ${degree}`,
  independent: true,
  convergence: true,
  rowHeading: 'squares',
  columns: { 'errors.l2': 'L²', 'errors.h1Semi': 'H¹' },
  rows: smoothErrors
    .filter((row) => row[0] === degree)
    .map(([, label, ...published]) => ({ label, published, run: smooth(degree, Number(label)) })),
});

const orderClaims = (example: string, degree: number, runs: [Run, Run]): Claim[] => [
  {
    claim: `Example ${example}, degree ${degree}: the optimal order in L²`,
    ...hasOrder('errors.l2', runs, [degree + 0.9]),
  },
  {
    claim: `Example ${example}, degree ${degree}: the optimal order in H¹`,
    ...hasOrder('errors.h1Semi', runs, [degree - 0.1]),
  },
];

const LAYERS = ['boundary-layer.yaml', 'jumping-data.yaml'];

const layer = (problem: string, eps: number, method?: string | object): Run => ({
  problem,
  set: { 'parameters.eps': eps, method },
  cost: 0.2,
});

const richardson = (problem: string, eps: number, omega: number): Run => {
  const run = layer(problem, eps, {
    name: 'bound-preserving',
    bounds: [0, 1],
    solver: 'richardson',
    omega,
  });
  return {
    ...run,
    set: {
      ...run.set,
      nonlinear: { criterion: 'increment', tolerance: 1e-12, maxIterations: 100 },
    },
    cost: 0.5,
  };
};

/** How far u falls below ½ away from the boundary. */
function innerUndershoot(result: Result): Measures {
  const inside = nodesOf(result).filter(
    ({ x, y }) => Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.4,
  );
  return { undershoot: 0.5 - least(inside.map(({ u }) => u)) };
}

const interior = (degree: number, method?: string | object, picture?: string): Run => ({
  problem: 'interior-layer.yaml',
  set: { 'element.degree': degree, method },
  measure: innerUndershoot,
  cost: 0.4 * degree,
  picture,
});
const halfInside = { name: 'bound-preserving', bounds: ['(min(x, y, 1 - x, 1 - y) > 0.1)/2', 1] };

const hole = (method: string | undefined, picture: string): Run => ({
  problem: 'hole.yaml',
  set: { method },
  cost: 0.5,
  picture,
});

export default {
  authors: 'Barrenechea, Georgoulis, Pryer and Veeser (2023)',
  title: 'A nodally bound-preserving finite element method',
  tables: [
    smoothTable(1),
    smoothTable(2),
    {
      title: 'Examples 5.3 and 5.4: how far Galerkin’s method leaves [0, 1]',
      independent: true,
      rowHeading: 'ε',
      columns: { max: 'maximum in 5.3', min: 'minimum in 5.4' },
      rows: galerkinExtremes.map(([eps, ...published]) => ({
        label: Number(eps).toExponential(),
        published,
        run: {
          max: layer(LAYERS[0], Number(eps), 'galerkin'),
          min: layer(LAYERS[1], Number(eps), 'galerkin'),
        },
      })),
    },
  ],
  claims: [
    ...orderClaims('5.1', 1, [smooth(1, 16), smooth(1, 32)]),
    ...orderClaims('5.1', 2, [smooth(2, 8), smooth(2, 16)]),
    ...orderClaims('5.2', 1, [obtuse(4), obtuse(5)]),
    {
      claim: 'Examples 5.3 and 5.4: the bounds hold for every ε',
      ...keepsBounds(
        LAYERS.flatMap((problem) => [1e-3, 1e-5, 1e-7].map((eps) => layer(problem, eps))),
        [0, 1],
        0,
      ),
    },
    {
      claim: 'Examples 5.3 and 5.4, ε = 1e-4: the Richardson iteration takes at most 5 steps',
      ...liesIn(
        'iterations',
        'steps',
        LAYERS.map((problem) => richardson(problem, 1e-4, 1)),
        [undefined, 5],
      ),
    },
    {
      claim: 'Example 5.3, ε = 1e-7: with ω = ½ it takes fewer than 46',
      ...liesIn('iterations', 'steps', [richardson(LAYERS[0], 1e-7, 0.5)], [undefined, 45]),
      known:
        'With the printed α = 1 the weights are several times the mass matrix, so each step overshoots. A smaller α or ω converges, to the same solution.',
    },
    {
      claim: 'Example 5.5: Galerkin’s method oscillates at the boundary',
      ...breaksBounds(interior(1, 'galerkin', 'Example 5.5, Galerkin'), [0, 1]),
    },
    {
      claim: 'Example 5.5: this method does not',
      ...keepsBounds(
        [interior(1, undefined, 'Example 5.5, within the bounds'), interior(2)],
        [0, 1],
        0,
      ),
    },
    {
      claim: 'Example 5.5, degree 2: the undershoot at the inner layer vanishes',
      ...liesIn('undershoot', 'undershoot', [interior(2)], [undefined, 1e-3]),
      known:
        'The bounds 0 and 1 cannot stop an undershoot below ½. That takes a lower bound of ½, which the paper does not mention.',
    },
    {
      claim: 'It does vanish with a lower bound of ½ inside',
      ...liesIn('undershoot', 'undershoot', [interior(2, halfInside)], [undefined, 1e-3]),
    },
    {
      claim: 'Example 5.6: Galerkin’s method oscillates',
      ...breaksBounds(hole('galerkin', 'Example 5.6, Galerkin'), [0, 2]),
    },
    {
      claim: 'Example 5.6: this method keeps the bounds',
      ...keepsBounds([hole(undefined, 'Example 5.6, within the bounds')], [0, 2], 0),
    },
  ],
  errata: [
    'The Richardson iteration with the printed α = 1 and ω diverges when reaction dominates.',
  ],
} satisfies Paper;
