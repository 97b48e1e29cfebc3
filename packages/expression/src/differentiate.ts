import { add, divide, multiply, negate, power, subtract, times } from './algebra.js';
import { apply, constant, constantValue, fold, isOperation, rewrite } from './expression.js';
import type { Expression, Operation } from './expression.js';

const isZero = (expression: Expression) => constantValue(expression) === 0;
const sumOfSquares = (terms: readonly Expression[]) => terms.map((a) => power(a, 2)).reduce(add);
const arcsineSlope = (a: Expression) => power(subtract(constant(1), power(a, 2)), -0.5);
const erfSlope = (a: Expression) =>
  multiply(constant(2 / Math.sqrt(Math.PI)), apply('exp', negate(power(a, 2))));

/** The derivative of an operation, given those of its operands. */
function chainRule(node: Operation, slopes: Expression[]): Expression {
  const [a, b] = node.operands;
  const [da, db, dc] = slopes;
  switch (node.operator) {
    case '+':
      return add(da, db);
    case '-':
      return subtract(da, db);
    case 'negate':
      return negate(da);
    case '*':
    case 'times':
      return add(times(da, b), times(a, db));
    case '/':
      return divide(subtract(da, times(node, db)), b);
    case '^': {
      const byBase = times(b, apply('^', a, subtract(b, constant(1))));
      const byExponent = isZero(db) ? db : times(times(node, apply('log', a)), db);
      return isZero(da) ? byExponent : add(times(byBase, da), byExponent);
    }
    case '?':
      return isZero(db) && isZero(dc) ? db : apply('?', a, db, dc);
    case 'min':
      return apply('?', apply('<=', a, b), da, db);
    case 'max':
      return apply('?', apply('>=', a, b), da, db);
    case 'abs':
      return times(apply('sign', a), da);
    case 'sqrt':
      return times(multiply(constant(0.5), power(a, -0.5)), da);
    case 'exp':
      return times(node, da);
    case 'log':
      return divide(da, a);
    case 'log10':
      return multiply(constant(Math.LOG10E), divide(da, a));
    case 'sin':
      return times(apply('cos', a), da);
    case 'cos':
      return negate(times(apply('sin', a), da));
    case 'tan':
      return times(add(constant(1), power(node, 2)), da);
    case 'asin':
      return times(arcsineSlope(a), da);
    case 'acos':
      return negate(times(arcsineSlope(a), da));
    case 'atan':
      return divide(da, add(constant(1), power(a, 2)));
    case 'atan2':
      return divide(subtract(times(b, da), times(a, db)), sumOfSquares([a, b]));
    case 'sinh':
      return times(apply('cosh', a), da);
    case 'cosh':
      return times(apply('sinh', a), da);
    case 'tanh':
      // 1 - tanh^2 would cancel to nothing in the tails.
      return times(power(apply('cosh', a), -2), da);
    case 'erf':
      return times(erfSlope(a), da);
    case 'erfc':
      return negate(times(erfSlope(a), da));
    case 'mod':
      return subtract(da, times(apply('floor', apply('/', a, b)), db));
    case 'hypot': {
      const terms = node.operands.map((operand, i) => times(operand, slopes[i]));
      return times(terms.reduce(add), power(node, -1));
    }
    case 'sign':
    case 'floor':
    case 'ceil':
    case '<':
    case '<=':
    case '>':
    case '>=':
    case '==':
    case '!=':
    case 'and':
    case 'or':
    case 'not':
      return constant(0);
  }
}

/** An even power of abs, sqrt or hypot is smooth at zero although its base is not: drop the root. */
function withoutRoot(node: Expression): Expression {
  if (!isOperation(node, '^')) return node;
  const [base, exponent] = node.operands;
  const half = (constantValue(exponent) ?? NaN) / 2;
  if (!Number.isInteger(half) || base.kind !== 'operation') return node;
  if (base.operator === 'sqrt') return power(base.operands[0], half);
  const isNorm = base.operator === 'abs' || base.operator === 'hypot';
  return isNorm ? power(sumOfSquares(base.operands), half) : node;
}

/**
 * The exact partial derivative. Steps and comparisons count as flat, and `?:`, `min` and `max` have
 * the derivative of the branch that they take.
 */
export function differentiate(expression: Expression, variable: string): Expression {
  return fold<Expression>(rewrite(expression, withoutRoot), (node, slopes) => {
    if (node.kind === 'operation' && !slopes.every(isZero)) return chainRule(node, slopes);
    return constant(node.kind === 'variable' && node.name === variable ? 1 : 0);
  });
}
