import { errors } from '@fem/assembly';
import { compile, differentiate } from '@fem/expression';
import { referenceCells, Shape } from '@fem/mesh';
import { parseProblem, Run as Stepping, solve, type Problem, type Result } from '@fem/problem';
import {
  lpsNorm,
  lpsTable,
  rotatingPulseRanges,
  smoothPolynomial,
  stepBetas,
  stepTable,
  transientErrors,
} from '@fem/published/barrenechea-john-knobloch-lps-crosswind';
import { residualOf } from '@fem/solvers';
import { cellQuadrature } from '@fem/spaces';
import { hasOrder, hasRatio, ranks } from '../../claims.js';
import { optionsLabel } from '../../labels.js';
import type { Computed, Measures, Paper, Run, Table } from '../../paper.js';

const ruleOf = (degree: number): object => cellQuadrature(referenceCells[Shape.triangle], degree);

const lpsError = ({ space, u, report }: Result): Measures => ({
  lps: lpsNorm(space, u, smoothPolynomial.gradient, report.errors!, ruleOf(10)),
});

const errorTables = Object.entries(lpsTable).map(([crosswind, rows]): Table => ({
  title: `Table 1: crosswind = ${crosswind}`,
  rowHeading: 'squares',
  columns: {
    lps: 'LPS norm',
    'errors.l2': 'L²',
    'errors.h1Semi': 'H¹',
    'errors.maxNodal': 'at the vertices',
  },
  convergence: true,
  tried:
    'The largest error lies by the corner (1, 0). Flipping the diagonal there closes a part of the gap; other rules or interpolants for the source do not. An independent code finds our values.',
  rows: Object.entries(rows).map(([cells, published]) => ({
    label: cells,
    published,
    run: {
      problem: 'smooth.yaml',
      set: { 'mesh.rectangle.cells': cells, 'method.crosswind': crosswind },
      measure: lpsError,
      cost: (Number(cells) / 48) ** 2.3,
    },
  })),
}));

/** The paper's test: the residual is 1e-8 of the right-hand side, which is the residual of the zero start. */
function solveFromZero(problem: Problem): Computed {
  const changed = (setting: string): Result =>
    solve(parseProblem(problem.data, { set: [setting] }), { threads: 1 });
  const { system, u } = changed('nonlinear.maxIterations=1');
  const { fixed } = system!.constraints;
  const start = u.map((value, i) => (fixed[i] ? value : 0));
  const size = Math.hypot(...residualOf(system!, start).filter((_, i) => !fixed[i]));
  return { result: changed(`nonlinear.tolerance=${1e-8 * size}`) };
}

const stepTables = Object.entries(stepTable).map(([crosswind, rows]): Table => ({
  title: `Table 2: steps of the fixed point, crosswind = ${crosswind}`,
  rowHeading: 'damping',
  columns: { iterations: 'steps' },
  tolerance: { absolute: 1 },
  tried:
    'The paper does not say how it scales its residual. An independent code misses these counts alike, and no other scaling fits them all.',
  rows: Object.entries(rows)
    .sort(([a], [b]) => Number(b) - Number(a))
    .flatMap(([damping, counts]) =>
      stepBetas.map((beta, k) => ({
        label: `${damping}, β = ${beta}`,
        published: [counts[k]],
        run: {
          problem: 'rotating-pulse.yaml',
          set: {
            method: { name: 'lps', crosswind, beta },
            nonlinear: {
              solver: 'fixed-point',
              matrix: 'updated',
              damping: Number(damping),
              criterion: 'residual',
              initial: 0,
            },
          },
          compute: solveFromZero,
          cost: counts[k] / 30,
          quick: damping === '0.7',
        },
      })),
    ),
}));

const excess = ({ report }: Result): Measures => ({ excess: report.max - report.min - 1 });
const pulse = (options: { crosswind?: string; beta?: number }): Run => ({
  problem: 'rotating-pulse.yaml',
  set: { method: { name: 'lps', ...options } },
  measure: excess,
  cost: 0.3,
});
const compared = [{ crosswind: 'local', beta: 0.03 }, { crosswind: 'global', beta: 0.03 }, {}].map(
  (options): Run => ({
    ...pulse(options),
    picture: `Example 2, ${optionsLabel(options) || 'no crosswind diffusion'}`,
  }),
);

/** Adds `lps`, the error in that norm in L² of time. */
function solveInTime(problem: Problem): Computed {
  const formula = problem.spec.exact!;
  const variables = ['x', 'y', 'z', 't'];
  const [exact, slopeX, slopeY] = [
    formula,
    differentiate(formula, 'x'),
    differentiate(formula, 'y'),
  ].map((each) => compile(each, variables));
  const rule = ruleOf(4);
  const run = new Stepping(problem, { threads: 1 });
  let sum = 0;
  while (!run.isOver) {
    run.advance();
    const { space, u, time, step } = run.step;
    const norms = errors(space, u, (x, y) => exact(x, y, 0, time), { quadrature: 4 });
    const gradient = (x: number, y: number): number[] => [
      slopeX(x, y, 0, time),
      slopeY(x, y, 0, time),
    ];
    sum += step * lpsNorm(space, u, gradient, norms, rule) ** 2;
  }
  return { result: run.result(), measures: { lps: Math.sqrt(sum) } };
}

const transient = (n: number, semiImplicit = true): Run => ({
  problem: 'transient.yaml',
  set: { 'parameters.n': n, 'method.semiImplicit': semiImplicit },
  compute: solveInTime,
  cost: (semiImplicit ? 1 : 4) * (n / 16) ** 3.5,
});

export default {
  authors: 'Barrenechea, John and Knobloch (2013)',
  title:
    'A local projection stabilization finite element method with nonlinear crosswind diffusion for convection-diffusion-reaction equations',
  tables: [
    ...errorTables,
    ...stepTables,
    {
      title: 'Example 2: the range of the solution',
      independent: true,
      rowHeading: 'method',
      columns: { min: 'minimum', max: 'maximum' },
      rows: rotatingPulseRanges.map(({ options, range }) => ({
        label: optionsLabel(options) || 'crosswind = none',
        published: range.map((value) => value.toFixed(3)),
        run: pulse(options),
      })),
    },
    {
      title: 'Example 3: semi-implicit, with local scaling',
      independent: true,
      rowHeading: 'squares',
      columns: { 'errors.l2': 'final L² error' },
      rows: Object.entries(transientErrors).map(([label, published]) => ({
        label,
        published,
        run: transient(Number(label)),
      })),
    },
  ],
  claims: [
    {
      claim: 'Example 2: local scaling oscillates least, then global, then none',
      ...ranks('excess', compared, 1.1),
    },
    {
      claim: 'Example 3: the order in the LPS norm is 3/2',
      ...hasOrder('lps', [transient(16), transient(32)], [1.35, 1.75]),
    },
    {
      claim: 'Example 3: the semi-implicit and nonlinear errors coincide',
      ...hasRatio('lps', [transient(16), transient(16, false)], [0.95, 1.05]),
    },
  ],
  errata: [
    'The h of Table 1 is the diameter of a cell, so its first row has 16 squares a side.',
    'The start of the iteration in Table 2 is not stated. It is zero.',
  ],
} satisfies Paper;
