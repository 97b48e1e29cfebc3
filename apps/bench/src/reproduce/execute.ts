import { toPng } from '@fem/plot';
import { solutionFigure, solve, type Problem } from '@fem/problem';
import { loadProblem } from '@fem/problem/node';
import { join } from 'node:path';
import type { Job } from './catalogue.js';
import type { Computed, Measures } from './paper.js';

/** What became of a job. */
export interface Outcome {
  /** Of processor time; for a job that was stopped or that crashed, by the clock. */
  readonly seconds: number;
  readonly measures?: Measures;
  /** A PNG file in base 64. */
  readonly picture?: string;
  readonly error?: string;
  /** True if it was stopped after `seconds`. */
  readonly timedOut?: boolean;
}

const PICTURE_WIDTH = 640;

/** Every number and truth value in some data, by its path: `errors.l2`, `probes.0`. */
function flatten(data: unknown, path = ''): [string, number][] {
  if (typeof data === 'number' || typeof data === 'boolean') return [[path, Number(data)]];
  if (typeof data !== 'object' || data === null) return [];
  return Object.entries(data).flatMap(([key, value]) =>
    flatten(value, path ? `${path}.${key}` : key),
  );
}

const solveAlone = (problem: Problem): Computed => ({ result: solve(problem, { threads: 1 }) });

export function execute(job: Job, folder: string): Outcome {
  const start = process.cpuUsage();
  const seconds = (): number => {
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  };
  try {
    const set = job.picture ? [...job.settings, `plot.width=${PICTURE_WIDTH}`] : job.settings;
    const problem = loadProblem(join(folder, job.problem), { set });
    const { result, measures, figure } = (job.compute ?? solveAlone)(problem);
    const reported = Object.fromEntries(flatten({ ...result?.report, lines: null }));
    const shown = job.picture ? (figure ?? (result && solutionFigure(result))) : undefined;
    return {
      measures: { ...reported, ...measures, ...(result && job.measure?.(result)) },
      picture: shown && Buffer.from(toPng(shown)).toString('base64'),
      seconds: seconds(),
    };
  } catch (error) {
    return { error: (error as Error).message, seconds: seconds() };
  }
}
