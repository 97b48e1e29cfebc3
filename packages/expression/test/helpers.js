import { compile, parse } from '../src/index.js';

export const XY = ['x', 'y'];

export const evaluate = (text, x, y) => compile(parse(text), XY)(x, y);

export const pick = (random, list) => list[Math.floor(random() * list.length)];

/** Each is finite for all finite operands, which stand as A, B and C. */
const SMOOTH = [
  ...['A + B', 'A - B', 'A*B', 'A/(2 + B^2)', '-A', 'A^2', 'A^3', '(1 + A^2)^sin(B)'],
  ...['(1 + A^2)^-1.5', '2^sin(A)', 'sqrt(1 + A^2)', 'exp(sin(A))', 'log(2 + A^2)', 'cos(A)'],
  ...['log10(2 + A^2)', 'tan(sin(A))', 'asin(sin(A)/2)', 'acos(sin(A)/2)', 'atan(A)', 'tanh(A)'],
  ...['atan2(A, 1 + B^2)', 'sinh(cos(A))', 'cosh(sin(A))', 'erf(A)', 'erfc(A)', 'hypot(A, 1, B)'],
];
const PIECEWISE = [
  ...['abs(A)', 'sign(A)', 'floor(A)', 'ceil(A)', 'min(A, B, C)', 'max(A, B)', 'mod(A, 1 + B^2)'],
  ...['A < B ? C : A', 'A >= 0 and not B > 1 or C <= 0', 'abs(A)^2', 'hypot(A, B)^4'],
];

export function randomFormula(random, depth) {
  if (depth === 0) return pick(random, ['x', 'y', 'x', 'y', (0.1 + random()).toFixed(3)]);
  return pick(random, random() < 0.75 ? SMOOTH : PIECEWISE).replace(
    /[ABC]/g,
    () => `(${randomFormula(random, depth - 1)})`,
  );
}
