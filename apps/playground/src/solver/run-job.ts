import { FemError, type Progress } from '@fem/core';
import { parseProblem, Run, solve, type Problem, type Result } from '@fem/problem';
import { startThreads } from '@fem/solvers';
import { baseName } from '../files/names.js';
import { FrameMaker, frameBytes, outlookOf } from './frames.js';
import { ProgressRelay } from './progress.js';
import type { Ending, Frame, Job, Reply } from './protocol.js';
import { excessOf } from './size.js';

/** A run in time keeps so many frames, or fewer if they would take more than so many bytes. */
const MOST_FRAMES = 100;
const MOST_FRAME_BYTES = 2 ** 28;
const MILLISECONDS_BETWEEN_PAUSES = 150;

/** Sends a result to the page, and returns the frame that it made. */
type Show = (result: Result, position: number) => Frame;

function problemOf({ text, method, files }: Job): Problem {
  return parseProblem(text, {
    set: method ? [`method=${JSON.stringify(method)}`] : [],
    readFile(path) {
      const bytes = files.get(baseName(path));
      if (bytes) return bytes;
      throw new FemError(
        'file-access',
        `The page has no file "${path}". Drop it here, or use Open.`,
      );
    },
  });
}

function solveSteady(problem: Problem, relay: ProgressRelay, show: Show): Ending {
  const onProgress = (progress: Progress): void => {
    relay.record(progress.iteration ?? 0, progress.residual ?? NaN);
    relay.note(progress);
  };
  show(solve(problem, { onProgress }), 0);
  return { kind: 'done' };
}

async function runInTime(
  problem: Problem,
  relay: ProgressRelay,
  show: Show,
  stop: AbortSignal,
): Promise<Ending> {
  const { end } = problem.spec.time!;
  const run = new Run(problem, {
    onProgress(progress) {
      if (progress.phase === 'stepping') relay.note(progress);
    },
  });
  const first = show(run.result(), 0);
  const frameCount = Math.min(MOST_FRAMES, MOST_FRAME_BYTES / frameBytes(first));
  const frameAt = (time: number): number => Math.floor((frameCount * time) / end + 1e-9);
  let nextPause = 0;
  while (!run.isOver) {
    if (performance.now() >= nextPause) {
      // Messages reach a worker only while it waits.
      await new Promise((resolve) => setTimeout(resolve));
      if (stop.aborted) return { kind: 'cancelled' };
      nextPause = performance.now() + MILLISECONDS_BETWEEN_PAUSES;
    }
    const before = run.step.time;
    run.advance();
    const { time, residual } = run.step;
    if (!run.isOver && frameAt(time) === frameAt(before)) continue;
    relay.record(time, residual);
    show(run.result(), time);
  }
  return { kind: 'done' };
}

/** Solves a job, and sends what there is to see on the way. */
export async function runJob(
  job: Job,
  send: (reply: Reply) => void,
  stop: AbortSignal,
): Promise<Ending> {
  const problem = problemOf(job);
  const excess = job.isSizeAccepted ? undefined : excessOf(problem);
  if (excess) return { kind: 'oversized', failure: { message: excess } };
  send({ kind: 'started', threads: await startThreads() });

  const relay = new ProgressRelay(send);
  const frames = new FrameMaker();
  const outlook = outlookOf(problem);
  const show: Show = (result, position) => {
    const frame = frames.make(result, position);
    send({ kind: 'frame', frame, outlook });
    return frame;
  };
  try {
    return problem.spec.time
      ? await runInTime(problem, relay, show, stop)
      : solveSteady(problem, relay, show);
  } finally {
    relay.flush();
  }
}
