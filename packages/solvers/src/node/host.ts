// What Node adds to the direct solver. Its modules are fetched at run time, not imported, so the
// same bundle serves a browser and a small solve never loads them.
import type { Worker } from 'node:worker_threads';

/** A seat at a factorisation or a substitution, for one worker. */
export interface Invitation {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly seat: number;
}

const WORKER_SOURCE = `
const { parentPort } = require('node:worker_threads');
parentPort.on('message', (invitation) => {
  if (invitation === null) return parentPort.close();
  const { module, memory, seat } = invitation;
  const { serve, abandon } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  try {
    serve(seat);
  } catch {
    abandon(seat);
  }
});`;

/** A worker pins each memory that it has seen, so workers are replaced after this many bytes. */
const MOST_PINNED_BYTES = 2 ** 27;
const IDLE_MILLISECONDS = 2000;

let workers: Worker[] = [];
let pinnedBytes = 0;
let idleTimer: NodeJS.Timeout | undefined;

function isNode(): boolean {
  return typeof globalThis.process?.getBuiltinModule === 'function';
}

/** How many threads can work at once. 1 outside Node. */
export function usableThreads(requested?: number): number {
  if (!isNode() || typeof SharedArrayBuffer === 'undefined') return 1;
  return requested ?? process.getBuiltinModule('node:os').availableParallelism();
}

/** The bytes that this process could still take. Unknown outside Node. */
export function freeMemory(): number {
  if (!isNode()) return Infinity;
  const os = process.getBuiltinModule('node:os');
  // Elsewhere the free figure leaves out caches that the system would give up.
  const free = process.platform === 'linux' ? os.freemem() : os.totalmem();
  // A control group's own count of use includes its file cache, so only its limit is trusted.
  return Math.min(free, (process.constrainedMemory() || Infinity) - process.memoryUsage.rss());
}

/** Asks the workers to end. Terminating one could lose a job that it holds. */
function dismissWorkers(): void {
  for (const worker of workers) worker.postMessage(null);
  workers = [];
  pinnedBytes = 0;
}

/** Starts workers until there are `count`. Nothing waits for them, and some may never come. */
export function startWorkers(count: number): void {
  const threads = process.getBuiltinModule('node:worker_threads');
  try {
    while (workers.length < count) {
      const worker = new threads.Worker(WORKER_SOURCE, { eval: true, execArgv: [] });
      worker.on('error', () => undefined).unref();
      workers.push(worker);
    }
  } catch {
    // Threads are forbidden or exhausted. The caller does the work itself.
  }
  idleTimer = idleTimer?.refresh() ?? setTimeout(dismissWorkers, IDLE_MILLISECONDS).unref();
}

/** Notes that the workers are about to see a new memory. */
export function pinMemory(bytes: number): void {
  if (pinnedBytes > MOST_PINNED_BYTES) dismissWorkers();
  pinnedBytes += bytes;
}

/** Invites the worker with this index, starting it if need be. */
export function invite(index: number, invitation: Invitation): void {
  startWorkers(index + 1);
  workers[index]?.postMessage(invitation);
}
