import { execFileSync } from 'node:child_process';
import { pythonWith, seededRandom } from '@fem/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { compile, compileBatch, constantValue, parse, variable } from '../src/index.js';
import { toProgram } from '../src/program.js';
import { evaluate, randomFormula, XY } from './helpers.js';

afterEach(() => vi.unstubAllGlobals());

/** Values at the points, one by one and as a batch. The unused z has no array. */
function run(expression, x, y) {
  const variables = ['z', 'y', 'x'];
  const f = compile(expression, variables);
  const batch = new Float64Array(x.length + 1).fill(7);
  compileBatch(expression, variables)(x.length, [undefined, y, x], batch);
  const single = Array.from(x, (_, i) => f(NaN, y[i], x[i]));
  expect([...batch]).toEqual([...single, 7]);
  return single;
}

test('generated code, the interpreter and constant folding agree', () => {
  const random = seededRandom(3);
  const forbidden = vi.fn(function () {
    throw new EvalError('Refused by the content security policy');
  });
  for (let k = 0; k < 300; k++) {
    const text = randomFormula(random, 3);
    const [x, y] = XY.map(() => Float64Array.from({ length: 4 }, () => 2 * random() - 1));
    const generated = run(parse(text), x, y);
    const folded = constantValue(parse(text, { variables: [], constants: { x: x[0], y: y[0] } }));
    expect(Math.abs(folded - generated[0]), text).toBeLessThan(1e-12 * (1 + Math.abs(folded)));
    vi.stubGlobal('Function', forbidden);
    const interpreted = run(parse(text), x, y);
    vi.unstubAllGlobals();
    expect(interpreted, text).toEqual(generated);
  }
  expect(forbidden).toHaveBeenCalledTimes(600);
});

test('names never reach the generated code', () => {
  const spy = vi.fn(Function);
  vi.stubGlobal('Function', spy);
  const name = 'a) => { throw 1; } //';
  expect(compile(variable(name), [name])(5)).toBe(5);
  expect(spy.mock.calls.join()).toMatch(/return/);
  expect(spy.mock.calls.join()).not.toMatch(/throw/);
});

test('a variable without an input is an error', () => {
  expect(() => compile(parse('x + t'), XY)).toThrow(/uses "t"/);
});

test('equal subexpressions are computed once, and small powers as products', () => {
  const { steps } = toProgram(parse('sin(x + y)^4 + sin(x + y)^2'), XY);
  expect(steps.flatMap((step) => step.operator ?? [])).toEqual(['+', 'sin', '*', '*', '+']);
  for (let p = -18; p <= 18; p += 0.25) {
    expect(evaluate(`x^${p}`, 1.3) / 1.3 ** p).toBeCloseTo(1, 14);
  }
});

test.each(['x < 1', '1 != x', 'x == x', 'not x', '0 and x', '1 or x', 'x ? 1 : 1', 'max(x, 1)'])(
  '%s passes NaN on',
  (text) => expect(evaluate(text, NaN)).toBeNaN(),
);

test('hypot neither overflows nor underflows', () => {
  for (const scale of [1e-200, 1e200]) {
    expect(evaluate('hypot(x, y)', 3 * scale, 4 * scale) / scale).toBeCloseTo(5, 14);
  }
});

test('erf and erfc have their limits', () => {
  const at = (name) => [-Infinity, 0, Infinity, NaN].map((x) => evaluate(`${name}(x)`, x));
  expect(at('erf')).toEqual([-1, 0, 1, NaN]);
  expect(at('erfc')).toEqual([2, 1, 0, NaN]);
});

const python = pythonWith('math');
test.skipIf(!python).each(['erf', 'erfc'])('%s agrees with the C library', (name) => {
  const points = [1e-300, 1e-9, ...Array.from({ length: 3200 }, (_, i) => (i - 600.3) / 100)];
  const script = `import json, math, sys; print([math.${name}(x) for x in json.load(sys.stdin)])`;
  const exact = JSON.parse(execFileSync(python, ['-c', script], { input: JSON.stringify(points) }));
  const f = compile(parse(`${name}(x)`), ['x']);
  expect(Math.max(...points.map((x, i) => Math.abs(f(x) / exact[i] - 1)))).toBeLessThan(2e-15);
});
