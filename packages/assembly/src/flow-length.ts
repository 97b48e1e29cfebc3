import type { Cell } from './cell.js';

/**
 * The length of a cell along the vector s, 2|s| / Σ|s·∇φ_i|, from the degree-1 functions at its
 * barycentre; 0 if s = 0. On simplices and parallelograms it is the longest chord in that direction.
 * John and Knobloch (2005), "A comparison of spurious oscillations at layers diminishing (SOLD)
 * methods for convection–diffusion equations", eq. (6).
 */
export function lengthAlong(centre: Cell, sx: number, sy: number, sz: number): number {
  const { dofCount, gradX, gradY, gradZ } = centre.values;
  let crossings = 0;
  for (let i = 0; i < dofCount; i++)
    crossings += Math.abs(sx * gradX[i] + sy * gradY[i] + sz * gradZ[i]);
  return crossings && (2 * Math.sqrt(sx * sx + sy * sy + sz * sz)) / crossings;
}

/** The flow at a cell's barycentre: what Péclet numbers and stabilisation parameters are made of. */
export class CellFlow {
  /** |b| */
  speed = 0;
  /** The cell's length along b. */
  length = 0;
  /** The diffusion along b. */
  eps = 0;

  /** Takes the values of `cell.centre()`. All three are 0 where nothing flows. */
  measure(centre: Cell): this {
    const { bx, by, bz } = centre.data;
    return this.measureAlong(centre, bx[0], by[0], bz[0]);
  }

  /** The same with another vector in place of b. */
  measureAlong(centre: Cell, x: number, y: number, z: number): this {
    const { data } = centre;
    const squared = x * x + y * y + z * z;
    this.speed = Math.sqrt(squared);
    this.length = lengthAlong(centre, x, y, z);
    this.eps = squared && data.diffusionBetween(0, x, y, z, x, y, z) / squared;
    return this;
  }
}
