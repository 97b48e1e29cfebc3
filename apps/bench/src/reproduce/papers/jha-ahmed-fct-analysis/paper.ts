import { spaceOrderErrors, timeOrderErrors } from '@fem/published/jha-ahmed-fct-analysis';
import { hasOrder, hasRatio } from '../../claims.js';
import type { Paper, Run, Table } from '../../paper.js';

const [L2, H1] = ['errors.l2OverTime', 'errors.h1SemiOverTime'];
const columns = { [L2]: 'L²', [H1]: 'H¹' };

const inSpace = (cells: number, variant = 'linear'): Run => ({
  problem: 'space-order.yaml',
  set: { 'mesh.rectangle.cells': cells, 'method.variant': variant },
  cost: (cells / 16) ** 2,
  picture: cells === 16 ? `Example 2, ${variant}` : undefined,
});

const inTime = (steps: number, variant = 'linear'): Run => ({
  problem: 'time-order.yaml',
  set: { 'time.step': 1 / steps, 'method.variant': variant },
  cost: steps / (variant === 'linear' ? 80 : 20),
});

const spaceTables = Object.entries(spaceOrderErrors).map(([variant, rows]): Table => ({
  title: `Example 2: errors in L² of time, ${variant}`,
  independent: true,
  convergence: true,
  rowHeading: 'squares',
  columns,
  rows: Object.entries(rows).map(([label, published]) => ({
    label,
    published,
    run: inSpace(Number(label), variant),
  })),
}));

export default {
  authors: 'Jha and Ahmed (2021)',
  title:
    'Analysis of flux corrected transport schemes for evolutionary convection-diffusion-reaction equations',
  tables: [
    {
      title: 'Example 1: errors in L² of time, linear',
      independent: true,
      convergence: true,
      rowHeading: 'time steps',
      columns,
      rows: Object.entries(timeOrderErrors).map(([label, published]) => ({
        label,
        published,
        run: inTime(Number(label)),
      })),
    },
    ...spaceTables,
  ],
  claims: [
    {
      claim: 'Example 1: order 1 in time, in L²',
      ...hasOrder(L2, [inTime(20), inTime(80)], [0.85, 1.15], 4),
    },
    {
      claim: 'Example 1: order 1 in time, in H¹',
      ...hasOrder(H1, [inTime(20), inTime(80)], [0.85, 1.15], 4),
    },
    {
      claim: 'Example 1: the variants differ little',
      ...hasRatio(L2, [inTime(160), inTime(160, 'nonlinear')], [0.9, 1.1]),
    },
    {
      claim: 'Example 2: order 2 in space, in L²',
      ...hasOrder(L2, [inSpace(32), inSpace(64)], [1.85, 2.15]),
    },
    {
      claim: 'Example 2: order 1 in space, in H¹',
      ...hasOrder(H1, [inSpace(32), inSpace(64)], [0.85, 1.15]),
    },
  ],
  errata: [
    'With backward Euler, the predictor of half a step has no maximum principle. `predictor: theta` has one for every step.',
    'In the limiter the second R⁺ and the second f⁺ mean R⁻ and f⁻, and the extrema must be over neighbours.',
  ],
} satisfies Paper;
