import type { Mesh } from './mesh.js';
import { referenceCells, type ReferenceCell } from './reference-cell.js';

/** Writes the second-order nodes that a cell has if it is straight to `out`, and returns their number. */
export function straightNodes(mesh: Mesh, cell: number, out: Float64Array): number {
  const { dimension, coordinates, cellVertices } = mesh;
  const { secondOrderNodes } = referenceCells[mesh.cellShapes[cell]];
  const base = mesh.cellStart[cell];
  for (let node = 0; node < secondOrderNodes.length; node++) {
    const corners = secondOrderNodes[node];
    const last = corners.length - 1;
    for (let k = 0; k < dimension; k++) {
      // Offsets from one corner keep a coordinate exact that all corners share.
      const origin = coordinates[dimension * cellVertices[base + corners[last]] + k];
      let sum = 0;
      for (let i = 0; i < last; i++) {
        sum += coordinates[dimension * cellVertices[base + corners[i]] + k] - origin;
      }
      out[dimension * node + k] = origin + sum / corners.length;
    }
  }
  return secondOrderNodes.length;
}

/** The mean of the chosen points. */
export function centreOf(
  points: readonly (readonly number[])[],
  chosen: readonly number[],
): number[] {
  return points[0].map((_, k) => chosen.reduce((sum, i) => sum + points[i][k], 0) / chosen.length);
}

/** The weight of each second-order node at a reference point: the shape functions of degree 2. */
export function quadraticWeights(cell: ReferenceCell, reference: readonly number[]): number[] {
  if (cell.isSimplex) {
    const lambda = [reference.reduce((rest, x) => rest - x, 1), ...reference];
    return cell.secondOrderNodes.map(([i, j]) =>
      j === undefined ? lambda[i] * (2 * lambda[i] - 1) : 4 * lambda[i] * lambda[j],
    );
  }
  const alongAxis = reference.map((x) => [(1 - x) * (1 - 2 * x), 4 * x * (1 - x), x * (2 * x - 1)]);
  return cell.secondOrderNodes.map((corners) =>
    centreOf(cell.vertices, corners).reduce((product, x, k) => product * alongAxis[k][2 * x], 1),
  );
}
