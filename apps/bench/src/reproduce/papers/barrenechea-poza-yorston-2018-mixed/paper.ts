import type { Result } from '@fem/problem';
import {
  layerWidth,
  skewRows,
  smoothErrors,
} from '@fem/published/barrenechea-poza-yorston-2018-mixed';
import { breaksBounds, hasOrder, hasRatio, liesIn, ranks } from '../../claims.js';
import { methodLabel } from '../../labels.js';
import type { Measures, Paper, Run, Table } from '../../paper.js';

const rotating = (degree: number, cells: number, eps = 1e-3): Run => ({
  problem: 'rotating.yaml',
  set: { 'element.degree': degree, 'mesh.rectangle.cells': cells, 'parameters.eps': eps },
  cost: ((degree * cells) / 80) ** 2,
});

const rotatingTable = (degree: number): Table => ({
  title: `Example 5.1: degree ${degree}, ε = 1e-3`,
  independent: true,
  convergence: true,
  rowHeading: 'squares',
  columns: {
    'errors.l2': 'L²',
    'errors.h1Semi': 'H¹',
    ...(degree === 1 && { 'errors.fluxL2': 'flux' }),
  },
  rows: smoothErrors
    .filter((row) => row[0] === degree)
    .map(([, label, ...published]) => ({ label, published, run: rotating(degree, Number(label)) })),
});

const cube = (degree: number, cells: number): Run => ({
  problem: 'cube.yaml',
  set: { 'element.degree': degree, 'mesh.box.cells': cells },
  cost: ((degree * cells) / 12) ** 4,
});

const mildCube = (cells: number): Run => {
  const run = cube(2, cells);
  const exact = 'sin(pi*x)*sin(pi*y)*sin(pi*z)';
  return { ...run, set: { ...run.set, 'equation.diffusion': 1e-2, exact } };
};

/** The widths of the layers, as parts of the problem's lines, which they are named after. */
function layers({ report }: Result): Measures {
  const widths = Object.entries(report.lines).map(([name, values]) => [name, layerWidth(values)]);
  return {
    ...Object.fromEntries(widths),
    undershoot: -report.min,
    overshoot: report.max - 1,
    atOutflow: report.lines.outflow?.at(-1) ?? NaN,
  };
}

const withPicture =
  (problem: string, example: string, cost: number) =>
  (method: { name: string }): Run => ({
    problem,
    set: { method },
    measure: layers,
    cost,
    picture:
      Object.keys(method).length === 1 || method.name === 'supg'
        ? `Example ${example}, ${method.name}`
        : undefined,
  });

const skewRuns = skewRows.map(([method]) => withPicture('skew-advection.yaml', '6.2', 0.7)(method));
const [supg, mixed, smallDelta, largeDelta, masudKwack, fosls] = skewRuns;
const [hemkerSupg, hemkerMixed, hemkerFosls] = [0, 1, 5].map((k) =>
  withPicture('hemker.yaml', '6.3', 2)(skewRows[k][0]),
);

export default {
  authors: 'Barrenechea, Poza and Yorston (2018)',
  title:
    'A stabilised finite element method for the convection-diffusion-reaction equation in mixed form',
  tables: [
    rotatingTable(1),
    rotatingTable(2),
    {
      title: 'Example 6.2: skew advection on 64² squares',
      independent: true,
      rowHeading: 'method',
      columns: {
        min: 'minimum',
        overshoot: 'maximum − 1',
        inner: 'inner width',
        outflow: 'outflow width',
      },
      rows: skewRows.map(([method, published], k) => ({
        label: methodLabel(method),
        published,
        run: skewRuns[k],
      })),
    },
  ],
  claims: [
    ...[1e-3, 1e-5].flatMap((eps) =>
      [1, 2].map((degree) => ({
        claim: `Example 5.1, ε = ${eps.toExponential()}, degree ${degree}: at least the proven order in H¹`,
        ...hasOrder(
          'errors.h1Semi',
          [rotating(degree, 32 / degree, eps), rotating(degree, 64 / degree, eps)],
          [degree - 0.1],
        ),
      })),
    ),
    {
      claim: 'Example 5.2, degree 1: the same in 3D',
      ...hasOrder('errors.h1Semi', [cube(1, 8), cube(1, 12)], [0.9], 1.5),
    },
    {
      claim: 'Example 5.2, degree 2: the same in 3D',
      ...hasOrder('errors.h1Semi', [cube(2, 6), cube(2, 9)], [1.8], 1.5),
      known:
        'The constant of the proof grows like h/ε, which is near 200 on these meshes. The next claim has the order where h/ε is a tenth of that.',
    },
    {
      claim: 'Example 5.2, degree 2, with ε = 1e-2 and half a wave a side: the proven order',
      ...hasOrder('errors.h1Semi', [mildCube(6), mildCube(9)], [1.8], 1.5),
    },
    {
      claim: 'Example 6.2: the undershoot is close to that of SUPG',
      ...hasRatio('undershoot', [mixed, supg], [0.8, 1.25]),
    },
    {
      claim: 'Example 6.2: so is the width of the inner layer',
      ...hasRatio('inner', [mixed, supg], [0.8, 1.25]),
    },
    {
      claim: 'Example 6.2: the outflow layer is wider, and more so for a large δ',
      ...ranks('outflow', [supg, mixed, largeDelta], 1.5),
    },
    { claim: 'Example 6.2: a small δ oscillates', ...ranks('undershoot', [mixed, smallDelta], 3) },
    {
      claim: 'Example 6.2: the method of Masud and Kwack oscillates',
      ...breaksBounds(masudKwack, [0, 1], 0.5),
    },
    {
      claim: 'Example 6.2: FOSLS shows no outflow layer',
      ...liesIn('atOutflow', 'u(0.7, 1), where the data are 1', [fosls], [undefined, 0.1]),
    },
    {
      claim: 'Hemker problem: the layer is about as wide as that of SUPG',
      ...hasRatio('inner', [hemkerMixed, hemkerSupg], [0.67, 1.5]),
    },
    {
      claim: 'Hemker problem: FOSLS has a wider layer',
      ...ranks('inner', [hemkerMixed, hemkerFosls]),
    },
    {
      claim: 'Hemker problem: FOSLS undershoots less',
      ...ranks('undershoot', [hemkerFosls, hemkerMixed]),
    },
  ],
  errata: [
    'The printed term −(p, div w) holds only for p = 0 on the boundary. Other data need (∇p, w).',
    'N counts the squares along a side, not the nodes.',
  ],
} satisfies Paper;
