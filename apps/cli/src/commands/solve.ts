import {
  methodTitle,
  outputFiles,
  solve,
  type BoundsReport,
  type Report,
  type Result,
} from '@fem/problem';
import { loadProblem } from '@fem/problem/node';
import { figure, meshLine, pairs, table, whole } from '../format.js';
import { Outputs } from '../outputs.js';
import {
  EXIT_FAILED,
  printNote,
  printResult,
  printWarnings,
  withProgress,
  type Flags,
} from '../terminal.js';

function boundsLine({ lower, upper, violation, kept }: BoundsReport): string {
  const implied =
    lower === null
      ? `u ≤ ${figure(upper)}`
      : upper === null
        ? `u ≥ ${figure(lower)}`
        : `${figure(lower)} ≤ u ≤ ${figure(upper)}`;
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

function summary({ report, problem }: Result, written: readonly string[]): string {
  const { method, methodReason, bounds, errors, norms, fluxes, means, seconds } = report;
  const { total, ...phases } = seconds;
  const extent = (values: readonly (number | null)[]): string => {
    const known = values.filter((value) => value !== null);
    return `${figure(known.reduce((a, b) => Math.min(a, b)))} to ${figure(known.reduce((a, b) => Math.max(a, b)))}`;
  };
  return table([
    [
      'Mesh',
      `${meshLine(report.mesh)}; degree ${report.degree}, ${whole(report.unknowns)} unknowns`,
    ],
    ['Method', methodTitle(method) + (methodReason ? `, chosen because ${methodReason}` : '')],
    ['Solver', solverLine(report)],
    ['Range', `${figure(report.min)} to ${figure(report.max)}`],
    bounds && ['Bounds', boundsLine(bounds)],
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
    ...report.probes.map((value, p) => [
      'Probe',
      `u(${problem.spec.probes[p].map((x) => figure(x)).join(', ')}) = ${figure(value)}`,
    ]),
    ...Object.entries(report.lines).map(([name, values]) => ['Line', `${name}: ${extent(values)}`]),
    ['Outflow', [pairs(fluxes), `balance ${figure(report.balance, 2)}`].filter(Boolean).join('; ')],
    ['Means', [pairs(means.boundaries), pairs(means.regions)].filter(Boolean).join('; ')],
    ['Seconds', `${figure(total, 3)} (${pairs(phases, 2)})`],
    ['Wrote', written.join(', ')],
  ]);
}

function timed(result: Result, phase: string, seconds: number): Result {
  const before = result.report.seconds;
  return {
    ...result,
    report: {
      ...result.report,
      seconds: { ...before, total: before.total + seconds, [phase]: seconds },
    },
  };
}

export function solveCommand(path: string, flags: Flags): void {
  const outputs = new Outputs(flags.output);
  const problem = loadProblem(path, { set: flags.set, onRead: outputs.noteInput });
  let written: string[] = [];
  const result = withProgress(flags, (onProgress) => {
    const solved = solve(problem, { threads: flags.threads, onProgress });
    // An unconverged iterate must not replace the files of an earlier, good run.
    if (!solved.report.converged || outputs.paths.length === 0) return solved;
    onProgress?.({ phase: 'writing' });
    const start = performance.now();
    written = outputs.write(outputs.paths.flatMap((output) => outputFiles(solved, output)));
    return timed(solved, 'output', (performance.now() - start) / 1000);
  });
  printWarnings(result.report.warnings);
  printResult(result.report, flags, () => summary(result, written));
  if (result.report.converged) return;
  if (outputs.paths.length > 0)
    printNote('No file was written, since the iteration did not converge.');
  process.exitCode = EXIT_FAILED;
}
