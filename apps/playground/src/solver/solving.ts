// Keeps the solves of the state in step with its problem.
import { exampleFiles } from '../problem/gallery.js';
import { showError, type AppStore, type Solve, type State } from '../state/state.js';
import { SolverClient } from './client.js';
import type { Reply } from './protocol.js';

const RUNNING = { status: 'running', failure: undefined, progress: undefined } as const;
const NEW_SOLVE = { frames: [], isStale: true, residuals: [] };

function withReply(solve: Solve, reply: Reply): Solve {
  switch (reply.kind) {
    case 'started':
      return { ...solve, ...RUNNING, isStale: true, residuals: [], threads: reply.threads };
    case 'progress':
      return {
        ...solve,
        progress: reply.progress,
        residuals: solve.residuals.concat(reply.residuals),
      };
    case 'frame': {
      const earlier = solve.isStale ? [] : solve.frames;
      const frame = { ...reply.frame, geometry: reply.frame.geometry ?? earlier.at(-1)?.geometry };
      const frames = [...earlier.filter(({ position }) => position < frame.position), frame];
      return { ...solve, isStale: false, frames, outlook: reply.outlook };
    }
    case 'failed':
    case 'oversized':
      return { ...solve, status: reply.kind, failure: reply.failure };
    default:
      return { ...solve, status: reply.kind };
  }
}

/** Solves by the problem's own method on side 0, and by its rival on side 1. Returns how to cancel. */
function solveSide(store: AppStore, side: number): () => void {
  const change = (edit: (solve: Solve) => Solve): void =>
    store.update({
      solves: store.state.solves.map((solve, k) => (k === side ? edit(solve) : solve)),
    });
  const client = new SolverClient((reply) => change((solve) => withReply(solve, reply)));
  /** A request that has been overtaken while it fetched its files is dropped. */
  let requests = 0;
  const stop = (): void => {
    requests++;
    client.cancel();
  };

  async function request({ text, files, isSizeAccepted, rival, solves }: State): Promise<void> {
    const method = side === 1 ? rival : undefined;
    if (side === 1 && !method) {
      stop();
      return store.update({ solves: solves.slice(0, 1) });
    }
    const number = ++requests;
    store.update({
      solves: solves.toSpliced(side, 1, { ...NEW_SOLVE, ...solves[side], ...RUNNING }),
    });
    const shipped = await exampleFiles(text).catch((error) => showError(store, error));
    if (number !== requests) return;
    client.submit({ text, method, files: new Map([...(shipped ?? []), ...files]), isSizeAccepted });
  }

  store.watch(({ openings }) => [openings], stop);
  store.watch(
    (state) => [
      state.openings,
      state.text,
      state.files,
      state.isSizeAccepted,
      state.retries,
      side === 1 && state.rival,
    ],
    request,
  );
  return () => {
    stop();
    change((solve) => (solve.status === 'running' ? { ...solve, status: 'cancelled' } : solve));
  };
}

/** Solves whenever the problem changes. Returns a function that cancels. */
export function startSolving(store: AppStore): () => void {
  const cancellers = [solveSide(store, 0), solveSide(store, 1)];
  return () => cancellers.forEach((cancel) => cancel());
}
