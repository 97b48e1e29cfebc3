// The map from the reference cell through a cell's corners: affine, bilinear or trilinear.
import type { Mesh } from './mesh.js';
import { referenceCells, type ReferenceCell } from './reference-cell.js';

/** Writes to `out` the weight of each vertex at a reference point: the shape functions of degree 1. */
export function cornerWeights(
  referenceCell: ReferenceCell,
  reference: ArrayLike<number>,
  out: Float64Array,
): void {
  const { dimension, vertices } = referenceCell;
  if (referenceCell.isSimplex) {
    out[0] = 1;
    for (let k = 0; k < dimension; k++) {
      out[k + 1] = reference[k];
      out[0] -= reference[k];
    }
    return;
  }
  for (let i = 0; i < vertices.length; i++) {
    let weight = 1;
    for (let k = 0; k < dimension; k++) weight *= vertices[i][k] ? reference[k] : 1 - reference[k];
    out[i] = weight;
  }
}

/**
 * Writes the derivative of coordinate i along reference axis k to `out[3 * k + i]`.
 * Below three dimensions the rest of the 3 × 3 matrix is the identity.
 */
export function cornerJacobian(
  mesh: Mesh,
  cell: number,
  reference: ArrayLike<number>,
  out: Float64Array,
): void {
  const { dimension, coordinates, cellVertices } = mesh;
  const { isSimplex, vertices } = referenceCells[mesh.cellShapes[cell]];
  const base = mesh.cellStart[cell];
  const origin = dimension * cellVertices[base];
  for (let i = 0; i < 9; i++) out[i] = 0;
  for (let k = dimension; k < 3; k++) out[4 * k] = 1;
  for (let corner = 1; corner < vertices.length; corner++) {
    const at = dimension * cellVertices[base + corner];
    if (isSimplex) {
      for (let i = 0; i < dimension; i++) {
        out[3 * corner - 3 + i] = coordinates[at + i] - coordinates[origin + i];
      }
      continue;
    }
    const vertex = vertices[corner];
    for (let k = 0; k < dimension; k++) {
      let slope = vertex[k] ? 1 : -1;
      for (let j = 0; j < dimension; j++) {
        if (j !== k) slope *= vertex[j] ? reference[j] : 1 - reference[j];
      }
      for (let i = 0; i < dimension; i++) {
        out[3 * k + i] += slope * (coordinates[at + i] - coordinates[origin + i]);
      }
    }
  }
}

/** The determinant of a 3 × 3 matrix. */
export function determinant(m: Float64Array): number {
  return (
    m[0] * (m[4] * m[8] - m[5] * m[7]) -
    m[1] * (m[3] * m[8] - m[5] * m[6]) +
    m[2] * (m[3] * m[7] - m[4] * m[6])
  );
}
