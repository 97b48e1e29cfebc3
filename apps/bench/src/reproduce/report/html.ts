import { relative } from 'node:path';
import type { Job } from '../catalogue.js';
import { CLAIMS } from '../entries.js';
import {
  countVerdicts,
  VERDICT_WORDS,
  VERDICTS,
  type Finding,
  type Outcomes,
} from '../verdicts.js';
import { markup, Markup } from './markup.js';
import { STYLE } from './style.js';
import { allFindings, type Assessment } from './summary.js';
import { claimsSection, MARKS, tableSection } from './tables.js';

function countCells(findings: readonly Finding[]): Markup {
  const counts = countVerdicts(findings);
  const bar = VERDICTS.map(
    (verdict) => markup`<i class="${verdict}" style="flex: ${counts[verdict]}"></i>`,
  );
  return markup`${VERDICTS.map((verdict) => markup`<td>${counts[verdict] || '·'}</td>`)}<td><div class="bar">${bar}</div></td>`;
}

function overview(assessments: readonly Assessment[]): Markup {
  const rows = assessments.map(
    ({ paper, findings }) =>
      markup`<tr><th><a href="#${paper.name}">${paper.authors}</a><small>${paper.title}</small></th>${countCells(findings)}</tr>`,
  );
  const headings = VERDICTS.map(
    (verdict) =>
      markup`<th><span class="tag ${verdict}">${MARKS[verdict]} ${VERDICT_WORDS[verdict]}</span></th>`,
  );
  return markup`<div class="scroll"><table class="overview">
    <thead><tr><th>Paper</th>${headings}<th></th></tr></thead>
    <tbody>${rows}</tbody>
    <tfoot><tr><th>All</th>${countCells(allFindings(assessments))}</tr></tfoot>
  </table></div>`;
}

const quoted = (word: string): string =>
  /^[\w.=/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function pictureOf(job: Job, outcomes: Outcomes): Markup[] {
  const png = outcomes.get(job)?.picture;
  if (!png) return [];
  const command = [
    'fem solve',
    job.problem,
    ...job.settings.map((text) => `--set ${quoted(text)}`),
  ];
  return [
    markup`<figure><img alt="${job.picture}" src="data:image/png;base64,${png}" />
      <figcaption>${job.picture}<code>${command.join(' ')}</code></figcaption></figure>`,
  ];
}

const withCode = (text: string): Markup[] =>
  text.split('`').map((part, k) => (k % 2 === 0 ? markup`${part}` : markup`<code>${part}</code>`));

const listOf = (heading: string, items: readonly string[] = [], kind = ''): Markup | false =>
  items.length > 0 &&
  markup`<div class="${kind}"><h3>${heading}</h3><ul>${items.map((item) => markup`<li>${withCode(item)}</li>`)}</ul></div>`;

function paperSection({ paper, findings, regressions }: Assessment, outcomes: Outcomes): Markup {
  const within = (title: string): Finding[] => findings.filter(({ table }) => table === title);
  return markup`<section id="${paper.name}">
    <h2>${paper.authors}<small>${paper.title}</small></h2>
    <p><code>npm run bench -- reproduce ${paper.name}</code><br /><small>The problem files are in ${relative('.', paper.folder)}.</small></p>
    ${listOf('No longer reproduced', regressions, 'alarm')}
    <div class="pictures">${paper.jobs.flatMap((job) => pictureOf(job, outcomes))}</div>
    ${claimsSection(within(CLAIMS))}
    ${paper.tables?.map((table) => tableSection(table, within(table.title)))}
    ${listOf('Errata', paper.errata)}
    <p><a href="#top">Back to the list</a></p>
  </section>`;
}

/** One page that needs no other file. */
export function htmlReport(
  assessments: readonly Assessment[],
  outcomes: Outcomes,
  quick: boolean,
): string {
  const regressions = assessments.flatMap(({ paper, regressions: own }) =>
    own.map((text) => `${paper.authors}, ${text}`),
  );
  return markup`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>fem: the papers, reproduced</title>
        <style>${new Markup(STYLE)}</style>
      </head>
      <body id="top">
        <h1>The papers, reproduced</h1>
        <p>
          Each entry is a figure of a table, or a claim that a paper makes in words, beside what fem computes from an ordinary problem file.
          ${quick && 'This is the quick run, which takes only the coarse rows.'}
        </p>
        ${listOf('No longer reproduced', regressions, 'alarm')} ${overview(assessments)}
        ${assessments.map((assessment) => paperSection(assessment, outcomes))}
      </body>
    </html>`.text;
}
