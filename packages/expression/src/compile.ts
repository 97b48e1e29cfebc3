// Generated code holds only numbers, numbered names and the fixed text of this file. Nothing that a
// user typed reaches it.
import type { Expression } from './expression.js';
import { interpreter } from './interpret.js';
import { operators } from './operators.js';
import { literal, toProgram } from './program.js';
import type { Program } from './program.js';

/** Takes the values of the variables, in the order in which they were given to `compile`. */
export type PointFunction = (...values: number[]) => number;

/**
 * Writes the values at `count` points to `out`, which may be one of the inputs. There is one input
 * for each variable, and those that the formula does not use are never read.
 */
export type BatchFunction = (
  count: number,
  inputs: readonly Float64Array[],
  out: Float64Array,
) => void;

/** Engines do not optimise longer functions, and their locals could overflow the stack. */
const MOST_GENERATED_STEPS = 10_000;
const INFIX = ['+', '-', '*', '/'];

function usedInputs(program: Program): number[] {
  return program.steps.flatMap((step) => (step.kind === 'input' ? [step.index] : []));
}

/**
 * Makes the function whose source `wrap` builds around the program's statements, or returns
 * undefined if code cannot be generated.
 */
function generate<T>(
  program: Program,
  input: (index: number) => string,
  wrap: (statements: string) => string,
): T | undefined {
  if (program.steps.length > MOST_GENERATED_STEPS) return undefined;
  const called: unknown[] = [];
  const statements = program.steps.map((step) => {
    if (step.kind === 'constant') return literal(step.value);
    if (step.kind === 'input') return input(step.index);
    const operands = step.operands.map((slot) => `s${slot}`);
    if (step.operator === 'negate') return `-${operands[0]}`;
    if (INFIX.includes(step.operator)) return operands.join(` ${step.operator} `);
    const evaluate = operators[step.operator];
    if (!called.includes(evaluate)) called.push(evaluate);
    return `f${called.indexOf(evaluate)}(${operands})`;
  });
  const body = wrap(statements.map((value, slot) => `const s${slot} = ${value};\n`).join(''));
  try {
    return new Function(...called.map((_, i) => `f${i}`), `'use strict'; return ${body}`)(
      ...called,
    );
  } catch (error) {
    // A content security policy refuses with an EvalError, or a TypeError under Trusted Types.
    if (error instanceof SyntaxError) throw error;
    return undefined;
  }
}

/** A fast function of `variables`, which must include all that the expression uses. */
export function compile(expression: Expression, variables: readonly string[]): PointFunction {
  const program = toProgram(expression, variables);
  const input = (index: number) => `v${index}`;
  const generated = generate<PointFunction>(
    program,
    input,
    (statements) =>
      `(${variables.map((_, i) => input(i))}) => { ${statements} return s${program.result}; }`,
  );
  if (generated) return generated;
  const evaluate = interpreter(program);
  return (...values) => evaluate(values);
}

function interpretBatch(program: Program, variableCount: number): BatchFunction {
  const evaluate = interpreter(program);
  const used = usedInputs(program);
  const values = new Float64Array(variableCount);
  return (count, inputs, out) => {
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < used.length; k++) values[used[k]] = inputs[used[k]][i];
      out[i] = evaluate(values);
    }
  };
}

/** Like `compile`, for many points in one call. */
export function compileBatch(expression: Expression, variables: readonly string[]): BatchFunction {
  const program = toProgram(expression, variables);
  const arrays = usedInputs(program).map((index) => `const v${index} = inputs[${index}];`);
  const generated = generate<BatchFunction>(
    program,
    (index) => `v${index}[i]`,
    (statements) => `(count, inputs, out) => {
      ${arrays.join('\n')}
      for (let i = 0; i < count; i++) { ${statements} out[i] = s${program.result}; }
    }`,
  );
  return generated ?? interpretBatch(program, variables.length);
}
