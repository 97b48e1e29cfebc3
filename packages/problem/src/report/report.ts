import {
  boundaryFluxes,
  errors,
  impliedBounds,
  meanOver,
  norms,
  type Errors,
  type Interpretation,
  type Model,
} from '@fem/assembly';
import { describeMesh, type Boundary, type MeshDescription, type Region } from '@fem/mesh';
import type { SystemSolution } from '@fem/solvers';
import { probeValue } from '@fem/spaces';
import type { MethodChoice } from '../methods/method.js';
import type { Problem } from '../problem.js';
import { formulaField } from '../setup/formula-field.js';
import { locateSamplers } from '../setup/samplers.js';
import type { SetUp } from '../setup/set-up.js';

/** The bounds that the data imply, and whether the solution keeps them. */
export interface BoundsReport {
  /** null where there is no bound on that side. */
  readonly lower: number | null;
  readonly upper: number | null;
  /** How far the solution goes past them at a node. */
  readonly violation: number;
  /** True if that is no more than the error that an iteration leaves. */
  readonly kept: boolean;
}

/** What a solve found. It is plain JSON data; docs/problem-file.md explains each key. */
export interface Report {
  readonly method: MethodChoice;
  /** Why `auto` took that method. */
  readonly methodReason?: string;
  readonly mesh: MeshDescription;
  readonly degree: number;
  readonly unknowns: number;
  readonly min: number;
  readonly max: number;
  readonly bounds?: BoundsReport;
  readonly integral: number;
  readonly norms: { readonly l2: number; readonly h1Semi: number };
  /** Some methods add measures of their own, such as the error of a flux. */
  readonly errors?: Errors & Readonly<Record<string, number>>;
  readonly probes: readonly number[];
  readonly lines: Readonly<Record<string, readonly (number | null)[]>>;
  readonly fluxes: Readonly<Record<string, number>>;
  readonly balance: number;
  readonly means: {
    readonly domain: number;
    readonly boundaries: Readonly<Record<string, number>>;
    readonly regions: Readonly<Record<string, number>>;
  };
  readonly converged: boolean;
  readonly iterations: number;
  readonly residual: number;
  /** What did the work, for instance "lu". */
  readonly solver: string;
  readonly warnings: readonly string[];
  readonly seconds: Readonly<Record<string, number>>;
}

/** What the default tolerances can leave, as parts of the solution's range and of its size. */
const SLACK_OF_RANGE = 1e-6;
const SLACK_OF_SIZE = 1e-9;

function checkBounds(
  model: Model,
  u: Float64Array | undefined,
  min: number,
  max: number,
): BoundsReport | undefined {
  const bounds = impliedBounds(model, u);
  if (!bounds) return undefined;
  const violation = Math.max(0, bounds[0] - min, max - bounds[1]);
  const [lower, upper] = bounds.map((bound) => (Number.isFinite(bound) ? bound : null));
  const slack = SLACK_OF_RANGE * (max - min) + SLACK_OF_SIZE * Math.max(-min, max);
  return { lower, upper, violation, kept: violation <= slack };
}

export function makeReport(
  problem: Problem,
  setUp: SetUp,
  solution: SystemSolution,
  meaning: Interpretation,
): Omit<Report, 'seconds'> {
  const { system } = setUp;
  const { space, u } = meaning;
  const samplers = space === setUp.space ? setUp.samplers : locateSamplers(problem, space);
  const { spec, source } = problem;
  const { converged, iterations, residual, algorithm } = solution;
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < u.length; i++) {
    min = Math.min(min, u[i]);
    max = Math.max(max, u[i]);
  }
  const mesh = describeMesh(setUp.space.mesh);
  const { integral, mean, l2, h1Semi } = norms(space, u);
  const meansOver = (groups: readonly (Region | Boundary)[]): Record<string, number> =>
    Object.fromEntries(
      groups.map((group) => {
        const isEverything = !('sides' in group) && group.cells.length === space.mesh.cellCount;
        return [group.name, isEverything ? mean : meanOver(space, u, group)];
      }),
    );
  const quadrature = spec.element.errorQuadrature;
  const exact = spec.exact && formulaField(spec.exact, source.label(['exact']));
  return {
    method: setUp.method,
    methodReason: setUp.automatic?.reason,
    mesh,
    degree: setUp.space.degree,
    unknowns: solution.u.length,
    min,
    max,
    bounds: checkBounds(system.model, space === system.model.space ? u : undefined, min, max),
    integral,
    norms: { l2, h1Semi },
    errors: exact && {
      ...errors(space, u, exact, { quadrature }),
      ...meaning.errors?.(exact, quadrature),
    },
    probes: samplers.probes.map((probe) => probeValue(probe, u)),
    lines: Object.fromEntries(
      samplers.lines.map(({ name, probes }) => [
        name,
        probes.map((probe) => (probe ? probeValue(probe, u) : null)),
      ]),
    ),
    ...(meaning.fluxes ?? boundaryFluxes(system, u)),
    means: {
      domain: mean,
      boundaries: meansOver(space.mesh.boundaries),
      regions: meansOver(space.mesh.regions),
    },
    converged,
    iterations,
    residual,
    solver: algorithm,
    warnings: [...setUp.warnings, ...solution.warnings],
  };
}
