// What Node adds to the direct solver. Its modules are fetched at run time, not imported, so the
// same bundle serves a browser and a small solve never loads them.
import { ATTEND_SOURCE, type ThreadHost } from '../threads/host.js';

const WORKER_SOURCE = `${ATTEND_SOURCE}
const { parentPort } = require('node:worker_threads');
parentPort.on('message', (data) => (data === null ? parentPort.close() : attend(data)));`;

function isNode(): boolean {
  return typeof globalThis.process?.getBuiltinModule === 'function';
}

const host: ThreadHost = {
  cores: () => process.getBuiltinModule('node:os').availableParallelism(),
  startThread() {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const worker = new Worker(WORKER_SOURCE, { eval: true, execArgv: [] });
    worker.on('error', () => undefined).unref();
    // It starts while the caller computes, so there is nothing to wait for.
    return { started: Promise.resolve(), post: (invitation) => worker.postMessage(invitation) };
  },
  later(action, milliseconds) {
    const timer = setTimeout(action, milliseconds).unref();
    return () => clearTimeout(timer);
  },
};

/** Undefined outside Node. */
export function nodeHost(): ThreadHost | undefined {
  return isNode() ? host : undefined;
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
