import { FemError } from '@fem/core';
import { checkWritable, writeFileAtomic } from '@fem/io/node';
import { toPng, toSvg } from '@fem/plot';
import {
  compare,
  comparisonFigures,
  outputEnding,
  type Comparison,
  type OutputFile,
} from '@fem/problem';
import { loadProblem, usePetsc } from '@fem/problem/node';
import { comparisonColumns } from '../comparison-table.js';
import { Inputs } from '../inputs.js';
import { TABLE_FORMATS, type TableFormat } from '../tables.js';
import {
  EXIT_FAILED,
  printNote,
  printResult,
  printWarnings,
  withProgress,
  type Flags,
} from '../terminal.js';

interface CompareFlags extends Flags {
  readonly methods?: string[];
  readonly limit?: number;
  readonly format: TableFormat;
}

/** Without a list of methods, one that never converges must not hold up the rest. */
const DEFAULT_LIMIT = 60;

const TABLE_ENDINGS: Readonly<Record<string, TableFormat>> = {
  '.txt': 'text',
  '.csv': 'csv',
  '.md': 'markdown',
  '.tex': 'latex',
};
const PICTURE_ENDINGS = ['.png', '.svg'];
const ENDINGS = [...PICTURE_ENDINGS, ...Object.keys(TABLE_ENDINGS), '.json'];

function summaryOf({ methods, skipped }: Comparison): object {
  return {
    methods: methods.map(({ label, result, error }) => ({ label, ...result?.report, error })),
    skipped,
  };
}

function filesOf(comparison: Comparison, path: string): OutputFile[] {
  const ending = outputEnding(path, ENDINGS);
  if (ending === '.json')
    return [{ path, content: `${JSON.stringify(summaryOf(comparison), null, 2)}\n` }];
  if (ending in TABLE_ENDINGS)
    return [
      { path, content: `${TABLE_FORMATS[TABLE_ENDINGS[ending]](comparisonColumns(comparison))}\n` },
    ];
  const render = ending === '.png' ? toPng : toSvg;
  const { solutions, lines } = comparisonFigures(comparison);
  return [
    { path, content: render(solutions) },
    ...(lines
      ? [{ path: `${path.slice(0, -ending.length)}.lines${ending}`, content: render(lines) }]
      : []),
  ];
}

/** What the table has no room for. A warning that every method gives is said once. */
function printRemarks({ methods, skipped }: Comparison): void {
  const solved = methods.filter(({ result }) => result);
  for (const warning of new Set(solved.flatMap(({ result }) => result!.report.warnings))) {
    const givers = solved.filter(({ result }) => result!.report.warnings.includes(warning));
    printWarnings([
      givers.length === solved.length
        ? warning
        : `${givers.map(({ label }) => label).join(', ')}: ${warning}`,
    ]);
  }
  printWarnings(
    methods.flatMap(({ label, error }) => (error ? `${label} failed: ${error.message}` : [])),
  );
  if (skipped.length > 0)
    printNote(`Left out, as they do not apply: ${skipped.map(({ label }) => label).join(', ')}.`);
}

export async function compareCommand(path: string, flags: CompareFlags): Promise<void> {
  const { output = [], set, threads, methods } = flags;
  const limit =
    flags.limit ??
    (methods && !methods.some((label) => /(^|:)all$/.test(label)) ? undefined : DEFAULT_LIMIT);
  for (const name of output) {
    outputEnding(name, ENDINGS);
    checkWritable(name);
  }
  const inputs = new Inputs(output);
  const problem = await usePetsc(loadProblem(path, { set, onRead: inputs.note }));
  const picture = output.find((name) => PICTURE_ENDINGS.includes(outputEnding(name, ENDINGS)));
  if (picture && !problem.hasMesh) {
    const advice = '"fem solve" draws the history of one method';
    throw new FemError(
      'unsupported',
      `Cannot write "${picture}": a system of ODEs has no field to draw. ${advice}.`,
    );
  }
  const comparison = await withProgress(flags, (onProgress) =>
    compare(problem, { methods, limit, threads, onProgress }),
  );
  printRemarks(comparison);
  printResult(summaryOf(comparison), flags, () =>
    TABLE_FORMATS[flags.format](comparisonColumns(comparison)),
  );
  if (!comparison.methods.some(({ result }) => result?.report.converged)) {
    if (output.length > 0) printNote('No files were written, since no method solved the problem.');
    process.exitCode = EXIT_FAILED;
    return;
  }
  for (const { path: name, content } of output.flatMap((name) => filesOf(comparison, name))) {
    inputs.protect(name);
    writeFileAtomic(name, content);
  }
}
