import { converge, methodTitle, type Study } from '@fem/problem';
import { loadProblem, usePetsc } from '@fem/problem/node';
import { figure, table, whole } from '../format.js';
import { EXIT_FAILED, printResult, printWarnings, withProgress, type Flags } from '../terminal.js';

const order = (value?: number | null): string => value?.toFixed(2) ?? '–';

function errorTable({ levels }: Study): string {
  const keys = ['l2', 'h1Semi', 'maxNodal'] as const;
  return table([
    ['cells', 'unknowns', 'L2 error', 'order', 'H1 error', 'order', 'nodal error', 'order'],
    ...levels.map(({ mesh, unknowns, errors, orders }) => [
      whole(mesh.cells),
      whole(unknowns),
      ...keys.flatMap((key) => [errors?.[key].toExponential(3) ?? '–', order(orders?.[key])]),
    ]),
  ]);
}

function richardsonTable({ levels, richardson }: Study): string {
  const solved = levels.filter((level) => level.converged);
  return table([
    [
      'unknowns',
      ...solved.map(({ unknowns }) => whole(unknowns)),
      'order',
      'Richardson estimate',
      'error of the last',
    ],
    ...Object.entries(richardson).map(([name, { values, estimate, error, order: observed }]) => [
      name,
      ...values.map((value) => figure(value)),
      order(observed),
      estimate === null ? 'not settling' : figure(estimate, 7),
      figure(error, 2),
    ]),
  ]);
}

export async function convergeCommand(
  path: string,
  flags: Flags & { levels: number },
): Promise<void> {
  const { levels, threads } = flags;
  const problem = await usePetsc(loadProblem(path, flags));
  const study = await withProgress(flags, (onProgress) =>
    converge(problem, { levels, threads, onProgress }),
  );
  const [{ method, degree, errors }] = study.levels;
  printWarnings(study.warnings);
  printResult(
    study,
    flags,
    () =>
      `${methodTitle(method)}, degree ${degree}\n\n${errors ? errorTable(study) : richardsonTable(study)}`,
  );
  if (!study.converged) process.exitCode = EXIT_FAILED;
}
