import { plotLines, toSvg } from '@fem/plot';
import type { Table } from '../paper.js';
import { shownValue, VERDICT_WORDS, type Finding, type Verdict } from '../verdicts.js';
import { markup, type Markup } from './markup.js';
import { distinct } from './summary.js';

/** So that a verdict does not rest on colour alone. */
export const MARKS: Readonly<Record<Verdict, string>> = {
  reproduced: '✓',
  known: '≈',
  unexplained: '✗',
  'not-run': '–',
};

const PLOT_WIDTH = 560;

function shownDifference({ difference, published }: Finding): string {
  if (difference === undefined) return '';
  const percent = Math.abs((100 * difference) / Number(published));
  if (difference === 0 || percent < 0.005) return '0.00 %';
  const size =
    percent >= 1000
      ? Math.abs(difference).toExponential(1)
      : `${percent.toFixed(percent < 10 ? 2 : 0)} %`;
  return (difference < 0 ? '−' : '+') + size;
}

function verdictCell(finding: Finding, reasons: readonly string[], text: string): Markup {
  const { verdict, reason } = finding;
  return markup`<td class="${verdict}" title="${VERDICT_WORDS[verdict]}">${text} ${MARKS[verdict]}${reason && markup`<sup>${reasons.indexOf(reason) + 1}</sup>`}</td>`;
}

/** Sets what follows _ and ^ low and high, as in d_h^½. */
const withSubscripts = (heading: string): Markup[] =>
  heading.split(/([_^][^\s_^]+)/).map((part, k) => {
    if (k % 2 === 0) return markup`${part}`;
    return part[0] === '_'
      ? markup`<sub>${part.slice(1)}</sub>`
      : markup`<sup>${part.slice(1)}</sup>`;
  });

const footnotes = (reasons: readonly string[]): Markup =>
  markup`<ol class="notes">${reasons.map((reason) => markup`<li>${reason}</li>`)}</ol>`;

function convergencePlot(
  table: Table,
  findings: readonly Finding[],
  origin: string,
): Markup | false {
  if (!table.convergence || findings.every(({ computed }) => computed === undefined)) return false;
  const series = Object.values(table.columns).map((name) => {
    const own = findings.filter(({ column }) => column === name);
    return {
      name,
      x: own.map(({ row }) => Number(row)),
      y: own.map(({ computed }) => computed ?? NaN),
      reference: own.map(({ published }) => Number(published)),
    };
  });
  const figure = plotLines(series, {
    xLabel: table.rowHeading,
    logX: true,
    logY: true,
    markers: true,
    width: PLOT_WIDTH,
  });
  const svg = Buffer.from(toSvg(figure)).toString('base64');
  return markup`<figure class="plot"><img alt="The table as a plot" src="data:image/svg+xml;base64,${svg}" />
    <figcaption class="notes">Lines are computed, rings ${origin}.</figcaption></figure>`;
}

function toleranceLine(findings: readonly Finding[]): string {
  const tolerances = distinct(findings.map(({ tolerance }) => tolerance));
  if (tolerances.length === 1) return tolerances[0];
  const where = (tolerance: string): string => {
    const own = findings.filter((finding) => finding.tolerance === tolerance);
    const columns = distinct(own.map(({ column }) => column));
    const areWhole =
      findings.filter(({ column }) => columns.includes(column)).length === own.length;
    if (!areWhole && 2 * own.length > findings.length) return 'where no other is named';
    return `for ${(areWhole ? columns : distinct(own.map(({ row }) => row))).join('; ')}`;
  };
  return tolerances.map((tolerance) => `${tolerance} ${where(tolerance)}`).join('. ');
}

export function tableSection(table: Table, findings: readonly Finding[]): Markup {
  const columns = Object.values(table.columns);
  const origin = table.independent ? 'independent' : 'published';
  const reasons = distinct(findings.map(({ reason }) => reason));
  const cells = (row: string, column: string): Markup => {
    const finding = findings.find((each) => each.row === row && each.column === column);
    if (!finding) return markup`<td class="first" colspan="3"></td>`;
    return markup`<td class="first">${finding.published}</td><td>${shownValue(finding)}</td>${verdictCell(finding, reasons, shownDifference(finding))}`;
  };
  const rows = distinct(findings.map(({ row }) => row)).map(
    (row) => markup`<tr><th>${row}</th>${columns.map((column) => cells(row, column))}</tr>`,
  );
  const wasRun = findings.some(({ verdict }) => verdict !== 'not-run');
  return markup`<details ${wasRun && 'open'}>
    <summary>${table.title}${!wasRun && markup` <small>not run</small>`}</summary>
    <div class="beside">
      <div class="scroll">
        <table>
          <thead>
            <tr><th rowspan="2">${table.rowHeading}</th>${columns.map((column) => markup`<th class="first group" colspan="3">${withSubscripts(column)}</th>`)}</tr>
            <tr class="minor">${columns.map(() => markup`<td class="first">${origin}</td><td>computed</td><td>difference</td>`)}</tr>
          </thead>
          <tbody>${rows}</tbody>
        </table>
        <p class="notes">Tolerance: ${toleranceLine(findings)}. ${table.independent && 'The paper does not print these figures: they are from an independent computation of its example.'}</p>
        ${footnotes(reasons)}
      </div>
      ${convergencePlot(table, findings, origin)}
    </div>
  </details>`;
}

export function claimsSection(findings: readonly Finding[]): Markup | false {
  if (findings.length === 0) return false;
  const reasons = distinct(findings.map(({ reason }) => reason));
  const rows = findings.map(
    (finding) =>
      markup`<tr><th>${finding.row}</th><td class="words">${finding.column}</td><td>${finding.published}</td>${verdictCell(finding, reasons, shownValue(finding))}</tr>`,
  );
  return markup`<details open>
    <summary>Claims</summary>
    <div class="scroll">
      <table>
        <thead><tr><th>claim</th><th class="words">checked by</th><th>required</th><th>computed</th></tr></thead>
        <tbody>${rows}</tbody>
      </table>
    </div>
    ${footnotes(reasons)}
  </details>`;
}
