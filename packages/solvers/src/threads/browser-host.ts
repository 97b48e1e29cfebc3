import { ATTEND_SOURCE, type ThreadHost } from './host.js';

const WORKER_SOURCE = `${ATTEND_SOURCE}
onmessage = ({ data }) => {
  if (data === null) close();
  else if (data === 'ready?') postMessage('ready');
  else attend(data);
};`;

let workerUrl: string | undefined;

const host: ThreadHost = {
  cores: () => navigator.hardwareConcurrency,
  startThread() {
    workerUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));
    const worker = new Worker(workerUrl);
    // Chromium holds messages back until the parent has learnt that the worker runs, which a busy
    // parent never does. Only an answer shows that they now get through.
    worker.postMessage('ready?');
    return {
      started: new Promise((resolve) => (worker.onmessage = worker.onerror = resolve)),
      post: (invitation) => worker.postMessage(invitation),
    };
  },
  later(action, milliseconds) {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  },
};

/**
 * A browser shares memory only where the page is cross-origin isolated, and lets only workers wait
 * for each other. So this is undefined elsewhere, and on a page's own thread.
 */
export function browserHost(): ThreadHost | undefined {
  const canWait = 'WorkerGlobalScope' in globalThis;
  return globalThis.crossOriginIsolated && canWait && 'Worker' in globalThis ? host : undefined;
}
