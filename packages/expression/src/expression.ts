import { operators } from './operators.js';
import type { Operator } from './operators.js';

export interface Operation {
  readonly kind: 'operation';
  readonly operator: Operator;
  readonly operands: readonly Expression[];
}

/**
 * A formula as an immutable tree, whose subtrees may be shared. It is plain data. Its layout is
 * internal: make and inspect it with the functions of this package.
 */
export type Expression =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'variable'; readonly name: string }
  | Operation;

/** The expression that is this number. */
export function constant(value: number): Expression {
  return Object.freeze({ kind: 'constant', value });
}

/** The expression that is this variable. */
export function variable(name: string): Expression {
  return Object.freeze({ kind: 'variable', name });
}

/** The value of an expression without variables, otherwise undefined. */
export function constantValue(expression: Expression): number | undefined {
  return expression.kind === 'constant' ? expression.value : undefined;
}

export function isOperation(expression: Expression, operator: Operator): expression is Operation {
  return expression.kind === 'operation' && expression.operator === operator;
}

/** A shorter form that has the same value for all operands, NaN and infinity included. */
function shortcut(operator: Operator, operands: Expression[]): Expression | undefined {
  const [a, b, c] = operands;
  const [first, second] = operands.map(constantValue);
  switch (operator) {
    case '+':
      return first === 0 ? b : second === 0 ? a : undefined;
    case '-':
      return second === 0 ? a : undefined;
    case '*':
      return first === 1 ? b : second === 1 ? a : undefined;
    case '/':
      return second === 1 ? a : undefined;
    case '^':
      return second === 1 ? a : second === 0 ? constant(1) : undefined;
    case 'negate':
      return isOperation(a, 'negate') ? a.operands[0] : undefined;
    case '?':
      return first === undefined ? undefined : Number.isNaN(first) ? a : first !== 0 ? b : c;
  }
}

/** Applies an operator, and folds what is constant. */
export function apply(operator: Operator, ...operands: Expression[]): Expression {
  const values = operands.map(constantValue);
  if (!values.includes(undefined)) {
    return constant(operators[operator](...(values as [number, number, number])));
  }
  return (
    shortcut(operator, operands) ??
    Object.freeze({ kind: 'operation', operator, operands: Object.freeze(operands) })
  );
}

/**
 * Computes a result for each node from those of its operands, once for a shared subtree. It keeps
 * its own stack, because a long sum is a deep tree.
 */
export function fold<T>(root: Expression, visit: (node: Expression, results: T[]) => T): T {
  const results = new Map<Expression, T>();
  const resultOf = (node: Expression) => results.get(node) as T;
  const stack = [root];
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    const operands = node.kind === 'operation' ? node.operands : [];
    const waiting = operands.find((operand) => !results.has(operand));
    if (waiting) {
      stack.push(waiting);
    } else {
      results.set(node, visit(node, operands.map(resultOf)));
      stack.pop();
    }
  }
  return resultOf(root);
}

/** Rebuilds a tree from the leaves up, passing each node through `change`. */
export function rewrite(root: Expression, change: (node: Expression) => Expression): Expression {
  return fold<Expression>(root, (node, operands) => {
    const isSame = node.kind !== 'operation' || operands.every((o, i) => o === node.operands[i]);
    return change(isSame ? node : apply(node.operator, ...operands));
  });
}

/** The expression with `replacement` in place of the variable `name`, and constants folded. */
export function substitute(
  expression: Expression,
  name: string,
  replacement: Expression,
): Expression {
  return rewrite(expression, (node) =>
    node.kind === 'variable' && node.name === name ? replacement : node,
  );
}
