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
