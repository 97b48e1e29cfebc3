import { expect, test } from 'vitest';
import { plotLines, sideBySide, toAnimatedPng } from '../src/index.js';
import { textStrokes } from '../src/render/font.js';
import { elements, picture, texts } from './helpers.js';

const line = (options, name) =>
  plotLines([{ name, x: [0, 1], y: [0, 1] }], { width: 320, ...options });
const strokes = (text) =>
  textStrokes({ text, x: 0, y: 0, size: 10, anchor: 'start' }).points.join();

test('text stays text in SVG', () => {
  const text = `</text><script>"a" & 'b' ]]>`;
  const figure = line({ title: text, xLabel: 'a\0b\x1b\ud800\uffff\nc' }, text);
  expect(texts(figure).filter((found) => found === text)).toHaveLength(2);
  expect(texts(figure)).toContain('ab c');
  expect(elements(figure, 'script')).toEqual([]);
});

test('long text is cut to fit the page', () => {
  const long = 'wide '.repeat(10_000);
  const figure = line({ title: long, xLabel: long, yLabel: long }, long);
  expect(texts(figure).filter((text) => text.endsWith('…'))).toHaveLength(4);
  const { pixel, width, height } = picture(figure);
  for (let row = 0; row < height; row++) {
    expect([pixel(0, row), pixel(width - 1, row)]).toEqual(['#ffffff', '#ffffff']);
  }
});

test('every character of the font has its own shape, and accents fold', () => {
  const ascii = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
  const characters = [...ascii, ...'−×²ε中'];
  expect(new Set(characters.map(strokes)).size).toBe(characters.length);
  expect(strokes('Péclet Ørsted µm')).toBe(strokes('Peclet Orsted μm'));
});

test('text in PNG has solid strokes with soft edges', () => {
  const { data, width } = picture(line({ title: 'Sog', width: 1280 }));
  const greys = new Set(data.subarray(0, 4 * width * 75));
  expect(greys.has(0x1a)).toBe(true);
  expect(greys.size).toBeGreaterThan(100);
});

test('sideBySide keeps each figure pixel for pixel', () => {
  const [a, b] = [line({ title: 'a' }), line({ width: 250 })];
  const whole = picture(sideBySide([sideBySide([a, b]), b], { columns: 1 }));
  expect([whole.width, whole.height]).toEqual([640, a.height + b.height]);
  for (const [figure, left, top] of [
    [a, 0, 0],
    [b, 320, 0],
    [b, 0, a.height],
  ]) {
    const { data, width } = picture(figure);
    const at = (i) =>
      4 * ((top + Math.floor(i / 4 / width)) * whole.width + left) + (i % (4 * width));
    // An offset can tip the rounding of a channel.
    expect(data.every((value, i) => Math.abs(value - whole.data[at(i)]) <= 1)).toBe(true);
  }
  expect(() => sideBySide([])).toThrow(/at least one/);
  expect(() => sideBySide([a], { columns: 0 })).toThrow(/"columns"/);
});

test.each([
  [() => plotLines([{ label: 'u', x: [0], y: [0] }]), /Unknown key "label" in series 0/],
  [() => plotLines([{ y: [0] }]), /needs the lists "x" and "y"/],
  [() => plotLines([{ x: [0, 1], y: [0, 1], labels: ['a'] }]), /2 values of x and 1 of labels/],
  [() => [...toAnimatedPng([line()], 1, 0.5)], /frames a second must be a whole number/],
  [() => [...toAnimatedPng([line({ width: 200 }), line()], 2)], /Figure 2 .* 320 pixels wide/],
])('what cannot be drawn as asked is refused (%#)', (attempt, message) => {
  expect(attempt).toThrow(message);
});
