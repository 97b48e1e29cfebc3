import { check, methodTitle, type CheckReport } from '@fem/problem';
import { loadProblem } from '@fem/problem/node';
import { alignmentLine, domainRow, figure, table } from '../format.js';
import { printResult, printWarnings, withProgress, type Flags } from '../terminal.js';

function summary(path: string, report: CheckReport): string {
  const hasMesh = report.mesh.dimension > 0;
  return table([
    ['Problem', `${path} is valid`],
    domainRow(report),
    ['Alignment', alignmentLine(report.alignment)],
    hasMesh && ['Péclet number', `at most ${figure(report.peclet, 4)} in a cell`],
    hasMesh && ['Reaction number', `at most ${figure(report.reaction, 4)} in a cell`],
    hasMesh && [
      'Unresolved',
      `${figure(100 * report.unresolved, 3)}% of the cells have a number above 1`,
    ],
    ['auto takes', `${methodTitle(report.auto.method)}, because ${report.auto.reason}`],
    ['Method', methodTitle(report.method)],
  ]);
}

export async function checkCommand(path: string, flags: Flags): Promise<void> {
  const report = await withProgress(flags, (onProgress) =>
    check(loadProblem(path, flags), { onProgress }),
  );
  printWarnings(report.warnings);
  printResult(report, flags, () => summary(path, report));
}
