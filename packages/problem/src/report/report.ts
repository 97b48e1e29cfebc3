import { measuresOf, type Errors, type Fluxes, type Interpretation } from '@fem/assembly';
import { ALONE, sumOverUnknowns, type Ranks } from '@fem/core';
import type { Boundary, MeshDescription, Region } from '@fem/mesh';
import type { SystemSolution } from '@fem/solvers';
import type { EstimateReport } from '../adapt/report.js';
import { describeWhole } from '../distributed/reductions.js';
import { asWritten, type MethodChoice } from '../methods/method.js';
import type { Problem } from '../problem.js';
import { exactField } from '../setup/formula-field.js';
import { lineValues, probeValues } from '../setup/samplers.js';
import type { SetUp } from '../setup/set-up.js';
import type { FieldReport } from '../systems/results.js';

/** The bounds that the data imply, and whether the solution keeps them. */
export interface BoundsReport {
  /** null where there is no bound on that side. */
  readonly lower: number | null;
  readonly upper: number | null;
  /** How far the solution goes past them at a node, at any time. */
  readonly violation: number;
  /** True if that is no more than the error that an iteration leaves. */
  readonly kept: boolean;
}

/** What a solve found. It is plain JSON data; docs/commands.md explains each key. */
export interface Report extends Partial<EstimateReport> {
  /** With each formula as it was written. */
  readonly method: MethodChoice;
  /** Why `auto` took that method. */
  readonly methodReason?: string;
  readonly mesh: MeshDescription;
  readonly degree: number;
  readonly unknowns: number;
  /** For a run in time: the time that it reached, and in how many steps. */
  readonly time?: number;
  readonly steps?: number;
  readonly min: number;
  readonly max: number;
  readonly bounds?: BoundsReport;
  readonly integral: number;
  readonly norms: { readonly l2: number; readonly h1Semi: number };
  /** Some methods add measures of their own, such as the error of a flux. */
  readonly errors?: Errors & Readonly<Record<string, number>>;
  /** Figures that only some methods have, such as the largest penalty of `dg`. */
  readonly figures?: Readonly<Record<string, number>>;
  readonly probes: readonly number[];
  readonly lines: Readonly<Record<string, readonly (number | null)[]>>;
  readonly fluxes: Readonly<Record<string, number>>;
  /** null for a method that has no consistent fluxes. */
  readonly balance: number | null;
  readonly means: {
    readonly domain: number;
    readonly boundaries: Readonly<Record<string, number>>;
    readonly regions: Readonly<Record<string, number>>;
  };
  /** For a system: each field's measures. Those above are of the field `u`, or else of the first. */
  readonly fields?: Readonly<Record<string, FieldReport>>;
  readonly converged: boolean;
  readonly iterations: number;
  readonly residual: number;
  /** What did the work, for instance "lu". */
  readonly solver: string;
  readonly warnings: readonly string[];
  readonly seconds: Readonly<Record<string, number>>;
}

/** What the default nonlinear tolerance can leave, as a part of the solution's range. */
export const LEFT_BY_ITERATION = 1e-6;
/** The same as a part of its size, which counts where the solution is nearly flat. */
const SLACK_OF_SIZE = 1e-9;

export function rangeOf(u: Float64Array, ranks: Ranks = ALONE): [number, number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < u.length; i++) {
    if (u[i] < min) min = u[i];
    if (u[i] > max) max = u[i];
    if (Number.isNaN(u[i])) min = max = NaN;
  }
  return [ranks.min(min), ranks.max(max)];
}

function checkBounds(bounds: readonly [number, number], min: number, max: number): BoundsReport {
  const violation = Math.max(0, bounds[0] - min, max - bounds[1]);
  const [lower, upper] = bounds.map((bound) => (Number.isFinite(bound) ? bound : null));
  const slack = LEFT_BY_ITERATION * (max - min) + SLACK_OF_SIZE * Math.max(-min, max);
  return { lower, upper, violation, kept: violation <= slack };
}

/** What a steady solve, or a run in time, hands over to be reported. */
export interface Outcome extends Omit<SystemSolution, 'u'> {
  readonly meaning: Interpretation;
  readonly unknowns: number;
  readonly fluxes?: Fluxes;
  readonly estimates?: EstimateReport;
  readonly bounds?: readonly [number, number];
  /** For a run: how far it came, its extremes, and its errors integrated over time. */
  readonly course?: Record<'time' | 'steps' | 'min' | 'max' | 'l2' | 'h1Semi', number>;
}

function errorsOf(
  problem: Problem,
  { model }: SetUp,
  { meaning, course }: Outcome,
): Report['errors'] {
  const exact = exactField(problem, model);
  // An exact solution often has no value at t = 0, as where it divides by t.
  if (!exact || course?.steps === 0) return undefined;
  const quadrature = problem.spec.element.errorQuadrature;
  return {
    ...measuresOf(meaning).errors(exact, { quadrature, time: course?.time }),
    ...meaning.errors?.(exact, quadrature),
    ...(course && { l2OverTime: course.l2, h1SemiOverTime: course.h1Semi }),
  };
}

export function makeReport(
  problem: Problem,
  setUp: SetUp,
  outcome: Outcome,
): Omit<Report, 'seconds'> {
  const { meaning, course, bounds, converged, iterations, residual } = outcome;
  const measures = measuresOf(meaning);
  const { mesh } = meaning.measures ? setUp.space : meaning.space;
  const { sharing } = setUp.space;
  const [min, max] = rangeOf(meaning.u, sharing);
  const { integral, mean, l2, h1Semi } = measures.norms();
  const meansOver = (groups: readonly (Region | Boundary)[]): Record<string, number> =>
    Object.fromEntries(
      groups.map((group) => {
        const isEverything =
          !sharing && !('sides' in group) && group.cells.length === mesh.cellCount;
        return [group.name, isEverything ? mean : measures.meanOver(group)];
      }),
    );
  return {
    method: asWritten(setUp.method),
    methodReason: setUp.automatic?.reason,
    mesh: describeWhole(problem.spec.adapt ? meaning.space : setUp.space),
    degree: meaning.degree ?? Number(setUp.method.degree ?? setUp.space.degree),
    unknowns: sharing ? sumOverUnknowns(sharing.isOwned, sharing) : outcome.unknowns,
    time: course?.time,
    steps: course?.steps,
    min,
    max,
    bounds: bounds && checkBounds(bounds, course?.min ?? min, course?.max ?? max),
    integral,
    norms: { l2, h1Semi },
    errors: errorsOf(problem, setUp, outcome),
    figures: meaning.figures?.(),
    probes: probeValues(problem, setUp, meaning),
    lines: lineValues(problem, setUp, meaning),
    fluxes: outcome.fluxes?.fluxes ?? {},
    balance: outcome.fluxes?.balance ?? null,
    means: {
      domain: mean,
      boundaries: meansOver(mesh.boundaries),
      regions: meansOver(mesh.regions),
    },
    ...outcome.estimates,
    converged,
    iterations,
    residual,
    solver: outcome.algorithm + (sharing ? ` on ${sharing.count} ranks` : ''),
    warnings: [
      ...new Set((sharing ?? ALONE).gather([...setUp.warnings, ...outcome.warnings]).flat()),
    ],
  };
}
