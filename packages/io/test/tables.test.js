import { seededRandom } from '@fem/testing';
import { describe, expect, it } from 'vitest';
import { decodeText, readMatrixMarket, writeCsv } from '../src/index.js';
import { failure } from './helpers.js';

describe('writeCsv', () => {
  const csv = (...columns) => decodeText(writeCsv(columns));

  it('writes the shortest digits that read back the same', () => {
    const random = seededRandom(3);
    const values = Float64Array.from({ length: 5000 }, () => (random() - 0.5) / random() ** 20);
    values.set([0, 9, 10, 2 ** 31 - 1, 2 ** 31, -1, 0.1, 1e21, 5e-324, NaN]);
    expect(csv({ name: 'u', values })).toBe(`u\n${values.join('\n')}\n`);
  });

  it('quotes text and disarms formulas', () => {
    const rows = [
      ['température', 'température'],
      ['a,b', '"a,b"'],
      ['say "hi"', '"say ""hi"""'],
      ['two\nlines', '"two\nlines"'],
      ['', '""'],
      ['=1+1', "'=1+1"],
      [' @SUM(A1)', "' @SUM(A1)"],
      ['-2+3', "'-2+3"],
      ['a;=1', '"a;=1"'],
      ['-1.5e-3', '-1.5e-3'],
    ];
    const text = csv(
      { name: '+x', values: rows.map(([given]) => given) },
      { name: 'n', values: rows.map(() => -1) },
    );
    expect(text).toBe(`'+x,n\n${rows.map(([, written]) => `${written},-1\n`).join('')}`);
  });

  it('refuses ragged and empty tables', () => {
    const ragged = () => csv({ name: 'x', values: [1] }, { name: 'u', values: [1, 2] });
    expect(failure(ragged)).toMatch(/"u" has 2 values, but "x" has 1/);
    expect(failure(csv)).toMatch(/invalid-input/);
  });
});

describe('readMatrixMarket', () => {
  /** Takes the file's lines, and gives the matrix's rows, parted by slashes. */
  function dense(lines) {
    const matrix = readMatrixMarket(`%%MatrixMarket matrix ${lines.replaceAll('/', '\n')}`);
    const rows = Array.from({ length: matrix.rowCount }, (_, i) => {
      const row = Array(matrix.columnCount).fill(0);
      for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++) {
        row[matrix.columns[k]] = matrix.values[k];
      }
      return row.join(' ');
    });
    return rows.join('/');
  }

  it.each([
    ['coordinate real general/% note//2 3 3/2 3 1.5/1 1 2 % why/2 3 1', '2 0 0/0 0 2.5'],
    ['Coordinate INTEGER Symmetric/2 2 2/1 1 4/2 1 -1/', '4 -1/-1 0'],
    ['coordinate real symmetric/2 2 1/1 2 3', '0 3/3 0'],
    ['coordinate real skew-symmetric/2 2 1/2 1 3', '0 -3/3 0'],
    ['coordinate pattern symmetric/2 2 2/2 1/2 2', '0 1/1 1'],
    ['coordinate real general/1 2 0', '0 0'],
    ['array real general/2 3/1/2/0/4/5/6', '1 0 5/2 4 6'],
    ['array real symmetric/2 2/1/2/3', '1 2/2 3'],
    ['array real skew-symmetric/3 3/1/2/3', '0 -1 -2/1 0 -3/2 3 0'],
  ])('reads %s', (lines, rows) => {
    expect(dense(lines)).toBe(rows);
  });

  it.each([
    ['coordinate complex general/1 1 1/1 1 1 0', /unsupported.*complex/],
    ['coordinate real symetric/1 1 0', /Did you mean "symmetric"/],
    ['coordinate real general/2 2 1/0 1 1', /line 3, the entry \(0, 1\) lies outside/],
    ['coordinate pattern general/2 2 1/1 1 1', /line 3, .*too many/],
    ['coordinate real general/2 2 2/1 1 1', /truncated/],
    ['coordinate real general/2 2 1/1 1 1/2 2 1', /line 4, more follows/],
    ['coordinate real general/1 1 1/1 1 nan', /line 3, .*not a finite/],
    ['coordinate real symmetric/2 2 2/2 1 1/1 2 1', /line 4, .*second triangle/],
    ['coordinate real skew-symmetric/2 2 1/1 1 1', /diagonal/],
    ['coordinate real symmetric/2 3 0', /no symmetry/],
    ['coordinate real general/9000000000 1 0', /limit-exceeded/],
    ['array real general/90000 90000/1', /announced/],
  ])('explains %s', (lines, message) => {
    expect(failure(() => dense(lines))).toMatch(message);
  });
});
