import { constantValue, fold } from './expression.js';
import type { Expression, Operation } from './expression.js';

/** Whether the variable `name` occurs in the expression. */
export function dependsOn(expression: Expression, name: string): boolean {
  return fold<boolean>(expression, (node, found) =>
    node.kind === 'variable' ? node.name === name : found.includes(true),
  );
}

function operationDegree(node: Operation, [a, b, c]: number[]): number {
  switch (node.operator) {
    case 'negate':
      return a;
    case '+':
    case '-':
      return Math.max(a, b);
    case '*':
    case 'times':
      return a + b;
    case '/':
      return b === 0 ? a : Infinity;
    case '^': {
      const exponent = constantValue(node.operands[1]) ?? NaN;
      return Number.isInteger(exponent) && exponent > 0 ? a * exponent : Infinity;
    }
    case '?':
      return a === 0 ? Math.max(b, c) : Infinity;
    default:
      return Infinity;
  }
}

/**
 * The total degree in `variables`, or Infinity if the expression is not a polynomial in them. Other
 * variables count as coefficients. Terms that cancel still count, so this is an upper bound.
 */
export function polynomialDegree(expression: Expression, variables: readonly string[]): number {
  return fold<number>(expression, (node, degrees) => {
    if (node.kind === 'operation' && degrees.some((degree) => degree > 0)) {
      return operationDegree(node, degrees);
    }
    return node.kind === 'variable' && variables.includes(node.name) ? 1 : 0;
  });
}

/** Operators whose value is never negative, and those for which that follows from their operands. */
const POSITIVE = 'abs sqrt exp cosh erfc hypot acos < <= > >= == != and or not'.split(' ');
const KEEPING_SIGN = '+ * / times min sign floor ceil sinh tanh atan asin erf'.split(' ');

/** True if the form of the expression shows that it is never negative where `variables` are not. */
export function isNeverNegative(expression: Expression, variables: readonly string[]): boolean {
  return fold<boolean>(expression, (node, known) => {
    if (node.kind === 'constant') return node.value >= 0;
    if (node.kind === 'variable') return variables.includes(node.name);
    const { operator, operands } = node;
    if (operator === '^') return known[0] || (constantValue(operands[1]) ?? NaN) % 2 === 0;
    if (operator === 'max') return known.includes(true);
    if (operator === '?') return known[1] && known[2];
    return (
      POSITIVE.includes(operator) || (KEEPING_SIGN.includes(operator) && !known.includes(false))
    );
  });
}
