import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { APP_FOLDER, type LoadedPaper } from '../catalogue.js';
import { CLAIMS, entryName } from '../entries.js';
import { readRecord } from '../record.js';
import { countVerdicts, VERDICT_WORDS, type Finding } from '../verdicts.js';
import { distinct } from './summary.js';

const PAGE = join(APP_FOLDER, '../../docs/validation.md');
const MARKER = '<!-- reproduce --record writes the rest of this page. -->';

type Recorded = Pick<Finding, 'table' | 'row' | 'verdict' | 'reason'>;

function recordedVerdicts(paper: LoadedPaper): Recorded[] {
  const record = readRecord(paper);
  return paper.entries.map((entry) => {
    const verdict = record.get(entryName(entry))?.verdict ?? 'not-run';
    return { ...entry, verdict, reason: verdict === 'known' ? entry.known : entry.tried };
  });
}

/** A line for each reason, with the tables or claims that it is given for. */
function differences(entries: readonly Recorded[]): string[] {
  return (['known', 'unexplained'] as const).flatMap((verdict) => {
    const differing = entries.filter((entry) => entry.verdict === verdict);
    return distinct(differing.map(({ reason }) => reason ?? '')).map((reason) => {
      const own = differing.filter((entry) => (entry.reason ?? '') === reason);
      const places = distinct(
        own.map(({ table, row }) => (table === CLAIMS ? `“${row}”` : table.split(':')[0])),
      );
      return `- **${verdict === 'known' ? 'Known' : 'Unexplained'}** (${own.length}), ${places.join(', ')}. ${reason}`.trim();
    });
  });
}

const tableLine = (cells: readonly (string | number)[]): string => `| ${cells.join(' | ')} |`;

/** Brings the counts, differences and errata of the manual up to date with the records. */
export function writeValidation(papers: readonly LoadedPaper[]): void {
  const verdicts = papers.map(recordedVerdicts);
  const countsLine = (name: string, entries: readonly Recorded[]): string =>
    tableLine([name, ...Object.values(countVerdicts(entries))]);
  const link = ({ authors, name }: LoadedPaper): string =>
    `[${authors}](../apps/bench/src/reproduce/papers/${name})`;
  const sections = papers.flatMap((paper, k) => {
    const items = [...differences(verdicts[k]), ...(paper.errata ?? []).map((text) => `- ${text}`)];
    return items.length > 0
      ? ['', `### ${paper.authors}`, '', `*${paper.title}*`, '', ...items]
      : [];
  });
  const lines = [
    readFileSync(PAGE, 'utf8').split(MARKER)[0] + MARKER,
    '',
    tableLine(['Paper', ...Object.values(VERDICT_WORDS)]),
    '| --- | ---: | ---: | ---: | ---: |',
    ...papers.map((paper, k) => countsLine(link(paper), verdicts[k])),
    countsLine('All', verdicts.flat()),
    '',
    '## Differences and errata',
    ...sections,
  ];
  writeFileSync(PAGE, `${lines.join('\n')}\n`);
}
