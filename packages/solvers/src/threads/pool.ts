// The workers of the direct solver, which all factorisations share.
import { nodeHost } from '../node/host.js';
import { browserHost } from './browser-host.js';
import type { Invitation, Thread, ThreadHost } from './host.js';

const MOST_THREADS = 16;
/** A worker pins each memory that it has seen, so workers are replaced after this many bytes. */
const MOST_PINNED_BYTES = 2 ** 27;
const IDLE_MILLISECONDS = 2000;

let workers: Thread[] = [];
let pinnedBytes = 0;
let cancelDismissal: (() => void) | undefined;

function findHost(): ThreadHost | undefined {
  return typeof SharedArrayBuffer === 'undefined' ? undefined : (nodeHost() ?? browserHost());
}

/** How many threads can work at once. */
export function usableThreads(requested?: number): number {
  const host = findHost();
  return host ? Math.min(requested ?? host.cores(), MOST_THREADS) : 1;
}

/** Asks the workers to end. Terminating one could lose a job that it holds. */
function dismissWorkers(): void {
  for (const worker of workers) worker.post(null);
  workers = [];
  pinnedBytes = 0;
}

/** Starts workers until there are `count`. Nothing waits for them, and some may never come. */
export function startWorkers(count: number): void {
  const host = findHost();
  if (!host) return;
  try {
    while (workers.length < count) workers.push(host.startThread());
  } catch {
    // Threads are forbidden or exhausted. The caller does the work itself.
  }
  cancelDismissal?.();
  cancelDismissal = host.later(dismissWorkers, IDLE_MILLISECONDS);
}

/** Notes that the workers are about to see a new memory. */
export function pinMemory(bytes: number): void {
  if (pinnedBytes > MOST_PINNED_BYTES) dismissWorkers();
  pinnedBytes += bytes;
}

/** Invites the worker with this index, starting it if need be. */
export function invite(index: number, invitation: Invitation): void {
  startWorkers(index + 1);
  workers[index]?.post(invitation);
}

/**
 * Starts the direct solver's threads, and resolves to how many can work, the caller's included.
 * Await it just before each solve in a browser's worker, because a browser starts no thread while
 * its parent computes. Node needs no such call.
 */
export async function startThreads(threads?: number): Promise<number> {
  const count = usableThreads(threads);
  // Workers that are due to be replaced should go now, and not in the middle of the solve.
  pinMemory(0);
  startWorkers(count - 1);
  await Promise.all(workers.map(({ started }) => started));
  return Math.min(count, workers.length + 1);
}
