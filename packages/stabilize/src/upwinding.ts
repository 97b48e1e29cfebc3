import { checkChoice, checkNonNegative } from '@fem/core';
import { upwindFunctions } from './supg-parameter.js';

/** How far to lean upwind: fully, as far as is nodally exact in 1D, or by a number. */
export type Upwinding = 'upwind' | 'optimal' | number;

export function checkUpwinding(value: Upwinding, name: string): void {
  if (typeof value === 'string') checkChoice(value, ['upwind', 'optimal'], name);
  else checkNonNegative(value, name);
}

/** σ: 1 for `upwind`, coth Pe − 1/Pe for `optimal`, or the number itself; 0 where nothing flows. */
export function upwindShare(upwinding: Upwinding, h: number, speed: number, eps: number): number {
  if (speed === 0) return 0;
  if (upwinding === 'optimal') return upwindFunctions.optimal((speed * h) / (2 * eps));
  return upwinding === 'upwind' ? 1 : upwinding;
}
