import { FemError } from '@fem/core';
import { ByteWriter } from './bytes/byte-writer.js';
import { quoted } from './text.js';

/** A column of a table: its heading, and a number, a text or nothing for each row. */
export interface CsvColumn {
  readonly name: string;
  readonly values: ArrayLike<number | string | undefined>;
}

function field(text: string): string {
  const looksLikeFormula = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text);
  const isNumber = /^[+-]\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text);
  const safe = looksLikeFormula && !isNumber ? `'${text}` : text;
  // Spreadsheets in many countries also split at semicolons and tabs.
  return /[",;\t\r\n]|^$|^ | $/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/**
 * Writes a table as UTF-8 CSV with a line of headings. Numbers get the fewest digits that read back
 * the same. Text is quoted as in RFC 4180, with an apostrophe before what a spreadsheet would run.
 */
export function writeCsv(columns: readonly CsvColumn[]): Uint8Array {
  if (columns.length === 0) throw new FemError('invalid-input', 'A table needs a column or more.');
  const rowCount = columns[0].values.length;
  const odd = columns.find(({ values }) => values.length !== rowCount);
  if (odd) {
    const counts = `${odd.values.length} values, but ${quoted(columns[0].name)} has ${rowCount}`;
    const message = `The column ${quoted(odd.name)} has ${counts}; they must be equally long.`;
    throw new FemError('invalid-input', message);
  }
  const out = new ByteWriter();
  out.text(`${columns.map(({ name }) => field(name)).join(',')}\n`);
  for (let row = 0; row < rowCount; row++) {
    for (let k = 0; k < columns.length; k++) {
      const value = columns[k].values[row];
      const end = k + 1 < columns.length ? ',' : '\n';
      if (typeof value === 'number') out.number(value, end);
      else out.text((value === undefined ? '' : field(value)) + end);
    }
  }
  return out.finish();
}
