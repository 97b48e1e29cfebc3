import type { Result } from '@fem/problem';
import { methodRows } from '@fem/published/john-schmeyer-2008-time-dependent';
import { breaksBounds, keepsBounds, ranks } from '../../claims.js';
import { methodLabel } from '../../labels.js';
import { vertexRange } from '../../measures.js';
import type { Measures, Paper, Row, Run, Table } from '../../paper.js';
import { solveRotation } from '../../rotation.js';
import { solveWithCellMeans } from './bubbles.js';
import { solveHump } from './hump.js';

type Method = (typeof methodRows)[number][0];
type Shape = 'quad' | 'triangle';

/** The options that the paper takes in all its runs of a method. */
const STANDING_OPTIONS: Record<string, object> = {
  lps: { patches: 'one-level', fluctuation: 'gradient' },
  fct: { prelimit: false },
};

const settings = (method: Method, shape: Shape): Record<string, unknown> => ({
  'mesh.rectangle.shape': shape,
  method: { ...method, ...STANDING_OPTIONS[method.name] },
});

const isNonlinearSold = ({ name, variant }: Method): boolean =>
  name === 'sold' && variant !== 'jsw87';

function bodiesRun(method: Method, shape: Shape): Run {
  const isDear = method.name === 'lps' || method.variant === 'nonlinear';
  return {
    problem: 'rotating-bodies.yaml',
    set: settings(method, shape),
    compute: method.name === 'lps' ? solveWithCellMeans : solveRotation,
    cost: isNonlinearSold(method) ? 3000 : isDear ? 80 : 30,
  };
}

const range = (result: Result): Measures => ({ range: vertexRange(result) });

function humpRuns(method: Method, shape: Shape): Row['run'] {
  const rule = shape === 'quad' ? 17 : 19;
  const set = { ...settings(method, shape), element: { quadrature: rule, errorQuadrature: rule } };
  const problem = 'pulsing-hump.yaml';
  if (!isNonlinearSold(method))
    return {
      problem,
      set,
      compute: solveHump,
      cost: (method.name === 'lps' ? 200 : 60) * (shape === 'quad' ? 1 : 1.6),
    };
  // The range is wanted at t = 0.5, so it has a shorter run, which need not measure errors well.
  return {
    range: {
      problem,
      set: { ...set, 'time.end': 0.5, 'element.errorQuadrature': 1 },
      measure: range,
      cost: 10_000,
    },
    'errors.h1SemiOverTime': { problem, set, cost: 40_000 },
  };
}

/** What is known of the rows that differ. */
function remarks({ name, variant }: Method, isHump: boolean): Pick<Row, 'known' | 'tried'> {
  if (variant === 'be05-1')
    return { tried: 'An independent code meets the hump’s rows with half the printed constant.' };
  if (isHump)
    return variant === 'nonlinear'
      ? {
          tried:
            'An independent code finds our values, and so does the paper’s own iteration with its tolerance.',
        }
      : {};
  if (name === 'fct')
    return { known: 'The published range is above 1, which the limiter as printed cannot give.' };
  return {};
}

function table(number: 1 | 2 | 3 | 4): Table {
  const shape = number % 2 === 1 ? 'quad' : 'triangle';
  const isHump = number > 2;
  return {
    title: `Table ${number}: ${isHump ? 'pulsing hump' : 'rotating bodies'}, ${shape === 'quad' ? 'Q1' : 'P1'}`,
    rowHeading: 'method',
    // No rule resolves the source, and ours of degree 19 on triangles is not the paper's.
    tolerance: number === 4 ? { relative: 1.5e-3 } : undefined,
    columns: isHump
      ? { 'errors.h1SemiOverTime': 'H¹ error in L² of time', range: 'var(0.5)' }
      : { overTime: 'L² error in L² of time', range: 'var(6.28)' },
    rows: methodRows
      .filter((row) => row[number] !== '')
      .map(([method, ...rows]) => ({
        label: methodLabel(method),
        published: rows[number - 1],
        run: isHump ? humpRuns(method, shape) : bodiesRun(method, shape),
        ...remarks(method, isHump),
      })),
  };
}

/** A tenth of the steps on a sixteenth of the cells. */
const coarse = (method: Method, cost: number): Run => ({
  problem: 'rotating-bodies.yaml',
  set: { ...settings(method, 'quad'), 'mesh.rectangle.cells': 32, 'time.step': 0.01 },
  compute: solveRotation,
  picture: `On 32² squares, ${methodLabel(method)}`,
  cost,
});
const supg = coarse({ name: 'supg', tau: 'klr' }, 0.5);
const crosswind = coarse({ name: 'sold', variant: 'jsw87' }, 0.5);
const linear = coarse({ name: 'fct', variant: 'linear' }, 0.5);
const nonlinear = coarse({ name: 'fct', variant: 'nonlinear' }, 1);

export default {
  authors: 'John and Schmeyer (2008)',
  title:
    'Finite element methods for time-dependent convection–diffusion–reaction equations with small diffusion',
  tables: [table(1), table(2), table(3), table(4)],
  claims: [
    { claim: 'On 32² squares, SUPG oscillates about the bodies', ...breaksBounds(supg, [0, 1]) },
    { claim: 'Linear crosswind diffusion does not cure that', ...breaksBounds(crosswind, [0, 1]) },
    { claim: 'Both FCT schemes keep the bounds', ...keepsBounds([linear, nonlinear], [0, 1]) },
    {
      claim: 'Nonlinear FCT is more accurate than linear FCT',
      ...ranks('overTime', [nonlinear, linear], 1.05),
    },
  ],
  errata: [
    'The half-width of the slot is printed as 0.0225, but Tables 1 and 2 need 0.025.',
    'The LPS term acts on both time levels, although the text puts it on the new one only.',
    'The bubbles of LPS start so as to keep the mean of each cell, taken with 2 × 2 points on squares and 7 on triangles. The paper does not say so; fem’s own start, from the centre values, moves var by up to 2 %.',
    'The extrema in Zalesak’s limiter are printed over all nodes, and must be over neighbours.',
    'Equation (8) has a stray Δt before f in both stabilising terms.',
  ],
} satisfies Paper;
