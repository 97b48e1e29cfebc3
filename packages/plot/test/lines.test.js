import { seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import { plotLines, toSvg } from '../src/index.js';
import { ticksOf } from '../src/layout/axis.js';
import { elements, reader, texts, WHITE } from './helpers.js';

const [BLUE, ORANGE] = ['#1f77b4', '#ff7f0e'];

test('curves pass through their points, NaN makes a gap, and a lone point is a dot', () => {
  const x = [0, 1, 2, 3, 4];
  const figure = plotLines([
    { name: 'first', x, y: [0, 1, NaN, 3.3, NaN] },
    { name: 'second', x, y: [4, 4, 4, 4, 2] },
  ]);
  const { at } = reader(figure);
  expect([at(0.3, 0.3), at(1.7, 1.8), at(3, 3.3), at(3.5, 3)]).toEqual([BLUE, WHITE, BLUE, ORANGE]);
  expect(texts(figure).slice(-2)).toEqual(['first', 'second']);
});

test('a power law is straight on logarithmic axes, which say what they leave out', () => {
  const x = [0, 1e-6, 1e-3, 1];
  const figure = plotLines([{ x, y: x.map((h) => h * h) }], { logX: true, logY: true });
  const path = elements(figure, 'path').find(({ attributes }) => attributes.stroke === BLUE);
  const [x0, y0, x1, y1, x2, y2] = path.attributes.d.match(/[\d.]+/g).map(Number);
  expect([x1, y1]).toEqual([(x0 + x2) / 2, (y0 + y2) / 2]);
  expect(texts(figure)).toEqual(
    expect.arrayContaining(['10⁻¹²', '1 point at or below zero left out']),
  );
});

test('a long series is thinned without losing a spike', () => {
  const x = Float64Array.from({ length: 500_000 }, (_, i) => i / 500_000);
  const figure = plotLines([{ x, y: x.map((_, i) => (i === 123_456 ? 1 : 0)) }]);
  expect(reader(figure).at(x[123_456], 0.9)).toBe(BLUE);
  expect(toSvg(figure).length).toBeLessThan(100_000);
});

test.each([[[]], [[NaN]], [[5]], [[-1e300, 1e300]], [[5e-324, 1e-323]]])(
  'the series %j has finite axes',
  (y) => {
    for (const logY of [false, true]) {
      const svg = toSvg(plotLines([{ x: y.map((_, i) => i), y }], { logY, bounds: [0, Infinity] }));
      expect(svg).not.toMatch(/NaN|Infinity|undefined/);
    }
  },
);

test('tick labels are distinct and say where the ticks are, on any range', () => {
  const random = seededRandom(5);
  const read = (label) => Number(label.normalize('NFKC').replace('×10', 'e').replaceAll('−', '-'));
  for (let run = 0; run < 1000; run++) {
    const lower = (random() - 0.5) * 10 ** (60 * random() - 30);
    const span = Math.abs(lower) * 10 ** (12 * random() - 10);
    const axis = { values: [lower, lower + span], places: [0, 20 + 500 * random()] };
    const ticks = ticksOf(axis, run % 2 === 0);
    expect(new Set(ticks.map(({ label }) => label)).size).toBe(Math.max(2, ticks.length));
    for (const { value, label } of ticks) {
      expect(Math.abs(read(label) - value), label).toBeLessThan(0.01 * span);
    }
  }
});

test('missing and ragged series are refused', () => {
  expect(() => plotLines([])).toThrow(/at least one/);
  expect(() => plotLines([{ name: 'a', x: [1, 2], y: [1] }])).toThrow(/"a" has 2 values of x/);
});
