import { Run as Stepping, type Problem } from '@fem/problem';
import * as thesis from '@fem/published/heydari-2024-monotone-schemes';
import { liesIn } from '../../claims.js';
import type { Computed, Measures, Paper, Run, Table } from '../../paper.js';

/** The largest u and the sweeps at each whole time. */
function follow(problem: Problem): Computed {
  const run = new Stepping(problem, { threads: 1 });
  const measures: Record<string, number> = {};
  while (!run.isOver) {
    run.advance();
    const { time, u, iterations } = run.step;
    const whole = Math.round(time);
    if (Math.abs(time - whole) > 1e-9) continue;
    measures[`max ${whole}`] = u.reduce((a, b) => Math.max(a, b));
    measures[`sweeps ${whole}`] = iterations;
    measures[`iterations ${whole}`] = iterations - 1;
  }
  return { result: run.result(), measures };
}

const DAMPED = { 'nonlinear.solver': 'fixed-point' };
const CPU = ['c', 'p', 'u'];

const atTimes = (measure: string, times: readonly number[]): Table['columns'] =>
  Object.fromEntries(times.map((time) => [`${measure} ${time}`, `t = ${time}`]));
const ofFields = (key: string, names: readonly string[]): Table['columns'] =>
  Object.fromEntries(names.map((name) => [`fields.${name}.${key}`, name]));

const diffusive = ({ mu, chi }: { mu: number; chi: number }, set: object, cost: number): Run => ({
  problem: 'diffusive-invasion.yaml',
  set: { 'parameters.mu': mu, 'parameters.chi': chi, ...set },
  compute: follow,
  cost,
});

const byStep = (step: number, set: object = {}): Run => ({
  problem: 'cancer-invasion.yaml',
  set: { 'mesh.rectangle.cells': 16, 'time.step': step, ...DAMPED, ...set },
  compute: follow,
  cost: 0.7 / step,
});

const tables: Table[] = [
  {
    title: 'Paper I, Figures 2, 8, 10 and 12: the largest u',
    rowHeading: 'figure',
    columns: atTimes('max', thesis.maximaTimes),
    rows: [...thesis.maxima, thesis.oscillatingMaximum].map((row) => ({
      label: row.figure,
      published: row.values,
      run: diffusive(row, row.values.length === 1 ? { 'time.end': 5 } : {}, 1),
    })),
    tried: 'An independent computation of the formulas also gives 0.0996 for Figure 12.',
  },
  {
    title: 'Paper I, Table 1: sweeps',
    rowHeading: 'μ, χ',
    columns: atTimes('sweeps', [1, 50]),
    rows: thesis.galerkinSweeps.map((row) => ({
      label: `${row.mu}, ${row.chi}`,
      published: row.counts,
      run: diffusive(row, { ...DAMPED, 'time.end': 50 }, 6),
    })),
    tolerance: { digits: 0 },
    tried: 'An independent computation of the sweep gives the same counts at t = 1 as ours.',
  },
  {
    title: 'Paper II, Table 1: means at t = 50',
    rowHeading: 'squares',
    columns: ofFields('means.domain', CPU),
    rows: Object.entries(thesis.means).map(([label, published]) => ({
      label,
      published,
      run: {
        problem: 'cancer-invasion.yaml',
        set: { 'mesh.rectangle.cells': +label },
        cost: (+label / 32) ** 2,
      },
      known:
        +label === 128 ? 'These are the figures of 64² squares, to all their digits.' : undefined,
    })),
    tried:
      'The figures printed for 64² break the trend of the others. Neither fct on 32² squares nor low-order on 24² gives them.',
  },
  {
    title: 'Paper II, Table 2: values at (20, 20)',
    rowHeading: 'step',
    columns: ofFields('probes.0', CPU),
    rows: Object.entries(thesis.cornerValues).map(([label, published]) => ({
      label,
      published,
      run: byStep(+label, +label === 0.1 ? { 'time.end': 49.9 } : {}),
      known:
        +label === 0.01
          ? { 'fields.u.probes.0': 'A misprint: the rows above and below have 1.00079.' }
          : undefined,
    })),
  },
  {
    title: 'Paper II, Table 3: iterations',
    rowHeading: 'step',
    columns: atTimes('iterations', thesis.iterationTimes),
    rows: Object.entries(thesis.iterationCounts).map(([label, published]) => ({
      label,
      published,
      run: byStep(+label),
    })),
    tolerance: { digits: 0 },
  },
  {
    title: 'Paper IV, section 6: the constant limits for χ = 0.25',
    rowHeading: 'D',
    columns: ofFields('means.domain', ['u', 'w']),
    rows: thesis.gangLimits.map(({ D, time, values }) => ({
      label: D,
      published: values,
      run: {
        problem: 'rival-gangs.yaml',
        set: { 'parameters.D': D, 'parameters.chi': 0.25, method: 'galerkin', 'time.end': time },
        cost: time / 100,
      },
    })),
  },
  {
    title: 'Paper V: the endemic state',
    rowHeading: 'step',
    columns: ofFields('min', ['S', 'I', 'R', 'C']),
    independent: true,
    rows: [1, 100].map((step) => ({
      label: step,
      published: thesis.endemicState,
      run: influenza(step),
    })),
  },
];

