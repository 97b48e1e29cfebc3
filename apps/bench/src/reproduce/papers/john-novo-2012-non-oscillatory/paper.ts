import { Run as Stepping, type Problem } from '@fem/problem';
import { IMPULSE, TABLE_1, TABLE_3, TABLE_4 } from '@fem/published/john-novo-2012-non-oscillatory';
import { evaluateAt } from '@fem/spaces';
import { keepsBounds, liesIn, ranks } from '../../claims.js';
import { largest } from '../../measures.js';
import type { Computed, Paper, Run, Table } from '../../paper.js';
import { solveRotation } from '../../rotation.js';

type Scheme = keyof typeof TABLE_1;
const SCHEMES = Object.keys(TABLE_1) as Scheme[];

const isFct = (scheme: Scheme): boolean => scheme === 'linear' || scheme === 'nonlinear';
const labelOf = (scheme: Scheme): string => (isFct(scheme) ? `${scheme} FCT` : scheme);
const methodOf = (scheme: Scheme): object =>
  isFct(scheme)
    ? { name: 'fct', variant: scheme, prelimit: true }
    : { name: 'finite-difference', convection: scheme };

/** Seconds for a million nodes and steps. */
const COSTS: Record<Scheme, number> = {
  upwind: 0.04,
  eno: 0.12,
  weno: 0.15,
  linear: 0.2,
  nonlinear: 0.8,
};

function bodies(scheme: Scheme, cells: number, step: number): Run {
  return {
    problem: '../john-schmeyer-2008-time-dependent/rotating-bodies.yaml',
    set: {
      'parameters.slot': 0.0225,
      'mesh.rectangle.cells': cells,
      'time.step': step,
      'element.errorQuadrature': isFct(scheme) ? 3 : 5,
      method: methodOf(scheme),
    },
    compute: solveRotation,
    cost: (cells / 1000) ** 2 * ((COSTS[scheme] * 6.28) / step + 120),
    picture: step === 0.01 ? `Example 2, ${labelOf(scheme)}` : undefined,
  };
}

const OVER_TIME = { overTime: 'L² error in L² of time' };

function overTimeTable(
  title: string,
  name: string,
  figures: Record<Scheme, Record<number, string>>,
  run: (scheme: Scheme, value: number) => Run,
): Table {
  return {
    title,
    rowHeading: 'method',
    columns: OVER_TIME,
    rows: SCHEMES.flatMap((scheme) =>
      Object.entries(figures[scheme]).map(([value, published]) => ({
        label: `${labelOf(scheme)}, ${name} = ${value}`,
        published,
        run: run(scheme, Number(value)),
      })),
    ),
  };
}

/** Adds the value at the probe at each of the impulse's times, and its `peak`. */
function solveProbing(problem: Problem): Computed {
  const run = new Stepping(problem, { threads: 1 });
  const history = [0];
  while (!run.isOver) {
    run.advance();
    history.push(evaluateAt(run.step.space, run.step.u, problem.spec.probes)[0]);
  }
  const at = (time: number): number => history[Math.round(time / problem.spec.time!.step!)];
  const atTimes = Object.fromEntries(IMPULSE.times.map((time) => [`at ${time}`, at(time)]));
  return {
    result: run.result(),
    measures: { ...atTimes, rise: at(1.05) - at(0.95), peak: largest(history) },
  };
}

/** Across the flow the difference schemes carry less than the printed digits, so two rows of cells serve them. */
const impulse = (scheme: Scheme): Run => ({
  problem: 'impulse.yaml',
  set: { method: methodOf(scheme), 'mesh.rectangle.cells': isFct(scheme) ? 128 : [128, 2] },
  compute: solveProbing,
  cost: isFct(scheme) ? 25 * COSTS[scheme] : 0.2,
});

const species = (scheme: Scheme): Run => ({
  problem: 'species.yaml',
  set: { method: methodOf(scheme), 'mesh.box.cells': 32 },
  compute: solveProbing,
  cost: 500 * COSTS[scheme],
});

/** The longest straight path through the ring, over the speed. */
const RING_MAXIMUM = (2 * Math.sqrt(0.4 ** 2 - 0.2 ** 2)) / Math.hypot(2, 3);

export default {
  authors: 'John and Novo (2012)',
  title:
    'On (essentially) non-oscillatory discretizations of evolutionary convection–diffusion equations',
  tables: [
    {
      title: 'Table 1: rotating bodies',
      rowHeading: 'method',
      columns: { halfway: 'L² error at 3.14', final: 'at 6.28', ...OVER_TIME },
      // The last is sampled in time; the others have more digits than an iteration's tolerance leaves.
      tolerance: {
        halfway: { relative: 1e-5 },
        final: { relative: 1e-5 },
        overTime: { relative: 1e-3 },
      },
      rows: SCHEMES.map((scheme) => ({
        label: labelOf(scheme),
        published: TABLE_1[scheme],
        run: bodies(scheme, 128, 1e-3),
      })),
    },
    overTimeTable('Table 3: other meshes', 'N', TABLE_3, (scheme, cells) =>
      bodies(scheme, cells, 1e-3),
    ),
    overTimeTable('Table 4: other time steps', 'Δt', TABLE_4, (scheme, step) => ({
      ...bodies(scheme, 128, step),
      quick: step === 0.01 && (scheme === 'weno' || scheme === 'linear'),
    })),
    {
      title: 'Example 1: the impulse at the outlet',
      independent: true,
      rowHeading: 'method',
      columns: Object.fromEntries(IMPULSE.times.map((time) => [`at ${time}`, `t = ${time}`])),
      rows: (['upwind', 'eno', 'weno', 'linear'] as const).map((scheme) => ({
        label: labelOf(scheme),
        published: IMPULSE[scheme],
        run: impulse(scheme),
      })),
    },
  ],
  claims: [
    {
      claim: 'Example 1: WENO rises most steeply, then ENO, then upwinding',
      ...ranks('rise', [impulse('upwind'), impulse('eno'), impulse('weno')]),
    },
    {
      claim: 'Example 1: both FCT schemes stay far below 1',
      ...liesIn('peak', 'peak', [impulse('linear'), impulse('nonlinear')], [0, 0.6]),
    },
    {
      claim: 'Example 2: upwinding and FCT keep the bounds',
      ...keepsBounds(
        (['upwind', 'linear', 'nonlinear'] as const).map((scheme) => bodies(scheme, 64, 1e-3)),
        [0, 1],
      ),
    },
    {
      claim: 'Example 3: nonlinear FCT delivers most, then WENO; upwinding least',
      ...ranks('peak', [species('upwind'), species('weno'), species('nonlinear')]),
    },
    {
      claim: 'Section 5: ENO on a ring has no visible overshoot or undershoot',
      ...keepsBounds(
        [{ problem: 'ring.yaml', cost: 1, picture: 'Section 5, ENO with a mask' }],
        [0, RING_MAXIMUM],
        0.05 * RING_MAXIMUM,
      ),
    },
  ],
  errata: [
    'The WENO weights are not squared. That looks like a misprint, but Table 1 was computed so.',
    'Table 1 measures the difference schemes with 3 × 3 Gauss points, and FCT with 2 × 2. The rule moves the error by 2 %.',
    'The linear FCT scheme is prelimited too, and the exponents of the last column of Table 1 are −1.',
  ],
} satisfies Paper;
