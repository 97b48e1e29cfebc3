import { addressOf } from './kernels.js';
import type { Reconstruction } from './row.js';

/** Fifth-order WENO on equal spacing. The formulas are in assembly/weno.ts. */
export function weno(power: 1 | 2, epsilon: number): Reconstruction {
  return ({ slopes, derivative, kernels }, node, at, step, count) => {
    // The kernel goes up the row, whichever way the flow does.
    const back = step > 0 ? 0 : count - 1;
    const [from, into] = [addressOf(slopes, at - back), addressOf(derivative, node - back)];
    kernels.weno(count, from, step, epsilon, power === 2, into);
  };
}
