import type { ReferenceCell } from '@fem/mesh';
import type { Quadrature } from '@fem/spaces';
import { Cell } from './cell.js';
import type { Model } from './model.js';

/** A `Cell` on points of the caller's choice, for a term with a rule of its own. The caller moves it. */
export function cellWithRule(
  model: Model,
  shape: ReferenceCell,
  rule: Quadrature,
  degree?: number,
): Cell {
  return new Cell(model, shape, rule, degree);
}
