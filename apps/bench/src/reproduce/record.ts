// The record of a paper is a checked-in table of the last verdict on each entry that has been run.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LoadedPaper } from './catalogue.js';
import { entryName } from './entries.js';
import { shownValue, type Finding, type Verdict } from './verdicts.js';

export const RECORD_FILE = 'record.tsv';
const FIELDS = ['table', 'row', 'column', 'published', 'computed', 'verdict'] as const;

export type Recorded = Record<(typeof FIELDS)[number], string> & { verdict: Verdict };

export function readRecord({ folder }: LoadedPaper): Map<string, Recorded> {
  const path = join(folder, RECORD_FILE);
  const lines = existsSync(path)
    ? readFileSync(path, 'utf8').split(/\r?\n/).slice(1).filter(Boolean)
    : [];
  const rows = lines.map(
    (line) => Object.fromEntries(line.split('\t').map((text, k) => [FIELDS[k], text])) as Recorded,
  );
  return new Map(rows.map((row) => [entryName(row), row]));
}

/** An entry that was not run keeps its line. */
export function writeRecord(paper: LoadedPaper, findings: readonly Finding[]): void {
  const before = readRecord(paper);
  const rows = findings.flatMap((finding) => {
    if (finding.verdict !== 'not-run') return { ...finding, computed: shownValue(finding) };
    const earlier = before.get(entryName(finding));
    return earlier?.published === finding.published ? earlier : [];
  });
  const lines = [FIELDS, ...rows.map((row) => FIELDS.map((field) => row[field]))];
  writeFileSync(
    join(paper.folder, RECORD_FILE),
    lines.map((line) => `${line.join('\t')}\n`).join(''),
  );
}

/** What used to be reproduced and now differs, has gone, or is one of those that had to be run and was not. */
export function regressions(
  paper: LoadedPaper,
  findings: readonly Finding[],
  required: ReadonlySet<string>,
): string[] {
  const now = new Map(findings.map((finding) => [entryName(finding), finding]));
  return [...readRecord(paper)].flatMap(([name, { verdict, computed }]) => {
    const finding = now.get(name);
    if (verdict !== 'reproduced' || finding?.verdict === 'reproduced') return [];
    if (!finding) return `${name}: the entry is gone.`;
    if (finding.verdict === 'not-run' && !required.has(name)) return [];
    const change =
      finding.computed === undefined
        ? (finding.reason ?? 'It was not run.')
        : `It is now ${shownValue(finding)}. ${finding.reason ?? ''}`;
    return `${name}: it was ${computed}, against ${finding.published}. ${change}`.trim();
  });
}
