// Builders that simplify as algebra does: zero terms vanish, and constant factors move outward.
// With the 1/eps of a layer kept outside, 1/(1 + exp(x/eps)) has a slope that does not overflow.
import { apply, constant, constantValue, isOperation } from './expression.js';
import type { Expression } from './expression.js';

/** An expression as a constant factor and the rest. */
function split(expression: Expression): [number, Expression] {
  if (expression.kind === 'constant') return [expression.value, constant(1)];
  if (expression.kind === 'variable') return [1, expression];
  const [a, b] = expression.operands;
  if (expression.operator === 'negate') return [-1, a];
  return expression.operator === '*' && a.kind === 'constant' ? [a.value, b] : [1, expression];
}

function scale(factor: number, expression: Expression): Expression {
  if (factor === 0) return constant(0);
  return factor === -1 ? apply('negate', expression) : apply('*', constant(factor), expression);
}

/** a + b. */
export function add(a: Expression, b: Expression): Expression {
  if (isOperation(b, 'negate') && constantValue(a) !== 0) return subtract(a, b.operands[0]);
  const [[p, restA], [q, restB]] = [split(a), split(b)];
  return restA === restB ? scale(p + q, restA) : apply('+', a, b);
}

/** a − b. */
export function subtract(a: Expression, b: Expression): Expression {
  return constantValue(a) === 0 ? negate(b) : apply('-', a, b);
}

/** −a. */
export function negate(a: Expression): Expression {
  return multiply(constant(-1), a);
}

function product(operator: '*' | 'times', a: Expression, b: Expression): Expression {
  const [[p, restA], [q, restB]] = [split(a), split(b)];
  const hasOne = restA.kind === 'constant' || restB.kind === 'constant';
  return scale(p * q, apply(hasOne ? '*' : operator, restA, restB));
}

/** a b. If either is the constant zero, so is the product. */
export function multiply(a: Expression, b: Expression): Expression {
  return product('*', a, b);
}

/** a b, but zero where one is zero and the other infinite: sqrt(max(x, 0)) is flat for x < 0. */
export function times(a: Expression, b: Expression): Expression {
  return product('times', a, b);
}

export function divide(a: Expression, b: Expression): Expression {
  const [factor, rest] = split(a);
  return b.kind === 'constant' ? scale(factor / b.value, rest) : scale(factor, apply('/', rest, b));
}

export function power(base: Expression, exponent: number): Expression {
  return apply('^', base, constant(exponent));
}
