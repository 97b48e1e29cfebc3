import { reportProgress, type Monitor } from '@fem/core';
import type { Source } from '../file/source.js';

/** Times the phases of a solve, announces each to the monitor, and gives faults in the data their place. */
export class Phases {
  private readonly start = performance.now();
  private readonly spent: Record<string, number> = {};

  constructor(
    private readonly source: Source,
    private readonly monitor: Monitor,
  ) {}

  /** The time of a phase that comes again is added up. */
  run<T>(name: string, announcement: string | undefined, work: () => T): T {
    if (announcement) reportProgress(this.monitor, { phase: announcement });
    const start = performance.now();
    const result = this.source.locating(work);
    this.spent[name] = (this.spent[name] ?? 0) + (performance.now() - start) / 1000;
    return result;
  }

  seconds(): Record<string, number> {
    return { total: (performance.now() - this.start) / 1000, ...this.spent };
  }
}
