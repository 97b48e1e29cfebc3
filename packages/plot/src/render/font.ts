import type { TextItem } from '../figure.js';
import { GLYPHS, MISSING_GLYPH } from './glyphs.js';

/** In the units of the glyphs. With these, text is about as wide as in Helvetica. */
const EM = 20.4;
const PEN = 1.5;
const GAP = 3.7;
const SPACE = 5.4;
const DIGIT_WIDTH = 7.4;
const CURVE_STEPS = 24;

export const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻';
/** Letters that lean away from their neighbours need less room. */
const OPEN_SIDED = 'ATVWXYfjtvwxy/';
const LOOKALIKES: Record<string, string> = {
  ...{ '–': '−', '—': '−', '‘': "'", '’': "'", '“': '"', '”': '"' },
  ...{ ø: 'o', Ø: 'O', ł: 'l', Ł: 'L', đ: 'd', æ: 'ae', Æ: 'AE', œ: 'oe' },
};

/** Text on one line, without control characters or others that XML cannot hold. */
export function printable(text: string): string {
  return text.replace(/[^\S ]+/g, ' ').replace(/[\p{Cc}\p{Cf}\p{Cs}\ufffe\uffff]/gu, '');
}

function curvePoint(numbers: number[], from: number[], t: number): number[] {
  if (numbers.length === 4) {
    const along = (k: number) =>
      (1 - t) ** 2 * from[k] + 2 * t * (1 - t) * numbers[k] + t ** 2 * numbers[k + 2];
    return [along(0), along(1)];
  }
  const [x, y, radiusX, radiusY, start, end] = numbers;
  const angle = ((start + t * (end - start)) * Math.PI) / 180;
  return [x + radiusX * Math.cos(angle), y + radiusY * Math.sin(angle)];
}

/** The points of a glyph's description, with NaN where the pen lifts. */
function trace(description: string): number[][] {
  const points: number[][] = [];
  for (const stroke of description.split('|')) {
    for (const word of stroke.split(' ')) {
      const numbers = word.split(',').map(Number);
      const from = points[points.length - 1];
      if (numbers.length === 2) points.push(numbers);
      for (let i = 0; numbers.length > 2 && i <= CURVE_STEPS; i++) {
        points.push(curvePoint(numbers, from, i / CURVE_STEPS));
      }
    }
    points.push([NaN, NaN]);
  }
  return points;
}

interface Glyph {
  readonly points: number[][];
  readonly advance: number;
}

function glyphOf(character: string): Glyph {
  if (character === ' ') return { points: [], advance: SPACE };
  if (SUPERSCRIPTS.includes(character)) {
    const { points, advance } = glyphOf('0123456789−'[SUPERSCRIPTS.indexOf(character)]);
    return { points: points.map(([x, y]) => [0.66 * x, 7 + 0.66 * y]), advance: 0.68 * advance };
  }
  const points = trace(GLYPHS[character] ?? MISSING_GLYPH);
  const width = /\d/.test(character) ? DIGIT_WIDTH : Math.max(...points.map(([x]) => x || 0));
  const gap = OPEN_SIDED.includes(character) ? 0.65 * GAP : width < 1 ? 1.15 * GAP : GAP;
  return { points: points.map(([x, y]) => [x + gap / 2, y]), advance: width + gap };
}

/** The glyphs of a text, with accents dropped and variants folded to their base letter. */
function glyphsOf(text: string): Glyph[] {
  return [...text].flatMap((character) => {
    if (SUPERSCRIPTS.includes(character)) return glyphOf(character);
    const base = character.normalize('NFKD').replace(/\p{M}/gu, '');
    return [...(LOOKALIKES[base] ?? base)].map(glyphOf);
  });
}

export function textWidth(text: string, size: number): number {
  return (glyphsOf(text).reduce((sum, glyph) => sum + glyph.advance, 0) * size) / EM;
}

/** The pen strokes that write a text. */
export function textStrokes(item: TextItem): { points: number[]; width: number } {
  const unit = item.size / EM;
  const points: number[] = [];
  let cursor = -textWidth(item.text, item.size) * { start: 0, middle: 0.5, end: 1 }[item.anchor];
  for (const glyph of glyphsOf(item.text)) {
    for (const [x, y] of glyph.points) {
      const [along, up] = [cursor + x * unit, (y + PEN / 2) * unit];
      if (item.upward) points.push(item.x - up, item.y - along);
      else points.push(item.x + along, item.y - up);
    }
    cursor += glyph.advance * unit;
  }
  return { points, width: PEN * unit };
}
