import { FemError } from '@fem/core';
import { checkWritable, writeFileAtomic } from '@fem/io/node';
import { setImmediate } from 'node:timers/promises';
import { ranksOf } from '../distributed/cluster.js';
import { filesOfRank, writeTogether } from '../distributed/output.js';
import type { Problem } from '../problem.js';
import { OUTPUT_ENDINGS, outputEnding } from '../report/files.js';
import type { Result } from '../report/result.js';
import type { SolveOptions } from '../setup/solver-options.js';
import { solve } from '../solve.js';
import { Run } from '../time/run.js';
import { problemPath } from './load-problem.js';
import { fileOfRank, usePetsc } from './petsc.js';
import {
  animationRecorder,
  historyRecorder,
  seriesRecorder,
  type Recorder,
  type Write,
} from './recorders.js';

/** The options of `solveToFiles`. */
export interface FileOptions extends SolveOptions {
  /** Called with each path before it is written; it may throw to forbid that. */
  readonly beforeWrite?: (path: string) => void;
  /** Once aborted, a run in time ends after its step: it writes its checkpoint and throws `cancelled`. */
  readonly stop?: { readonly aborted: boolean };
}

/** How long a run goes without letting signals in, and by default between checkpoints, in milliseconds. */
const BETWEEN_PAUSES = 50;
const BETWEEN_CHECKPOINTS = 2000;
/** Checkpoints by the clock take at most one part in this many of the time. */
const CHECKPOINT_PATIENCE = 30;

const HISTORY_ENDINGS = ['.csv', '.png', '.svg'];

function recordersFor(run: Run, paths: readonly string[], write: Write): Recorder[] {
  const having = (...endings: string[]): string[] =>
    paths.filter((path) => endings.includes(endingOf(run.problem, path)));
  // A system of ODEs has nothing but its history to show.
  const infix = run.problem.hasMesh ? '.history' : '';
  const histories = having(...HISTORY_ENDINGS).map(
    (path) => path.slice(0, -4) + infix + endingOf(run.problem, path),
  );
  return [
    ...having('.pvd').map((path) => seriesRecorder(run, path, write)),
    ...having('.apng').map((path) => animationRecorder(run, path, write)),
    ...(histories.length > 0 ? [historyRecorder(run, histories, write)] : []),
  ];
}

function endingOf(problem: Problem, path: string): string {
  const { spec, hasMesh } = problem;
  if (!hasMesh) return outputEnding(path, [...HISTORY_ENDINGS, '.json']);
  return outputEnding(
    path,
    spec.time && ranksOf(problem).count === 1 ? [...OUTPUT_ENDINGS, '.apng'] : OUTPUT_ENDINGS,
  );
}

/** Where a system that has failed leaves what it had, so that an earlier result stays as it is. */
const stoppedPath = (path: string): string => path.replace(/\.[^.]*$/, '.stopped$&');

/** Steps to the end, with the recorders and checkpoints. Returns the paths that the recorders wrote. */
async function stepThrough(
  run: Run,
  paths: readonly string[],
  write: Write,
  { stop }: FileOptions,
): Promise<string[]> {
  const setting = run.problem.spec.time!.checkpoint;
  const file = setting && problemPath(run.problem, setting.file);
  const ranks = ranksOf(run.problem);
  const recorders = recordersFor(run, paths, write);
  let [nextPause, nextCheckpoint] = [0, 0];
  const save = (): void => {
    const start = performance.now();
    for (const recorder of recorders) recorder.flush?.();
    if (file) ranks.together(() => write(fileOfRank(file, ranks.rank), run.checkpoint()));
    nextCheckpoint =
      start + Math.max(BETWEEN_CHECKPOINTS, CHECKPOINT_PATIENCE * (performance.now() - start));
  };
  let isFinished = false;
  try {
    for (; run.step.converged; run.advance()) {
      if (performance.now() > nextPause)
        [, nextPause] = [await setImmediate(), performance.now() + BETWEEN_PAUSES];
      // Each rank has its own signals and its own clock.
      const isStopped = ranks.some(stop?.aborted === true);
      run.phases.run('output', undefined, () => {
        for (const recorder of recorders) recorder.record();
        const isDue = setting?.every
          ? run.step.index % setting.every === 0
          : performance.now() > nextCheckpoint;
        // There is none at the end: the last step may be a short one, which a longer run would not take.
        if (!run.isOver && (isStopped || (file && ranks.some(isDue)))) save();
      });
      if (run.isOver) break;
      if (isStopped) {
        const advice = file
          ? `Go on with --resume ${file}`
          : 'With time.checkpoint, a run can be resumed';
        throw new FemError(
          'cancelled',
          `Stopped at t = ${+run.step.time.toPrecision(6)}, after ${run.step.index} steps. ${advice}.`,
        );
      }
    }
    const { converged } = run.step;
    if (!converged && !run.step.fields) return [];
    if (run.hasBrokenDown) for (const recorder of recorders) recorder.record();
    const written = run.phases.run('output', 'writing', () =>
      recorders.flatMap((recorder) => recorder.finish(converged ? String : stoppedPath)),
    );
    isFinished = converged;
    return written;
  } finally {
    for (const recorder of recorders) recorder.close?.(file !== undefined && !isFinished);
  }
}

/**
 * Solves a problem and writes its files, by their endings. A series and checkpoints are written as a
 * run goes; the rest at the end, and only if it converged, so that a failure destroys no earlier result.
 */
export async function solveToFiles(
  problem: Problem,
  paths: readonly string[],
  options: FileOptions = {},
): Promise<Result & { written: string[] }> {
  const write: Write = (path, content) => {
    options.beforeWrite?.(path);
    writeFileAtomic(path, content);
  };
  for (const path of paths) {
    endingOf(problem, path);
    checkWritable(path);
  }
  await usePetsc(problem);
  const run = problem.spec.time && new Run(problem, options);
  const written = run ? await stepThrough(run, paths, write, options) : [];
  const result = run ? run.result() : solve(problem, options);
  const recorded = problem.hasMesh ? ['.pvd', '.apng'] : HISTORY_ENDINGS;
  const final = paths.filter((path) => !run || !recorded.includes(endingOf(problem, path)));
  if (!result.report.converged || final.length === 0) return { ...result, written };

  options.onProgress?.({ phase: 'writing' });
  const start = performance.now();
  const files = filesOfRank(result, final);
  for (const { path } of files) options.beforeWrite?.(path);
  writeTogether(ranksOf(problem), files, write);
  const spent = (performance.now() - start) / 1000;
  const { total, output = 0 } = result.report.seconds;
  const seconds = { ...result.report.seconds, total: total + spent, output: output + spent };
  return {
    ...result,
    report: { ...result.report, seconds },
    written: [...files.map(({ path }) => path), ...written],
  };
}
