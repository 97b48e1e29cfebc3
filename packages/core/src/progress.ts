import { FemError } from './error.js';

/** How far a long computation has come. */
export interface Progress {
  /** What is being done, in a word or two: "assembling", "factorising", "iterating". */
  readonly phase: string;
  /** The part of this phase that is done, from 0 to 1, where it can be estimated. */
  readonly fraction?: number;
  readonly iteration?: number;
  readonly residual?: number;
}

/** The options by which a caller watches and stops a long computation. */
export interface Monitor {
  readonly onProgress?: (progress: Progress) => void;
  /** An `AbortSignal` fits. Computations are synchronous, so abort it from `onProgress`. */
  readonly signal?: { readonly aborted: boolean };
}

/** Reports progress, and throws `cancelled` if the caller has asked to stop. */
export function reportProgress(monitor: Monitor | undefined, progress: Progress): void {
  monitor?.onProgress?.(progress);
  if (monitor?.signal?.aborted) {
    throw new FemError('cancelled', `Cancelled while ${progress.phase}.`);
  }
}
