import type { Discretization, Interpretation, Measures } from '@fem/assembly';
import type { Mesh, MeshData } from '@fem/mesh';
import { nodeMesh, type Space } from '@fem/spaces';
import type { MethodChoice } from '../methods/method.js';
import type { Problem } from '../problem.js';
import type { SampledLine } from '../setup/samplers.js';
import type { Phases } from '../setup/phases.js';
import type { SetUp } from '../setup/set-up.js';
import { makeReport, type Outcome, type Report } from './report.js';

/** A solution, as files and pictures take it. */
export interface Solution {
  readonly space: Space;
  /** One value for each dof of the space. */
  readonly u: Float64Array;
  /** For a system: each field by name. `u` is then the one so named, or else the first. */
  readonly fields?: Readonly<Record<string, Float64Array>>;
  /** What else the method computes, such as a flux, on `nodeMesh(space)`. */
  readonly data?: readonly MeshData[];
  /** If `space` and `u` only sample the solution, as for `dg`: its exact values, norms and errors. */
  readonly measures?: Measures;
  /** Then also the mesh whose outline and edges a picture shows. */
  readonly domain?: Mesh;
}

/** The `domain` of a solution. */
export function domainOf(
  { space }: SetUp,
  { measures }: Pick<Interpretation, 'measures'>,
): Mesh | undefined {
  if (!measures) return undefined;
  return space.mesh.curved && !space.mesh.polytopes ? nodeMesh(space) : space.mesh;
}

/** The solution of a problem, at the final time if it has one, with its report. */
export interface Result extends Solution {
  readonly problem: Problem;
  readonly report: Report;
  /** What `report.method` shows, with its formulas compiled, as `problem.with` takes it. */
  readonly method: MethodChoice;
  /** What a steady method built, for measures of your own: its `model`, or a limiter's `edgeWeights`. */
  readonly system?: Discretization;
  /** The points at which `report.lines` has its values. */
  readonly lines: readonly Pick<SampledLine, 'name' | 'points'>[];
}

export function makeResult(
  problem: Problem,
  setUp: SetUp,
  phases: Phases,
  measure: () => Outcome,
): Result {
  const { outcome, report } = phases.run('report', 'measuring', () => {
    const measured = measure();
    return { outcome: measured, report: makeReport(problem, setUp, measured) };
  });
  const { space, u, data, measures } = outcome.meaning;
  const solution = { space, u, data, measures, domain: domainOf(setUp, outcome.meaning) };
  const lines = setUp.samplers.lines.map(({ name, points }) => ({ name, points }));
  const { method } = setUp;
  return { problem, method, report: { ...report, seconds: phases.seconds() }, ...solution, lines };
}
