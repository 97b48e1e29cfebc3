import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  loadPaper,
  OWN_SHELF,
  paperNames,
  type Job,
  type LoadedPaper,
  type Shelf,
} from './catalogue.js';
import { entryName } from './entries.js';
import type { Outcome } from './execute.js';
import { runJobs } from './pool.js';
import { regressions, writeRecord } from './record.js';
import { htmlReport } from './report/html.js';
import { jsonReport, textReport, type Assessment } from './report/summary.js';
import { writeValidation } from './report/validation.js';
import { Store } from './store.js';
import { judge, type Outcomes } from './verdicts.js';

export interface ReproduceOptions {
  readonly quick?: boolean;
  readonly budget: number;
  readonly limit: number;
  readonly jobs: number;
  readonly fresh?: boolean;
  readonly record?: boolean;
  readonly verbose?: boolean;
  readonly papers?: string;
  readonly folder: string;
  readonly json?: boolean;
}

/** As a shell reports a command that Ctrl-C ended. */
const INTERRUPTED = 130;

function assess(
  paper: LoadedPaper,
  outcomes: Outcomes,
  { record }: ReproduceOptions,
  mustBeRun: boolean,
): Assessment {
  const findings = paper.entries.map((entry) => judge(entry, outcomes));
  if (record) writeRecord(paper, findings);
  const required = paper.entries.filter(({ jobs }) => mustBeRun && jobs.every((job) => job.quick));
  return {
    paper,
    findings,
    regressions: regressions(paper, findings, new Set(required.map(entryName))),
    seconds: paper.jobs.reduce((sum, job) => sum + (outcomes.get(job)?.seconds ?? 0), 0),
  };
}

/** Takes the outcomes that are stored, and computes the others as far as time allows. */
async function gather(
  shelf: Shelf,
  papers: readonly LoadedPaper[],
  options: ReproduceOptions,
  signal: AbortSignal,
): Promise<Outcomes> {
  const { quick, budget, limit, verbose } = options;
  const store = new Store(join(options.folder, 'runs'), shelf, papers, options.fresh ?? false);
  const outcomes = new Map<Job, Outcome>();
  const pending: Job[] = [];
  for (const job of papers.flatMap(({ jobs }) => jobs).filter((each) => each.quick || !quick)) {
    const stored = store.read(job);
    if (stored) outcomes.set(job, stored);
    // A failure may have been for want of memory, so it is tried again. So is a job that has more time now.
    const isSettled = stored?.measures || (stored?.timedOut && stored.seconds >= limit);
    if (!isSettled) pending.push(job);
  }
  let done = 0;
  const onOutcome = (job: Job, outcome: Outcome): void => {
    store.write(job, outcome);
    outcomes.set(job, outcome);
    const progress = `${++done} of ${pending.length} runs`;
    if (verbose)
      console.error(
        `${progress}: ${outcome.seconds.toFixed(2)} s (cost ${+job.cost.toPrecision(2)}) ${job.paper}/${job.id}`,
      );
    else if (process.stderr.isTTY) process.stderr.write(`\r${progress}`);
  };
  await runJobs(pending, { shelf, workers: options.jobs, limit, budget, signal, onOutcome });
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  return outcomes;
}

/** Checks the papers, prints the verdicts, writes the report, and gives the exit status. */
export async function reproduce(
  words: readonly string[],
  options: ReproduceOptions,
): Promise<number> {
  const elsewhere = options.papers && resolve(options.papers);
  const shelf = elsewhere ? { folders: elsewhere, modules: elsewhere } : OWN_SHELF;
  const load = (picked: readonly string[]): Promise<LoadedPaper[]> =>
    Promise.all(paperNames(shelf, picked).map((name) => loadPaper(shelf, name)));
  const papers = await load(words);
  mkdirSync(options.folder, { recursive: true });

  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interruption.abort());
  const outcomes = await gather(shelf, papers, options, interruption.signal);
  const { aborted } = interruption.signal;

  const quick = options.quick ?? false;
  const assessments = papers.map((paper) => assess(paper, outcomes, options, quick && !aborted));
  const report = join(options.folder, 'report.html');
  writeFileSync(report, htmlReport(assessments, outcomes, quick));
  console.log(
    options.json
      ? jsonReport(assessments, report, quick)
      : textReport(assessments, report, options.verbose ?? false),
  );
  if (options.record && !elsewhere) writeValidation(await load([]));
  if (aborted) {
    console.error('Interrupted. The same command goes on from here.');
    return INTERRUPTED;
  }
  return assessments.some((assessment) => assessment.regressions.length > 0) ? 1 : 0;
}
