import { readFileBytes } from '@fem/io/node';
import {
  fieldResults,
  methodTitle,
  type BoundsReport,
  type Report,
  type Result,
} from '@fem/problem';
import { fileOfRank, loadProblem, solveToFiles } from '@fem/problem/node';
import { domainRow, figure, pairs, table, whole } from '../format.js';
import { Inputs } from '../inputs.js';
import { cluster } from '../ranks.js';
import {
  EXIT_FAILED,
  printNote,
  printResult,
  printWarnings,
  withProgress,
  type Flags,
} from '../terminal.js';

function boundsLine({ lower, upper, violation, kept }: BoundsReport, name: string): string {
  const implied =
    lower === null
      ? `${name} ≤ ${figure(upper)}`
      : upper === null
        ? `${name} ≥ ${figure(lower)}`
        : `${figure(lower)} ≤ ${name} ≤ ${figure(upper)}`;
  return kept
    ? `kept: the data imply ${implied}`
    : `VIOLATED by ${figure(violation, 3)}: the data imply ${implied}`;
}

function solverLine({ converged, iterations, residual, solver }: Report): string {
  const steps =
    iterations > 0 && `${whole(iterations)} ${iterations === 1 ? 'iteration' : 'iterations'}`;
  return [!converged && 'NOT CONVERGED', solver, steps, `residual ${figure(residual, 2)}`]
    .filter(Boolean)
    .join(', ');
}

function estimateLine({ estimate, estimator }: Report): string {
  if (!estimator) return '';
  const { name, norm, guaranteed, caveats } = estimator;
  const status = guaranteed ? 'a guaranteed upper bound' : `not guaranteed: ${caveats.join('; ')}`;
  return `${figure(estimate!, 4)} for the ${norm} error, by ${name}; ${status}`;
}

function adaptLine({ adapt, stoppedBy }: Report): string {
  if (!adapt) return '';
  const most = adapt.reduce((count, { unknowns }) => Math.max(count, unknowns), 0);
  const sizes = `${whole(adapt[0].unknowns)} unknowns at first and ${whole(most)} at most`;
  const meshes = `${whole(adapt.length)} ${adapt.length === 1 ? 'mesh' : 'meshes'}`;
  return `${meshes}, with ${sizes}${stoppedBy ? `; stopped by ${stoppedBy}` : ''}`;
}

type Row = Parameters<typeof table>[0][number];

function fieldRows(name: string, { report, problem }: Result): Row[] {
  const { bounds, errors, norms, fluxes, means } = report;
  const extent = (values: readonly (number | null)[]): string => {
    const known = values.filter((value) => value !== null);
    return `${figure(known.reduce((a, b) => Math.min(a, b)))} to ${figure(known.reduce((a, b) => Math.max(a, b)))}`;
  };
  return [
    ['Range', `${figure(report.min)} to ${figure(report.max)}`],
    bounds && ['Bounds', boundsLine(bounds, name)],
    [
      'Size',
      pairs({
        integral: report.integral,
        mean: means.domain,
        'L2 norm': norms.l2,
        'H1 seminorm': norms.h1Semi,
      }),
    ],
    errors && ['Errors', pairs(errors, 4)],
    report.figures && ['Figures', pairs(report.figures, 5)],
    ['Estimate', estimateLine(report)],
    ...report.probes.map((value, p) => [
      'Probe',
      `${name}(${problem.spec.probes[p].map((x) => figure(x)).join(', ')}) = ${figure(value)}`,
    ]),
    ...Object.entries(report.lines).map(([line, values]) => ['Line', `${line}: ${extent(values)}`]),
    [
      'Outflow',
      [pairs(fluxes), report.balance !== null && `balance ${figure(report.balance, 2)}`]
        .filter(Boolean)
        .join('; '),
    ],
    ['Means', [pairs(means.boundaries), pairs(means.regions)].filter(Boolean).join('; ')],
  ];
}

/** A system has the rows of each field under its name; with no mesh, just its value. */
function resultRows(result: Result): Row[] {
  if (!result.fields) return fieldRows('u', result);
  return Object.entries(fieldResults(result)).flatMap(([name, own]): Row[] => {
    const { min, bounds, errors } = own.report;
    if (!result.problem.hasMesh) {
      const notes = [
        figure(min),
        bounds?.kept === false && boundsLine(bounds, name),
        errors && `error ${figure(errors.maxNodal, 4)}`,
      ];
      return [[name, notes.filter(Boolean).join('; ')]];
    }
    return fieldRows(name, own).map(
      (row) => row && [`${name}: ${row[0].toLowerCase()}`, ...row.slice(1)],
    );
  });
}

function summary(result: Result, written: readonly string[]): string {
  const { report } = result;
  const { method, methodReason, seconds } = report;
  const { total, ...phases } = seconds;
  return table([
    domainRow(report),
    ['Method', methodTitle(method) + (methodReason ? `, chosen because ${methodReason}` : '')],
    report.steps !== undefined && [
      'Time',
      `${whole(report.steps)} ${report.steps === 1 ? 'step' : 'steps'}, to t = ${figure(report.time!)}`,
    ],
    ['Adapted', adaptLine(report)],
    (result.problem.hasMesh || !report.converged) && ['Solver', solverLine(report)],
    ...resultRows(result),
    ['Seconds', `${figure(total, 3)} (${pairs(phases, 2)})`],
    ['Wrote', written.join(', ')],
  ]);
}

/** The first Ctrl-C lets a run in time finish its step and write its checkpoint; a second one kills it. */
async function withStopSignals<T>(work: (stop: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const signals = ['SIGINT', 'SIGTERM'];
  for (const signal of signals) process.once(signal, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of signals) process.off(signal, abort);
  }
}

export async function solveCommand(
  path: string,
  flags: Flags & { resume?: string },
): Promise<void> {
  const { output = [], set, threads } = flags;
  const inputs = new Inputs(output);
  const problem = loadProblem(path, { set, onRead: inputs.note, petsc: cluster });
  const options = {
    threads,
    resume:
      flags.resume === undefined
        ? undefined
        : readFileBytes(fileOfRank(flags.resume, cluster?.ranks.rank ?? 0)),
    beforeWrite: inputs.protect,
  };
  const solve = (stop?: AbortSignal) =>
    withProgress(flags, (onProgress) =>
      solveToFiles(problem, output, { ...options, stop, onProgress }),
    );
  const result = await (problem.spec.time ? withStopSignals(solve) : solve());
  printWarnings(result.report.warnings);
  printResult(result.report, flags, () => summary(result, result.written));
  if (result.report.converged) return;
  if (output.length > 0)
    printNote('The final files were not written, since the iteration did not converge.');
  process.exitCode = EXIT_FAILED;
}
