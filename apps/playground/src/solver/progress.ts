import type { Progress } from '@fem/core';
import type { Reply, Residual } from './protocol.js';

const MILLISECONDS_BETWEEN_MESSAGES = 80;

/** Passes on progress and residuals, no more often than a page can show them. */
export class ProgressRelay {
  private progress?: Progress;
  private residuals: Residual[] = [];
  private nextMessage = 0;
  private earlierIterations = 0;
  private latest = { iteration: 0, residual: 0 };

  constructor(private readonly send: (reply: Reply) => void) {}

  note(progress: Progress): void {
    this.progress = progress;
    if (performance.now() >= this.nextMessage) this.flush();
  }

  /** Keeps a residual that a logarithmic axis can show. */
  record(at: number, residual: number): void {
    if (residual > 0 && residual < Infinity) this.residuals.push([at, residual]);
  }

  /** Each mesh, and each solver that takes over, counts from the start. The history counts on. */
  recordIteration(iteration: number, residual: number): void {
    if (iteration < this.latest.iteration) this.earlierIterations += this.latest.iteration;
    this.latest = { iteration, residual };
    this.record(this.earlierIterations + iteration, residual);
  }

  /** A direct solver that takes over from an iteration reports nothing on its way. */
  recordEnd(residual: number): void {
    if (residual < this.latest.residual) this.recordIteration(this.latest.iteration + 1, residual);
  }

  flush(): void {
    this.send({ kind: 'progress', progress: this.progress, residuals: this.residuals });
    this.residuals = [];
    this.nextMessage = performance.now() + MILLISECONDS_BETWEEN_MESSAGES;
  }
}
