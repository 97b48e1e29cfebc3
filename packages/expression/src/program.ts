import { invalidInput } from '@fem/core/parts';
import { constantValue, fold } from './expression.js';
import type { Expression } from './expression.js';
import { operators } from './operators.js';
import type { Operator } from './operators.js';

export type Step =
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'input'; readonly index: number }
  | { readonly kind: 'operation'; readonly operator: Operator; readonly operands: number[] };

/** Straight-line code. Operands and the result are indices of steps; no step is there twice. */
export interface Program {
  readonly steps: readonly Step[];
  readonly result: number;
}

/** Powers up to this become products. Each factor can add a rounding error. */
const HIGHEST_EXPANDED_POWER = 16;

export function literal(value: number): string {
  return Object.is(value, -0) ? '-0' : String(Number(value));
}

class ProgramBuilder {
  readonly steps: Step[] = [];
  private readonly known = new Map<string, number>();

  private intern(key: string, step: Step): number {
    if (!this.known.has(key)) this.known.set(key, this.steps.push(step) - 1);
    return this.known.get(key)!;
  }

  constant(value: number): number {
    return this.intern(literal(value), { kind: 'constant', value });
  }

  input(index: number): number {
    return this.intern(`input ${index}`, { kind: 'input', index });
  }

  operation(operator: Operator, ...operands: number[]): number {
    if (!Object.hasOwn(operators, operator)) {
      throw invalidInput('This is not an expression. Make one with parse().');
    }
    return this.intern(`${operator} ${operands}`, { kind: 'operation', operator, operands });
  }

  /** A power whose exponent is a nonzero multiple of 1/2, by squaring. */
  power(base: number, exponent: number): number {
    if (exponent < 0) return this.operation('/', this.constant(1), this.power(base, -exponent));
    if (exponent === 1) return base;
    if (exponent === 0.5) return this.operation('sqrt', base);
    const part = exponent % 1 || exponent % 2 || exponent / 2;
    const first = this.power(base, part);
    return this.operation('*', first, this.power(base, exponent - part));
  }
}

function inputIndex(name: string, variables: readonly string[]): number {
  const index = variables.indexOf(name);
  if (index >= 0) return index;
  const given = `is not among the variables that it is compiled for (${variables.join(', ')})`;
  throw invalidInput(`The formula uses "${name}", which ${given}.`);
}

function isExpandable(exponent: number): boolean {
  return Number.isInteger(2 * exponent) && Math.abs(exponent) <= HIGHEST_EXPANDED_POWER;
}

export function toProgram(expression: Expression, variables: readonly string[]): Program {
  const builder = new ProgramBuilder();
  const result = fold<number>(expression, (node, operands) => {
    if (node.kind === 'constant') return builder.constant(node.value);
    if (node.kind === 'variable') return builder.input(inputIndex(node.name, variables));
    const exponent = node.operator === '^' && constantValue(node.operands[1]);
    if (exponent && isExpandable(exponent)) return builder.power(operands[0], exponent);
    return builder.operation(node.operator, ...operands);
  });
  return { steps: builder.steps, result };
}
