import { seededRandom } from '@fem/testing';
import { expect, test } from 'vitest';
import * as api from '../src/index.js';
import { toProgram } from '../src/program.js';
import { randomFormula, XY } from './helpers.js';

const { compile, constantValue, differentiate, parse } = api;
const derivative = (text, by) => [...by].reduce(differentiate, parse(text));

test('first to third derivatives of random formulas agree with differences', () => {
  const random = seededRandom(2);
  let compared = 0;
  for (let run = 0; run < 400; run++) {
    const text = randomFormula(random, 3);
    const [x, y] = [2 * random() - 1, 2 * random() - 1];
    let expression = parse(text);
    for (const name of 'xyx') {
      const f = compile(expression, XY);
      const along = (h) => (name === 'x' ? f(x + h, y) : f(x, y + h));
      const central = (h) => (along(h) - along(-h)) / (2 * h);
      expression = differentiate(expression, name);
      const [fine, coarse] = [central(1e-5), central(2e-5)];
      const size = 1 + Math.abs(fine) + Math.abs(along(0));
      // Differences that disagree with each other straddle a kink.
      if (Math.abs(fine - coarse) > 1e-6 * size) continue;
      expect(Math.abs(compile(expression, XY)(x, y) - fine), text).toBeLessThan(1e-6 * size);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(1180);
});

test.each([
  ['x^2', 'x', 0, 0],
  ['x^2', 'x', -3, -6],
  ['x^2', 'xxx', 0, 0],
  ['x^0', 'x', 0, 0],
  ['x^(y + 2)', 'x', -3, -6],
  ['x^y', 'x', 0, 0],
  ['x^(y + 2)', 'y', 0, 0],
  ['x > 0 ? sqrt(x) : 2*x', 'x', -1, 2],
  ['x > 0 ? x*log(x) : 0', 'xx', 0, 0],
  ['max(1, sqrt(x))', 'x', 0, 0],
  ['min(-1, -sqrt(x))', 'xx', 0, 0],
  ['sqrt(max(x, 0))', 'x', -1, 0],
  ['max(0, x)^0.3', 'xx', -1, 0],
  ['x*sqrt(abs(x))', 'x', 0, 0],
  ['(x^2 + y^2)^1.5', 'xx', 0, 0],
  ['x + sqrt(y)', 'x', 0, 1],
  ['hypot(x, y, 2)', 'xx', 0, 0.5],
  ['hypot(x, y)^2 + abs(x)^2 + sqrt(x^2 + y^2)^2', 'xx', 0, 6],
  ['tanh(x/1e-8)', 'xxx', 1, 0],
  ['1/(1 + exp(x/1e-8))', 'xx', 1, 0],
  ['1/(1 + exp(x/1e-8))', 'x', 705e-8, 0],
  ['exp(x)/(1 + exp(x))', 'xx', 400, 0],
])('%s by %s at x = %d, y = 0 is %d', (text, by, x, expected) => {
  expect(compile(derivative(text, by), XY)(x, 0)).toBeCloseTo(expected, 14);
});

test('derivatives are simplified and stay small', () => {
  expect(constantValue(derivative('3*x^2*y + sin(y)', 'xxy'))).toBe(6);
  expect(api.dependsOn(derivative('x*y + exp(y)', 'x'), 'x')).toBe(false);
  const nested = `${'sin(y*'.repeat(30)}x${')'.repeat(30)}`;
  expect(toProgram(derivative(nested, 'xxx'), XY).steps.length).toBeLessThan(30 * 40);
});

test('the builders derive a manufactured source', () => {
  const { add, constant, multiply, negate, substitute, subtract, variable } = api;
  const exact = parse('x^3*y');
  const flux = multiply(substitute(parse('1 + u', { variables: ['u'] }), 'u', exact), exact);
  const source = subtract(add(negate(differentiate(flux, 'x')), variable('y')), constant(1));
  expect(compile(source, XY)(2, 3)).toBe(-(3 * 4 * 3 + 6 * 32 * 9) + 3 - 1);
  expect(constantValue(substitute(parse('x + 1'), 'x', constant(2)))).toBe(3);
  expect(Object.isFrozen(source) && Object.isFrozen(source.operands)).toBe(true);
});

test.each([
  ['sin(t)', 0],
  ['-x/2 + exp(t)*y', 1],
  ['(x*y + 1)^3', 6],
  ['t > 1 ? x : y^2', 2],
  ['x > 1 ? 1 : 2', Infinity],
  ['1/x', Infinity],
  ['x^-2', Infinity],
  ['x^1.5', Infinity],
  ['2^x', Infinity],
  ['abs(x)', Infinity],
])('%s has degree %d in x and y', (text, degree) => {
  expect(api.polynomialDegree(parse(text), XY)).toBe(degree);
});
