/** A seat at a factorisation or a substitution, for one worker. */
export interface Invitation {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly seat: number;
}

/** The source of the function with which a worker takes up an invitation. */
export const ATTEND_SOURCE = `
function attend({ module, memory, seat }) {
  const { serve, abandon } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  try {
    serve(seat);
  } catch {
    abandon(seat);
  }
}`;

export interface Thread {
  /** Resolves once the thread is listening, or has failed to start. */
  readonly started: Promise<unknown>;
  /** null asks the thread to end. */
  post(invitation: Invitation | null): void;
}

/** What Node or a browser offers for work on several threads. */
export interface ThreadHost {
  cores(): number;
  startThread(): Thread;
  /** Calls `action` after a delay, without keeping a process alive. Returns how to call it off. */
  later(action: () => void, milliseconds: number): () => void;
}
