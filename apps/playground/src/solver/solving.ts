// Keeps the solves of the state in step with its problem.
import { exampleFiles } from '../problem/gallery.js';
import { showError, type AppStore, type Solve } from '../state/state.js';
import { SolverClient } from './client.js';
import type { Reply } from './protocol.js';

const NEW_SOLVE: Solve = { status: 'running', frames: [], isStale: true, residuals: [] };

function withReply(solve: Solve, reply: Reply): Solve {
  switch (reply.kind) {
    case 'started':
      return { ...solve, isStale: true, residuals: [], threads: reply.threads };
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

/** Solves whenever the problem changes. Returns a function that cancels. */
export function startSolving(store: AppStore): () => void {
  const change = (side: number, edit: (solve: Solve) => Solve): void => {
    const solves = store.state.solves.map((solve, k) => (k === side ? edit(solve) : solve));
    store.update({ solves });
  };

  const clients = [0, 1].map((side) => {
    const client = new SolverClient((reply) => change(side, (solve) => withReply(solve, reply)));
    store.watch(
      ({ openings }) => [openings],
      () => client.cancel(),
    );
    let requests = 0;
    store.watch(
      ({ openings, text, files, isSizeAccepted, retries, rival }) => [
        ...[openings, text, files, isSizeAccepted, retries],
        side === 1 && rival,
      ],
      async ({ text, files, isSizeAccepted, rival, solves }) => {
        const request = ++requests;
        const method = side === 1 ? rival : undefined;
        if (side === 1 && !method) {
          client.cancel();
          return store.update({ solves: solves.slice(0, 1) });
        }
        const solve: Solve = {
          ...NEW_SOLVE,
          ...solves[side],
          status: 'running',
          failure: undefined,
          progress: undefined,
        };
        store.update({ solves: solves.toSpliced(side, 1, solve) });
        const shipped = await exampleFiles(text).catch((error) => showError(store, error));
        if (request !== requests || store.state.solves[side]?.status !== 'running') return;
        client.submit({
          text,
          method,
          files: new Map([...(shipped ?? []), ...files]),
          isSizeAccepted,
        });
      },
    );
    return client;
  });

  return () =>
    clients.forEach((client, side) => {
      client.cancel();
      change(side, (solve) =>
        solve.status === 'running' ? { ...solve, status: 'cancelled' } : solve,
      );
    });
}
