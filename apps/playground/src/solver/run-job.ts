import { FemError, type Progress } from '@fem/core';
import { parseProblem, Run, solve, type Problem, type Result } from '@fem/problem';
import { startThreads } from '@fem/solvers';
import { baseName } from '../files/names.js';
import { FrameMaker, frameBytes, outlookOf } from './frames.js';
import { ProgressRelay } from './progress.js';
import type { Ending, Frame, Job, Reply } from './protocol.js';
import { excessOf } from './size.js';

/** A run in time keeps so many frames, or fewer if they would take more than so many bytes. */
const MOST_FRAMES = { fields: 100, curves: 1000 };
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
    const { iteration, residual } = progress;
    if (iteration !== undefined && residual !== undefined)
      relay.recordIteration(iteration, residual);
    relay.note(progress);
  };
  let meshes = 0;
  const result = solve(problem, { onProgress, onMesh: (each) => show(each, meshes++) });
  relay.recordEnd(result.report.residual);
  // This has the whole report, and takes the place of the frame of the last mesh.
  show(result, Math.max(0, meshes - 1));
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
  const frameCount = MOST_FRAMES[problem.hasMesh ? 'fields' : 'curves'];
  const slotAt = (time: number): number => Math.floor((frameCount * time) / end + 1e-9);
  show(run.result(), 0);
  let nextSlot = 1;
  let nextPause = 0;
  while (!run.isOver) {
    if (performance.now() >= nextPause) {
      // Messages reach a worker only while it waits.
      await new Promise((resolve) => setTimeout(resolve));
      if (stop.aborted) return { kind: 'cancelled' };
      nextPause = performance.now() + MILLISECONDS_BETWEEN_PAUSES;
    }

    run.advance();
    const { time, residual } = run.step;
    if (!run.isOver && slotAt(time) < nextSlot) continue;
    relay.record(time, residual);
    const bytes = frameBytes(show(run.result(), time));
    nextSlot = slotAt(time) + Math.ceil((frameCount * bytes) / MOST_FRAME_BYTES);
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
  if (problem.spec.linear.solver === 'petsc')
    throw new FemError('unsupported', 'linear.solver: The page has no PETSc. Take "auto".');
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
