import { convectionExample, muasTables, reactionExample } from '@fem/published/john-knobloch-muas';
import { breaksBounds, keepsBounds, ranks } from '../../claims.js';
import { optionsLabel } from '../../labels.js';
import { measureLimiter, toleranceOn } from '../../limiter-errors.js';
import type { Paper, Run, Table } from '../../paper.js';

const errorTables = muasTables.map(({ table, shift, options, rows }): Table => ({
  title: `Table ${table}: ${optionsLabel({ ...options, shift })}`,
  rowHeading: 'squares',
  columns: { 'errors.l2': 'L²', 'errors.h1Semi': 'H¹', energy: '‖·‖_h' },
  convergence: true,
  rows: Object.entries(rows).map(([cells, published]) => ({
    label: cells,
    published,
    run: {
      problem: '../barrenechea-john-knobloch-2016-bjk-limiter/polynomial.yaml',
      set: {
        'parameters.eps': 10,
        'mesh.rectangle': { cells: Number(cells), shift },
        method: { name: 'afc', ...options },
        'nonlinear.tolerance': toleranceOn(Number(cells)),
      },
      measure: measureLimiter,
      cost: (Number(cells) / 100) ** 2.2,
    },
  })),
}));

const example = (problem: string, options: object): Run => ({
  problem,
  set: { method: { name: 'afc', ...options } },
  picture: `Example ${problem === 'reaction.yaml' ? 1 : 2}, ${optionsLabel(options)}`,
  cost: 0.1,
});
const reaction = reactionExample.map(({ options }) => example('reaction.yaml', options));
const [kuzmin, lumped, muas] = reaction;
const convection = (limiter: string): Run => example('convection.yaml', { limiter });

export default {
  authors: 'John and Knobloch (2021)',
  title: 'On algebraically stabilized schemes for convection–diffusion–reaction problems',
  tables: [
    ...errorTables,
    {
      title: 'Example 1: dominant reaction',
      independent: true,
      rowHeading: 'method',
      columns: { max: 'maximum', 'probes.0': 'u(0.5, 0.05)' },
      rows: reactionExample.map(({ options, row }, k) => ({
        label: optionsLabel(options),
        published: row,
        run: reaction[k],
      })),
    },
    {
      title: 'Example 2: dominant convection',
      independent: true,
      rowHeading: 'limiter',
      columns: { max: 'maximum' },
      rows: Object.entries(convectionExample).map(([label, published]) => ({
        label,
        published,
        run: convection(label),
      })),
    },
  ],
  claims: [
    { claim: 'Example 1: Kuzmin’s limiter overshoots', ...breaksBounds(kuzmin, [0, 1]) },
    {
      claim: 'Example 1: with a lumped reaction it keeps the bounds',
      ...keepsBounds([lumped], [0, 1]),
    },
    {
      claim: 'Example 1: lumping smears the layer more than MUAS does',
      ...ranks('probes.0', [lumped, muas], 1.05),
    },
    {
      claim: 'Example 2: Kuzmin’s limiter overshoots',
      ...breaksBounds(convection('kuzmin'), [0, 1]),
    },
    {
      claim: 'MUAS keeps the bounds in both examples',
      ...keepsBounds([muas, convection('muas')], [0, 1]),
    },
  ],
  errata: [
    'The shifted mesh is given only as a picture. Its “even” lines are counted from 1; `shift` builds the one mesh that fits the tables.',
  ],
} satisfies Paper;
