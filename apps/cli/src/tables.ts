import { writeCsv } from '@fem/io';
import { figure, table } from './format.js';

/** A cell without a value is undefined. */
export interface Column {
  readonly heading: string;
  readonly cells: readonly (string | number | undefined)[];
  /** Significant digits of its numbers. CSV has them all. */
  readonly digits?: number;
}

const isNumeric = ({ cells }: Column): boolean => cells.some((cell) => typeof cell === 'number');

function rowsOf(
  columns: readonly Column[],
  text: (given: string) => string,
  number = text,
): string[][] {
  const cellText = ({ cells, digits }: Column, row: number): string => {
    const cell = cells[row] ?? '';
    if (typeof cell === 'string') return text(cell.replace(/\s+/g, ' '));
    return number(digits === undefined ? String(cell) : figure(cell, digits));
  };
  return [
    columns.map(({ heading }) => text(heading.replace(/\s+/g, ' '))),
    ...columns[0].cells.map((_, row) => columns.map((column) => cellText(column, row))),
  ];
}

function markdown(columns: readonly Column[]): string {
  const [headings, ...rows] = rowsOf(columns, (text) => text.replace(/[\\|*_`<>[\]&~$]/g, '\\$&'));
  const rule = columns.map((column) => (isNumeric(column) ? '---:' : '---'));
  return [headings, rule, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

const LATEX_WORDS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
};

function latex(columns: readonly Column[]): string {
  const [headings, ...rows] = rowsOf(
    columns,
    (text) => text.replace(/[\\~^<>|&%$#_{}]/g, (mark) => LATEX_WORDS[mark] ?? `\\${mark}`),
    (number) => `$${number.replace(/e\+?(.*)/, ' \\cdot 10^{$1}')}$`,
  );
  const line = (row: string[]): string => `${row.join(' & ')} \\\\`;
  const alignment = columns.map((column) => (isNumeric(column) ? 'r' : 'l')).join('');
  return [
    `\\begin{tabular}{${alignment}}`,
    '\\hline',
    line(headings),
    '\\hline',
    ...rows.map(line),
    '\\hline',
    '\\end{tabular}',
  ].join('\n');
}

function csv(columns: readonly Column[]): string {
  const bytes = writeCsv(columns.map(({ heading, cells }) => ({ name: heading, values: cells })));
  return new TextDecoder().decode(bytes).trimEnd();
}

/** The forms in which a table can be written. */
export const TABLE_FORMATS = {
  text: (columns: readonly Column[]): string => table(rowsOf(columns, (text) => text)),
  csv,
  markdown,
  latex,
};

export type TableFormat = keyof typeof TABLE_FORMATS;
