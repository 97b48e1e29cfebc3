import type { Interpretation } from '@fem/assembly';
import { createProber, type Probe, type Space } from '@fem/spaces';
import { domainBox } from '@fem/spaces/parts';
import { shareProbes, valuesAtProbes } from '../distributed/reductions.js';
import type { Path } from '../file/source.js';
import type { Problem } from '../problem.js';

export interface SampledLine {
  readonly name: string;
  readonly points: readonly (readonly number[])[];
  /** Undefined where the line runs outside the mesh, as across a hole. */
  readonly probes: readonly (Probe | undefined)[];
}

/** Where a problem asks for values. */
export interface Samplers {
  readonly probes: readonly Probe[];
  readonly lines: readonly SampledLine[];
  readonly warnings: readonly string[];
}

const tuple = (values: readonly number[]): string =>
  `(${values.map((value) => +value.toPrecision(6)).join(', ')})`;

/** Finds the probes and lines before the solve, so that a slip in one costs no time. */
export function locateSamplers({ spec, source }: Problem, space: Space): Samplers {
  const { dimension } = space.mesh;
  const prober = createProber(space);
  const find = (points: number[][]): (Probe | undefined)[] =>
    shareProbes(space, points.map(prober));
  const checked = (point: number[], path: Path): number[] => {
    if (point.length === dimension) return point;
    throw source.error(
      path,
      `Expected a point with ${dimension} coordinates, since the mesh is ${dimension}D, but found ${point.length}.`,
    );
  };
  const outside = (path: Path, what: string): Error => {
    const { min, max } = domainBox(space);
    return source.error(
      path,
      `${what} lies outside the mesh, which reaches from ${tuple(min)} to ${tuple(max)}.`,
    );
  };

  const probes = find(spec.probes.map((point, p) => checked(point, ['probes', p]))).map(
    (probe, p) => {
      if (!probe) throw outside(['probes', p], `The point ${tuple(spec.probes[p])}`);
      return probe;
    },
  );
  const warnings: string[] = [];
  const lines = spec.lines.map((line, l) => {
    const { name, points: count } = line;
    if (spec.lines.findIndex((other) => other.name === name) < l)
      throw source.error(['lines', l, 'name'], `There is already a line "${name}".`);
    const [from, to] = (['from', 'to'] as const).map((key) =>
      checked(line[key], ['lines', l, key]),
    );
    const points = Array.from({ length: count }, (_, k) =>
      from.map((start, m) => start + ((to[m] - start) * k) / (count - 1)),
    );
    const found = find(points);
    const missing = found.filter((probe) => !probe).length;
    if (missing === count) throw outside(['lines', l], `The line "${name}"`);
    if (missing > 0)
      warnings.push(
        `${source.label(['lines', l])}: ${missing} of the ${count} points of "${name}" lie outside the mesh and have no value.`,
      );
    return { name, points, probes: found };
  });
  return { probes, lines, warnings };
}

/** The samplers on the space of a solution, which some methods refine, enrich or adapt. */
function samplersOn(
  problem: Problem,
  located: { space: Space; samplers: Samplers },
  space: Space,
): Samplers {
  return space === located.space ? located.samplers : locateSamplers(problem, space);
}

type Located = Parameters<typeof samplersOn>[1];
type Sampled = Pick<Interpretation, 'space' | 'u' | 'measures'>;

/** A solution's values at the problem's probes. */
export function probeValues(problem: Problem, located: Located, solution: Sampled): number[] {
  const { space, u, measures } = solution;
  if (measures) return measures.valuesAt(problem.spec.probes).map((value) => value ?? NaN);
  return valuesAtProbes(space, samplersOn(problem, located, space).probes, u);
}

/** Its values along each line, by name; null outside the mesh. */
export function lineValues(
  problem: Problem,
  located: Located,
  { space, u, measures }: Sampled,
): Record<string, (number | null)[]> {
  const { lines } = measures ? located.samplers : samplersOn(problem, located, space);
  return Object.fromEntries(
    lines.map(({ name, points, probes }) => {
      const values = measures?.valuesAt(points) ?? valuesAtProbes(space, probes, u);
      return [name, values.map((value) => value ?? null)];
    }),
  );
}
