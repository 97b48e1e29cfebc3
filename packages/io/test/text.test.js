import { seededRandom } from '@fem/testing';
import { describe, expect, it } from 'vitest';
import { parseDecimal } from '../src/bytes/decimal.js';
import { decodeText, readMesh } from '../src/index.js';
import { encodings, failure, fixtureText } from './helpers.js';

describe('decodeText', () => {
  const text = '# Température, 温度, 𝜀\nmesh: { file: a.msh }\n';

  it.each(Object.entries(encodings(text)))('reads %s', (_, bytes) => {
    expect(decodeText(bytes)).toBe(text);
  });

  it('falls back to Windows-1252', () => {
    expect(decodeText(Uint8Array.of(0x93, 0xe9, 0x80, 0x9f, 0x94))).toBe('“é€Ÿ”');
  });

  it('reads the shortest files', () => {
    expect([[], [97], [97, 0]].map((it) => decodeText(Uint8Array.from(it)))).toEqual([
      '',
      'a',
      'a',
    ]);
  });
});

describe.each(['plate-22-ascii.msh', 'plate-41-ascii.msh', 'vtk-ascii.vtu', 'bend-quad9.vtk'])(
  '%s',
  (name) => {
    const text = fixtureText(name);
    const spaced = (blank) => text.replace(/(?<=\d) (?=[-\d])/g, blank);
    const variants = {
      ...encodings(text),
      'a string with a mark': `\ufeff${text}`,
      tabs: spaced('\t'),
      'blank lines': `\n${text.replaceAll('\n', '\n\n')}`,
      'blanks around lines': text.replaceAll('\n', ' \t\n  '),
      'no last line end': text.trimEnd(),
    };

    it.each(Object.entries(variants))('reads the same with %s', (_, content) => {
      expect(readMesh(content)).toEqual(readMesh(text));
    });
  },
);

it.each([
  ['', /a\.msh: The file is empty/],
  ['// A square\nPoint(1) = {0, 0, 0};', /a Gmsh geometry/],
  ['version https://git-lfs.github.com/spec/v1\n', /git lfs pull/],
  [Uint8Array.of(0x1f, 0x8b, 8, 0, 1, 2, 3, 4, 5, 6), /compressed archive/],
  ['(0 "Fluent")', /Fluent/],
  ['solid cube\n', /starts with "solid cube"/],
  ['<svg/>', /root is "svg"/],
  [new ArrayBuffer(8), /invalid-input.*Uint8Array/],
])('says what %j is', (content, message) => {
  expect(failure(() => readMesh(content, 'a.msh'))).toMatch(message);
});

describe('parseDecimal', () => {
  const out = new Float64Array(1);
  const parse = (word) => (parseDecimal(Buffer.from(word), 0, out, 0) < 0 ? 'refused' : out[0]);
  const misread = (words) => words.filter((word) => !Object.is(parse(word), Number(word)));

  it('rounds as Number does, at every length and scale', () => {
    const random = seededRandom(1);
    const words = Array.from({ length: 100_000 }, (_, i) => {
      const value = (random() + random() / 2 ** 32 - 0.5) * 10 ** Math.floor(630 * random() - 322);
      return i % 2 ? String(value) : value.toExponential(Math.floor(40 * random()));
    });
    expect(misread(words)).toEqual([]);
  });

  it('rounds ties to even, and their neighbours away from them', () => {
    const random = seededRandom(2);
    const words = Array.from({ length: 10_000 }, () => {
      const odd = 2n ** 53n + 2n * BigInt(Math.floor(random() * 2 ** 32) * 1_000_003) + 1n;
      const halvings = BigInt(Math.floor(40 * random()));
      const tie = odd * 5n ** halvings;
      return [tie - 1n, tie, tie + 1n].map((digits) => `${digits}e-${halvings}`);
    });
    expect(misread(words.flat())).toEqual([]);
  });

  it('knows every spelling, and refuses the rest', () => {
    const edges = ['-0', '0e999', '.5', '5.', '+1E+05', '1e400', '4.9e-324', '1e-0000002', '007'];
    expect(misread(edges)).toEqual([]);
    const others = ['1.5D3', '-nan(ind)', 'NaN', '-inf'];
    expect(others.map(parse)).toEqual([1500, NaN, NaN, -Infinity]);
    for (const word of ['', '.', '-', '1e', '1e+', 'e5', '1,5', '1.2.3', '0x10', '1_0', '--1']) {
      expect(parse(word), word).toBe('refused');
    }
  });
});
