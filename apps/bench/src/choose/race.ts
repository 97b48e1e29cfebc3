import { compare, type Report } from '@fem/problem';
import type { Course } from './problems.js';

/** One solve that converged. */
export interface Lap {
  readonly cells: number;
  readonly unknowns: number;
  /** Without the time for the mesh and the report. */
  readonly seconds: number;
  readonly error: number;
  /** How far it leaves [0, 1]. */
  readonly overshoot: number;
  /** The width of the layer from 0.1 to 0.9, in cells. */
  readonly smearing?: number;
}

export interface Standing {
  readonly label: string;
  readonly laps: Lap[];
  /** Why it has no lap on the next mesh. */
  stopped?: string;
}

/** A solve that is quicker than this is repeated, and the faster counts. */
const LEAST_SECONDS = 0.05;

/** The length of the first rise from 0.1 to 0.9. Wiggles behind the layer do not count. */
function firstRise(values: readonly (number | null)[], length: number): number | undefined {
  const top = values.findIndex((value) => value! >= 0.9);
  const foot = values.slice(0, top).findLastIndex((value) => value! <= 0.1);
  return top < 0 || foot < 0 ? undefined : (length * (top - foot)) / (values.length - 1);
}

const secondsOf = ({ seconds }: Report): number => seconds.total - seconds.mesh - seconds.report;

function lapOf(problem: object, label: string, cells: number, limit: number): Lap | string {
  const attempt = () => compare(problem, { methods: [label], limit, threads: 1 }).methods[0];
  const { result, error } = attempt();
  if (error) return error.message;
  const { report, lines } = result;
  if (!report.converged) return 'It did not converge.';
  let seconds = secondsOf(report);
  if (seconds < LEAST_SECONDS)
    seconds = Math.min(seconds, secondsOf(attempt().result?.report ?? report));
  const ends = lines[0] && [lines[0].points[0], lines[0].points.at(-1)!];
  return {
    cells,
    unknowns: report.unknowns,
    seconds,
    error: report.errors!.l2,
    overshoot: Math.max(0, -report.min, report.max - 1),
    smearing:
      ends &&
      firstRise(report.lines.cut, cells * Math.hypot(...ends[0].map((x, m) => x - ends[1][m]))),
  };
}

/** Every method and variant that applies, on finer and finer meshes until it fails or takes over `limit` seconds. */
export function race(
  course: Course,
  sizes: readonly number[],
  limit: number,
  labels = ['all'],
): Standing[] {
  // This finds what applies, and warms the code up.
  const { methods } = compare(course.problem(8), { methods: labels, limit, threads: 1 });
  return methods.map(({ label }) => {
    const standing: Standing = { label, laps: [] };
    for (const cells of sizes) {
      const lap = lapOf(course.problem(cells), label, cells, limit);
      if (typeof lap === 'string') return { ...standing, stopped: `At ${cells}²: ${lap}` };
      standing.laps.push(lap);
    }
    return standing;
  });
}
