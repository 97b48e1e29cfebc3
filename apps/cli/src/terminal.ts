import { FemError, type Progress } from '@fem/core';
import { writeSync } from 'node:fs';

/** The flags that the commands share. */
export interface Flags {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly set?: string[];
  readonly threads?: number;
  readonly output?: string[];
}

export const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;
/** What shells report for Ctrl-C. */
const EXIT_INTERRUPTED = 130;

/** Users' text may hold control characters, which must not reach their terminal as commands. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '\ufffd');

/** Results go to standard output: as JSON, or as the text that `describe` makes of them. */
export function printResult<T>(result: T, flags: Flags, describe: (result: T) => string): void {
  if (flags.json) process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
  else if (!flags.quiet) process.stdout.write(`${printable(describe(result))}\n`);
}

export function printNote(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printNote(`warning: ${warning}`);
}

function explain(error: unknown): { code: string; message: string } {
  if (error instanceof FemError) return { code: error.code, message: error.message };
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof RangeError && /alloc|memory|array (buffer )?length/i.test(message)) {
    return {
      code: 'out-of-memory',
      message: 'The problem does not fit in memory. Use a coarser mesh or a lower degree.',
    };
  }
  if (process.env.FEM_DEBUG) console.error(error);
  return {
    code: 'internal',
    message: `This is a fault in fem, not in your input: ${message}. Set FEM_DEBUG=1 to see where it arose.`,
  };
}

export function reportFailure(error: unknown, wantsJson: boolean): void {
  const failure = explain(error);
  printNote(`error: ${failure.message.replace(/\s*\n\s*/g, ' ')}`);
  if (wantsJson) printResult({ error: failure }, { json: true }, String);
  const isBadInput = error instanceof FemError && error.isBadInput;
  process.exitCode = isBadInput
    ? EXIT_BAD_INPUT
    : failure.code === 'cancelled'
      ? EXIT_INTERRUPTED
      : EXIT_FAILED;
}

const SHOW_AFTER_MS = 400;
const REDRAW_MS = 100;
const STEPPING = 'stepping';
const BAR_WIDTH = 24;

function progressLine(
  { phase, fraction, iteration, residual }: Progress,
  seconds: number,
  left?: number,
): string {
  const filled = Math.round(BAR_WIDTH * Math.min(1, fraction ?? 0));
  const parts = [
    `${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${phase}`,
    iteration !== undefined && `step ${iteration}`,
    residual !== undefined && `residual ${residual.toExponential(1)}`,
    `${seconds.toFixed(1)} s`,
    left !== undefined &&
      (left < 100 ? `${Math.ceil(left)} s left` : `${Math.round(left / 60)} min left`),
  ];
  return parts.filter(Boolean).join(' · ');
}

/**
 * Runs `work` with a progress bar, if it lasts and there is a terminal to show it on. A solve never
 * yields to the event loop, so the bar is drawn from its reports, and not by a timer.
 */
export async function withProgress<T>(
  flags: Flags,
  work: (onProgress?: (progress: Progress) => void) => T | Promise<T>,
): Promise<T> {
  if (flags.quiet || !process.stderr.isTTY) return work();
  const start = performance.now();
  let next = start + SHOW_AFTER_MS;
  /** When the steps in time began, and from which fraction: a resumed run does not start at 0. */
  let pace: { now: number; fraction: number } | undefined;
  let shownPhase: string | undefined;
  const draw = (line: string): void =>
    void writeSync(2, `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  try {
    return await work((progress) => {
      const now = performance.now();
      if (progress.phase === STEPPING) pace ??= { now, fraction: progress.fraction ?? 0 };
      if (now < next && (shownPhase ?? progress.phase) === progress.phase) return;
      [next, shownPhase] = [now + REDRAW_MS, progress.phase];
      const done =
        pace && progress.phase === STEPPING ? (progress.fraction ?? 0) - pace.fraction : 0;
      const left =
        done > 0 ? ((now - pace!.now) * (1 - progress.fraction!)) / done / 1000 : undefined;
      draw(progressLine(progress, (now - start) / 1000, left));
    });
  } finally {
    if (shownPhase) draw('');
  }
}
