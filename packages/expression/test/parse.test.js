import { FemError } from '@fem/core';
import { seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import * as api from '../src/index.js';
import { evaluate, pick, randomFormula, XY } from './helpers.js';

const { compile, constantValue, ExpressionError, parse } = api;

function errorOf(text, options) {
  try {
    parse(text, options);
  } catch (error) {
    return error;
  }
}

test.each([
  ['1 + x*y', 7],
  ['12/x/y', 2],
  ['10 - x - y', 5],
  ['-x^2', -4],
  ['x^y^x', 512],
  ['x**y**x', 512],
  ['x^-1*y', 1.5],
  ['x^-x^x', 1 / 16],
  ['x - -y + +1', 6],
  ['x + 2 > y', 1],
  ['(x < y) + (x <= 2) + (x >= y) + (x == 2) + (x != 2)', 3],
  ['not x > y', 1],
  ['not x and 0', 0],
  ['x or y and 0', 1],
  ['x > y or 0 ? 5 : 6', 6],
  ['x ? 1 : 0 ? 2 : 3', 1],
  ['x ? y < 0 ? 1 : 2 : 3', 2],
  ['x ? 1 : 2 + 10', 1],
  ['min(y, 5, x) + max(x, 7, y)', 9],
  ['hypot(y, 4) + hypot(x, y, 6)', 12],
  ['mod(-x, y)', 1],
  ['mod(x, -y)', -1],
  ['mod(6, -y) + 1', 1],
  ['.5 + 5. + 1E1 + 25e-2', 15.75],
  ['\ufeff−x\u00a0×\u202fy·2e−1\n', -6 * 0.2],
  ['(x ≤ y) + (x ≥ y) + (x ≠ y) + cos(π)', 1],
])('%s is %d at x = 2, y = 3', (text, value) => {
  expect(evaluate(text, 2, 3)).toBe(value);
  expect(constantValue(parse(text, { variables: [], constants: { x: 2, y: 3 } }))).toBe(value);
});

test.each([
  ['2x', 1, '"2*x"'],
  ['2 x', 2, '"2*x"'],
  ['x(1 - x)', 1, '"x*("'],
  ['2π', 1, '"2*π"'],
  ['xy', 0, '"x*y"'],
  ['sinx', 0, '"sin(x)"'],
  ['0,5*x', 1, 'write a point'],
  ['sin(0,5)', 0, 'write a point'],
  ['1e- 3', 1, 'malformed'],
  ['1.2.3', 3, 'malformed'],
  ['1d-3', 1, 'malformed'],
  ['1e999', 0, 'largest'],
  ['x = 1', 2, '"=="'],
  ['x =< 1', 2, '<='],
  ['x <> 1', 3, '"!="'],
  ['x > 0 && y > 0', 6, '"and"'],
  ['x AND y', 2, 'small letters'],
  ['x || y', 2, '"or"'],
  ['ln(x)', 0, 'log(a)'],
  ['pow(x, 2)', 0, 'a^b'],
  ['e^x', 0, 'exp(a)'],
  ['x²', 1, 'x^2'],
  ['Math.sin(x)', 0, 'no prefix'],
  ['1 + Sin(x)', 4, 'Did you mean "sin"'],
  ['sqr7(x)', 0, 'Did you mean "sqrt"'],
  ['epz*x', 0, 'Did you mean "eps"'],
  ['1 + u', 4, 'cannot depend on "u"'],
  ['sin x', 0, 'brackets must follow'],
  ['2*(x + (1)', 2, 'never closed'],
  ['x + 1)', 5, 'no "("'],
  ['atan2(x)', 0, 'two arguments, but has 1'],
  ['min()', 0, 'two or more'],
  ['hypot(1, 2, 3, 4)', 0, 'two or three'],
  ['0 < x < 1', 6, '"and"'],
  ['x > 0 ? 1', 6, 'no ":"'],
  ['x +', 3, 'missing after "+"'],
  ['* x', 0, 'missing before "*"'],
  [' ', 1, 'empty'],
])('%s is refused at %d', (text, position, advice) => {
  const error = errorOf(text, { constants: { eps: 1 } });
  expect(error).toBeInstanceOf(ExpressionError);
  expect(error).toBeInstanceOf(FemError);
  expect(error).toMatchObject({ code: 'invalid-expression', position });
  expect(error.message).toContain(`"${text}"`);
  expect(error.message).toContain(advice);
});

test.each(['x, y', '(1, 2)', '0.5,1', '1,0.5', 'sin(max(0,1), x)', 'sin(x, 1,5)'])(
  'the comma in %s is not taken for a decimal one',
  (text) => expect(errorOf(text).message).not.toContain('decimal'),
);

test('a misspelt option is refused', () => {
  expect(errorOf('1', { constant: { k: 1 } }).message).toContain('Did you mean "constants"');
});

describe('names', () => {
  test.each(['constructor', '__proto__', 'toString', 'ε', 'Größe_2', 's0', 'f0', 'inputs'])(
    '%s is ordinary',
    (name) => {
      expect(errorOf(name)).toBeInstanceOf(ExpressionError);
      expect(errorOf(`${name}(1)`)).toBeInstanceOf(ExpressionError);
      expect(constantValue(parse(`2*${name}`, { constants: { [name]: 4 } }))).toBe(8);
      expect(constantValue(parse(name, { constants: new Map([[name, 4]]) }))).toBe(4);
      expect(compile(parse(`2*${name}`, { variables: [name] }), [name])(4)).toBe(8);
      expect([api.isValidName(name), api.isReservedName(name)]).toEqual([true, false]);
    },
  );

  test('reserved and malformed names are told apart', () => {
    expect(['x', 'u', 'pi', 'π', 'erf', 'not'].every(api.isReservedName)).toBe(true);
    expect(['', '2a', 'a b', 'a-b', 'a²', 'a\n'].some(api.isValidName)).toBe(false);
  });

  test.each([{ pi: 3 }, { x: 1 }, { k: '1' }])('the constants %j are refused', (constants) => {
    expect(errorOf('1', { constants }).code).toBe('invalid-input');
  });
});

describe('limits', () => {
  test('a long sum passes through everything', () => {
    const sum = parse(Array(20_000).fill('x*y').join('+'));
    expect(compile(sum, ['x', 'y'])(2, 3)).toBe(120_000);
    expect(compile(api.differentiate(sum, 'x'), ['x', 'y'])(2, 3)).toBe(60_000);
    expect(api.polynomialDegree(api.substitute(sum, 'y', parse('x^2')), ['x'])).toBe(3);
  });

  test('a long list of cases is not nesting', () => {
    const cases = Array.from({ length: 1000 }, (_, i) => `x < ${i} ? ${i} : `).join('');
    expect(evaluate(`${cases}0`, 700.5)).toBe(701);
  });

  test.each(['(', '-', 'x^', 'sin(', 'not ', 'x?'])('deep nesting of %s is refused', (part) => {
    expect(errorOf(`${part.repeat(20_000)}x`).message).toContain('200 deep');
  });

  test('nesting up to the limit works, and length past it does not', () => {
    expect(evaluate(`${'abs('.repeat(200)}x${')'.repeat(200)}`, -1)).toBe(1);
    expect(errorOf('1+'.repeat(60_000)).message).toMatch(/^.{0,200}100000 characters/);
  });
});

test('mutated formulas compile or give a short, clean error', () => {
  const random = seededRandom(1);
  const alphabet = [...'()+-*/^?:,.<>=!&|e019 xyπ−"`$\\\n\0😀', '\ud800', '', 'not ', 'min'];
  let refused = 0;
  for (let run = 0; run < 5000; run++) {
    let text = randomFormula(random, 2);
    for (let edits = 1 + (run % 3); edits > 0; edits--) {
      const at = Math.floor(random() * text.length);
      text = text.slice(0, at) + pick(random, alphabet) + text.slice(at + pick(random, [0, 1, 2]));
    }
    const error = errorOf(text, { variables: XY });
    if (error) {
      refused++;
      expect(error, text).toBeInstanceOf(ExpressionError);
      expect(error.message).toMatch(/^\P{Cc}{30,500}$/u);
      expect(error.position).toBeLessThanOrEqual(text.length);
    } else {
      expect(evaluate(text, 0.3, 0.4)).toBeTypeOf('number');
    }
  }
  expect(refused).toBeGreaterThan(2500);
  expect(refused).toBeLessThan(4950);
});
