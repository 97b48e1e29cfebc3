import { fork, type ChildProcess } from 'node:child_process';
import { join } from 'node:path';
import { APP_FOLDER, type Job, type Shelf } from './catalogue.js';
import type { Outcome } from './execute.js';
import type { Request } from './worker.js';

export interface PoolOptions {
  readonly shelf: Shelf;
  readonly workers: number;
  /** Seconds for one job, and for all. */
  readonly limit: number;
  readonly budget: number;
  /** Stops the jobs in hand, and starts no more. */
  readonly signal: AbortSignal;
  readonly onOutcome: (job: Job, outcome: Outcome) => void;
}

/** The longest delay that a timer takes. */
const MOST_MILLISECONDS = 2 ** 31 - 1;

/** Gives nothing if the signal stopped the job. */
function ask(
  worker: ChildProcess,
  request: Request,
  limit: number,
  signal: AbortSignal,
): Promise<Outcome | undefined> {
  const start = performance.now();
  return new Promise((resolve) => {
    const finish = (outcome?: Outcome): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', onAbort);
      worker.off('message', finish).off('exit', onExit);
      resolve(outcome);
    };
    const stop = (outcome?: Outcome): void => {
      worker.kill('SIGKILL');
      finish(outcome);
    };
    const onAbort = (): void => stop();
    const onExit = (code: number | null, cause: string | null): void => {
      const seconds = (performance.now() - start) / 1000;
      // Ctrl-C reaches the workers too, and perhaps first.
      const isInterrupted = cause === 'SIGINT' || cause === 'SIGTERM';
      stop(
        isInterrupted
          ? undefined
          : { seconds, error: `The process ended with ${cause ?? `status ${code}`}.` },
      );
    };
    const timer = setTimeout(
      () => stop({ seconds: limit, timedOut: true }),
      Math.min(1000 * limit, MOST_MILLISECONDS),
    );
    signal.addEventListener('abort', onAbort);
    worker.on('message', finish).on('exit', onExit).send(request);
  });
}

/** Does the jobs from the cheapest up, and passes over those that are not expected to end in time. */
export async function runJobs(jobs: readonly Job[], options: PoolOptions): Promise<void> {
  const { shelf, signal, onOutcome } = options;
  const queue = jobs.toSorted((a, b) => a.cost - b.cost);
  const deadline = performance.now() / 1000 + options.budget;
  const lane = async (): Promise<void> => {
    let worker: ChildProcess | undefined;
    while (queue.length > 0 && !signal.aborted) {
      const job = queue.shift()!;
      const limit = Math.min(options.limit, deadline - performance.now() / 1000);
      if (job.cost > limit) break;
      // Standard output is for results alone, so what a worker prints goes to standard error.
      worker ??= fork(join(APP_FOLDER, 'dist/worker.js'), {
        serialization: 'advanced',
        stdio: ['ignore', 2, 2, 'ipc'],
      });
      const outcome = await ask(worker, { shelf, paper: job.paper, id: job.id }, limit, signal);
      if (outcome) onOutcome(job, outcome);
      if (!outcome?.measures) {
        worker.kill('SIGKILL');
        worker = undefined;
      }
    }
    worker?.kill();
  };
  await Promise.all(Array.from({ length: options.workers }, lane));
}
