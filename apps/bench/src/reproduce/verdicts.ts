import type { Job, LoadedPaper } from './catalogue.js';
import type { Outcome } from './execute.js';

export const VERDICTS = ['reproduced', 'known', 'unexplained', 'not-run'] as const;
export type Verdict = (typeof VERDICTS)[number];

export const VERDICT_WORDS: Readonly<Record<Verdict, string>> = {
  reproduced: 'reproduced',
  known: 'differs, known reason',
  unexplained: 'differs, unexplained',
  'not-run': 'not run, too large',
};

/** An entry with its verdict. It is plain JSON data. */
export interface Finding {
  readonly table: string;
  readonly row: string;
  readonly column: string;
  readonly published: string;
  readonly tolerance?: string;
  readonly computed?: number;
  /** Computed less published. A claim has none. */
  readonly difference?: number;
  readonly verdict: Verdict;
  readonly reason?: string;
}

export type Outcomes = ReadonlyMap<Job, Outcome>;

export function judge(entry: LoadedPaper['entries'][number], outcomes: Outcomes): Finding {
  const { table, row, column, published, tolerance, known, tried, jobs } = entry;
  const facts = { table, row, column, published, tolerance };
  const found = jobs.map((job) => outcomes.get(job));
  const error = found.find((outcome) => outcome?.error !== undefined)?.error;
  if (error !== undefined)
    return { ...facts, verdict: 'unexplained', reason: `The run failed: ${error}` };
  const stopped = found.find((outcome) => outcome?.timedOut);
  if (stopped)
    return {
      ...facts,
      verdict: 'not-run',
      reason: `Stopped after ${+stopped.seconds.toPrecision(2)} s.`,
    };
  if (found.includes(undefined)) return { ...facts, verdict: 'not-run' };

  const measures = found.map((outcome) => outcome!.measures!);
  const computed = entry.value(measures);
  if (computed === undefined || Number.isNaN(computed))
    return { ...facts, verdict: 'unexplained', reason: 'The run gave no such number.' };
  const numbers = {
    ...facts,
    computed,
    difference: tolerance ? computed - Number(published) : undefined,
  };
  const hasStalled = jobs.some((job, k) => measures[k].converged === 0 && !job.mayNotConverge);
  if (!hasStalled && entry.accepts(computed)) return { ...numbers, verdict: 'reproduced' };
  const reason = [hasStalled && 'The iteration did not converge.', known ?? tried]
    .filter(Boolean)
    .join(' ');
  return { ...numbers, verdict: known ? 'known' : 'unexplained', reason: reason || undefined };
}

export type Counts = Readonly<Record<Verdict, number>>;

export const countVerdicts = (findings: readonly Pick<Finding, 'verdict'>[]): Counts =>
  Object.fromEntries(
    VERDICTS.map((verdict) => [
      verdict,
      findings.filter((finding) => finding.verdict === verdict).length,
    ]),
  ) as Counts;

/** A computed value, with one digit more than the published one has. */
export function shownValue({ computed, published, tolerance }: Finding): string {
  if (computed === undefined) return '';
  if (Number.isInteger(computed) && Math.abs(computed) < 1e9) return String(computed);
  const printed = published
    .replace(/e.*/i, '')
    .replace(/^[-0.]*/, '')
    .replace('.', '').length;
  const digits = tolerance ? Math.min(Math.max(printed + 1, 3), 12) : 3;
  const text =
    /e/i.test(published) || Math.abs(computed) < 1e-3
      ? computed.toExponential(digits - 1)
      : computed.toPrecision(digits);
  return text.replace('e+0', '').replace('e+', 'e');
}
