import type { FiniteElement } from './element.js';

/**
 * An element's basis at some reference points. With n functions, entry q * n + i belongs to
 * function i at point q. Derivatives are padded with zeros to three dimensions.
 */
export interface Tabulation {
  readonly values: Float64Array;
  /** Three numbers an entry. */
  readonly gradients: Float64Array;
  /** Six numbers an entry, in the order xx, yy, zz, xy, xz, yz. */
  readonly hessians: Float64Array;
}

/** How a symmetric 3 × 3 tensor is stored: xx, yy, zz, xy, xz, yz. */
export const SYMMETRIC_PAIRS: readonly (readonly [number, number])[] = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
];

/** Makes the functions of the sides vanish at the inner nodes, in a table of `width` numbers an entry. */
function cancelOverlaps(
  { nodes, bubbles }: FiniteElement,
  table: Float64Array,
  width: number,
): void {
  if (!bubbles) return;
  const { overlaps } = bubbles;
  for (let at = 0; at < table.length; at += width * nodes.length) {
    for (let i = 0; i < overlaps.length; i++) {
      for (let k = 0; k < overlaps[i].length; k++) {
        const bubble = at + width * (overlaps.length + k);
        for (let m = 0; m < width; m++)
          table[at + width * i + m] -= overlaps[i][k] * table[bubble + m];
      }
    }
  }
}

/** An element's basis functions and their derivatives, at points of its reference cell. */
export function tabulate(element: FiniteElement, points: ArrayLike<number>): Tabulation {
  const { dimension } = element.cell;
  const n = element.nodes.length;
  const entries = (points.length / dimension) * n;
  const values = new Float64Array(entries);
  const gradients = new Float64Array(3 * entries);
  const hessians = new Float64Array(6 * entries);
  for (let entry = 0; entry < entries; entry++) {
    const at = Math.floor(entry / n) * dimension;
    let value = 1;
    // Multiply the factors in one by one, by the product rule.
    for (const { constant, slope } of element.nodes[entry % n].factors) {
      let factor = constant;
      for (let a = 0; a < dimension; a++) factor += slope[a] * points[at + a];
      for (let pair = 0; pair < 6; pair++) {
        const [a, b] = SYMMETRIC_PAIRS[pair];
        if (b >= dimension) continue;
        hessians[6 * entry + pair] =
          hessians[6 * entry + pair] * factor +
          gradients[3 * entry + a] * slope[b] +
          gradients[3 * entry + b] * slope[a];
      }
      for (let a = 0; a < dimension; a++) {
        gradients[3 * entry + a] = gradients[3 * entry + a] * factor + value * slope[a];
      }
      value *= factor;
    }
    values[entry] = value;
  }
  cancelOverlaps(element, values, 1);
  cancelOverlaps(element, gradients, 3);
  cancelOverlaps(element, hessians, 6);
  return { values, gradients, hessians };
}
