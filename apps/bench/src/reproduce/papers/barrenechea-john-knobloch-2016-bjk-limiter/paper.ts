import type { Result } from '@fem/problem';
import {
  bjkTables,
  kuzminLinearError,
} from '@fem/published/barrenechea-john-knobloch-2016-bjk-limiter';
import { keepsBounds, liesIn, ranks } from '../../claims.js';
import { optionsLabel } from '../../labels.js';
import { measureLimiter, toleranceOn } from '../../limiter-errors.js';
import type { Measures, Paper, Run, Table } from '../../paper.js';

const errorTables = bjkTables.map(({ table, eps, options, rows }): Table => ({
  title: `Table ${table}: ${optionsLabel({ ε: eps, ...options })}`,
  rowHeading: 'squares',
  columns: { 'errors.l2': 'L²', 'errors.h1Semi': 'H¹', consistency: 'd_h^½', energy: '‖·‖_h' },
  convergence: true,
  rows: Object.entries(rows).map(([cells, published]) => ({
    label: cells,
    published,
    run: {
      problem: 'polynomial.yaml',
      set: {
        'parameters.eps': eps,
        'mesh.rectangle.cells': Number(cells),
        method: { name: 'afc', limiter: 'bjk', ...options },
        'nonlinear.tolerance': eps < 1 ? undefined : toleranceOn(Number(cells)),
      },
      measure: measureLimiter,
      cost: eps < 1 ? (Number(cells) / 32) ** 3 : (Number(cells) / 100) ** 2.2,
    },
  })),
}));

/** The part of the line across the interior layer on which u is neither near 0 nor near 1. */
function smearing({ report }: Result): Measures {
  const { across } = report.lines;
  return { smeared: across.filter((u) => u! > 0.1 && u! < 0.9).length / across.length };
}

const linear = (limiter: string): Run => ({
  problem: 'linear.yaml',
  set: { 'method.limiter': limiter },
  cost: 0.2,
});
const layers = ['bjk', 'kuzmin'].map((limiter): Run => ({
  problem: 'layers.yaml',
  set: { 'method.limiter': limiter },
  measure: smearing,
  picture: `Example 3, ${limiter}`,
  cost: 0.3,
}));

export default {
  authors: 'Barrenechea, John and Knobloch (2017)',
  title:
    'An algebraic flux correction scheme satisfying the discrete maximum principle and linearity preservation on general meshes',
  tables: [
    ...errorTables,
    {
      title: 'Example 2: a linear solution',
      independent: true,
      rowHeading: 'limiter',
      columns: { 'errors.maxNodal': 'nodal error' },
      rows: [{ label: 'kuzmin', published: kuzminLinearError, run: linear('kuzmin') }],
    },
  ],
  claims: [
    {
      claim: 'Example 2: the new limiter returns a linear solution',
      ...liesIn('errors.maxNodal', 'nodal error', [linear('bjk')], [undefined, 1e-8]),
    },
    { claim: 'Example 3: both limiters keep the bounds', ...keepsBounds(layers, [0, 1]) },
    {
      claim: 'Example 3: Kuzmin’s limiter smears the interior layer more',
      ...ranks('smeared', layers),
    },
  ],
  errata: [
    'The mesh is given only as a picture. `shift: 0.5` builds the one that fits the tables.',
  ],
} satisfies Paper;