function influenza(step: number, denominator = '1 - exp(-dt)'): Run {
  const set = { 'time.step': step, 'time.end': 1000 * step, 'method.denominator': denominator };
  return { problem: 'sirc-influenza.yaml', set, cost: 0.1 };
}

const gangs = (set: Run['set'], cost: number, picture?: string): Run => ({
  problem: 'rival-gangs.yaml',
  set,
  cost,
  picture,
});
const invasion = (set: Run['set']): Run => ({ problem: 'cancer-invasion.yaml', set, cost: 2 });

const VIOLATION = 'fields.u.bounds.violation';
const settled = gangs({ 'time.end': 500 }, 20, 'Rival gangs, χ = 3');
const distanceOf = ([own]: readonly Measures[]): number =>
  Math.abs(own['fields.S.min'] - +thesis.endemicState[0]);

export default {
  authors: 'Heydari (2024)',
  title: 'Development and analysis of monotone numerical schemes',
  tables,
  claims: [
    {
      claim: 'Without diffusion and with little growth, Galerkin turns negative',
      ...liesIn(
        VIOLATION,
        'depth below 0',
        [{ ...invasion({ method: 'galerkin', 'parameters.mu': 1e-4 }), mayNotConverge: true }],
        [1e-2],
      ),
    },
    {
      claim: 'FCT keeps the cancer cells positive, with little growth and with much',
      ...liesIn(
        VIOLATION,
        'depth below 0',
        [1e-4, 1].map((mu) => invasion({ method: 'fct', 'parameters.mu': mu })),
        [0, 0],
      ),
    },
    {
      claim: 'For rival gangs with χ = 3, Galerkin turns negative',
      ...liesIn(VIOLATION, 'depth below 0', [gangs({ method: 'galerkin' }, 1)], [1e-3]),
    },
    { claim: 'FCT keeps them positive', ...liesIn(VIOLATION, 'depth below 0', [settled], [0, 0]) },
    {
      claim: 'They segregate: u is far from its mean of 0.12',
      ...liesIn('fields.u.max', 'largest u', [settled], [0.2]),
    },
    {
      claim: 'With the plain denominator, NSFD finds the endemic state up to a step of 3',
      quantity: 'distance of S from it',
      runs: [influenza(3, 'dt')],
      value: distanceOf,
      atMost: 1e-5,
    },
  ],
  errata: [
    'Tables 1 to 3 of paper II are said to come from FCT, but are those of the low-order scheme.',
    'Its Tables 2 and 3 belong to 16² squares, and Table 3 counts one less than the sweeps.',
    'The row τ = 0.1 of its Table 2 is the state at t = 49.9. Its Table 1 holds means, not integrals.',
    'The last column of that table belongs to 64² squares, not 128².',
    'Paper IV takes test functions that vanish on the boundary; all of them are needed.',
    'Paper V prints its positivity condition with ≥ where ≤ is meant.',
  ],
} satisfies Paper;
