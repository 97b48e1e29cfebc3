import type { Progress } from '@fem/core';
import type { Reply, Residual } from './protocol.js';

const MILLISECONDS_BETWEEN_MESSAGES = 80;

/** Passes on progress and residuals, no more often than a page can show them. */
export class ProgressRelay {
  private progress?: Progress;
  private residuals: Residual[] = [];
  private nextMessage = 0;

  constructor(private readonly send: (reply: Reply) => void) {}

  note(progress: Progress): void {
    this.progress = progress;
    if (performance.now() >= this.nextMessage) this.flush();
  }

  /** Keeps a residual that a logarithmic axis can show. */
  record(at: number, residual: number): void {
    if (residual > 0 && residual < Infinity) this.residuals.push([at, residual]);
  }

  flush(): void {
    this.send({ kind: 'progress', progress: this.progress, residuals: this.residuals });
    this.residuals = [];
    this.nextMessage = performance.now() + MILLISECONDS_BETWEEN_MESSAGES;
  }
}
