import { operators } from './operators.js';
import type { Program } from './program.js';

/** Evaluates a program without generating code. It reads only the values that the program uses. */
export function interpreter({ steps, result }: Program): (values: ArrayLike<number>) => number {
  const slots = new Float64Array(steps.length);
  return (values) => {
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i];
      if (step.kind === 'operation') {
        const at = step.operands;
        slots[i] = operators[step.operator](slots[at[0]], slots[at[1] ?? 0], slots[at[2] ?? 0]);
      } else {
        slots[i] = step.kind === 'input' ? values[step.index] : step.value;
      }
    }
    return slots[result];
  };
}
