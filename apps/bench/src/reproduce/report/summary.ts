import type { LoadedPaper } from '../catalogue.js';
import { countVerdicts, shownValue, VERDICTS, type Finding } from '../verdicts.js';

/** What was found for one paper. */
export interface Assessment {
  readonly paper: LoadedPaper;
  /** One for each of its entries. */
  readonly findings: readonly Finding[];
  readonly regressions: readonly string[];
  /** Of all its runs, earlier ones included. */
  readonly seconds: number;
}

export const distinct = (texts: readonly (string | undefined)[]): string[] => [
  ...new Set(texts.filter((text) => text !== undefined)),
];

export const allFindings = (assessments: readonly Assessment[]): Finding[] =>
  assessments.flatMap(({ findings }) => findings);

export function jsonReport(
  assessments: readonly Assessment[],
  report: string,
  quick: boolean,
): string {
  const papers = assessments.map(({ paper, findings, regressions, seconds }) => ({
    name: paper.name,
    authors: paper.authors,
    title: paper.title,
    counts: countVerdicts(findings),
    seconds,
    regressions,
    errata: paper.errata ?? [],
    entries: findings,
  }));
  return JSON.stringify(
    { quick, report, counts: countVerdicts(allFindings(assessments)), papers },
    null,
    2,
  );
}

function findingText(finding: Finding): string {
  const { column, published, verdict } = finding;
  const mark = verdict === 'reproduced' ? '' : ` ${verdict.toUpperCase()}`;
  return `${column} ${shownValue(finding) || 'none'} (${published})${mark}`;
}

/** A line for each row of a table, with the published figures in brackets. */
function findingLines(findings: readonly Finding[]): string[] {
  return distinct(findings.map(({ table }) => table)).flatMap((table) => {
    const own = findings.filter((finding) => finding.table === table);
    const rows = distinct(own.map(({ row }) => row)).map(
      (row) =>
        `    ${row}: ${own
          .filter((finding) => finding.row === row)
          .map(findingText)
          .join(', ')}`,
    );
    return [
      `  ${table}`,
      ...rows,
      ...distinct(own.map(({ reason }) => reason)).map((reason) => `    (${reason})`),
    ];
  });
}

/** The counts, after the entries that need a look, or with `verbose` all that were run. */
export function textReport(
  assessments: readonly Assessment[],
  report: string,
  verbose: boolean,
): string {
  const details = assessments.flatMap(({ paper, findings, regressions }) => {
    const lines = [
      ...findingLines(
        findings.filter(({ verdict }) =>
          verbose ? verdict !== 'not-run' : verdict === 'unexplained',
        ),
      ),
      ...regressions.map((text) => `  NO LONGER REPRODUCED ${text}`),
    ];
    return lines.length > 0 ? [paper.name, ...lines, ''] : [];
  });
  const width = Math.max(5, ...assessments.map(({ paper }) => paper.name.length));
  const line = (name: string, cells: readonly (string | number)[]): string =>
    name.padEnd(width) + cells.map((cell) => String(cell).padStart(13)).join('');
  const countsLine = (name: string, findings: readonly Finding[], seconds: number): string =>
    line(name, [...Object.values(countVerdicts(findings)), seconds.toFixed(1)]);
  const total = assessments.reduce((sum, { seconds }) => sum + seconds, 0);
  return [
    ...details,
    line('paper', [...VERDICTS, 'seconds']),
    ...assessments.map(({ paper, findings, seconds }) => countsLine(paper.name, findings, seconds)),
    countsLine('all', allFindings(assessments), total),
    '',
    `Report: ${report}`,
  ].join('\n');
}
