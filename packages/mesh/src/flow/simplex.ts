import { FemError } from '@fem/core';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';

/** The gradients of the barycentric coordinates of one straight simplex after another. */
export class SimplexGradients {
  /** Three numbers for each vertex. */
  readonly values = new Float64Array(12);
  private readonly edges = new Float64Array(9);

  constructor(private readonly mesh: Mesh) {
    const other = mesh.cellShapes.find((shape) => !referenceCells[shape].isSimplex);
    if (other === undefined) return;
    throw new FemError(
      'unsupported',
      `Only simplices have flow edges, but the mesh has ${referenceCells[other].name} cells.`,
    );
  }

  moveTo(cell: number): void {
    const { values, edges: e } = this;
    const { dimension, coordinates, cellVertices } = this.mesh;
    const first = (dimension + 1) * cell;
    // Unit vectors stand in for the axes that the mesh lacks, so one formula serves all dimensions.
    for (let i = 0; i < 3; i++) {
      for (let m = 0; m < 3; m++) {
        e[3 * i + m] =
          i < dimension && m < dimension
            ? coordinates[dimension * cellVertices[first + i + 1] + m] -
              coordinates[dimension * cellVertices[first] + m]
            : +(i === m);
      }
    }
    for (let i = 0; i < 3; i++) {
      const a = 3 * ((i + 1) % 3);
      const b = 3 * ((i + 2) % 3);
      values[3 * i + 3] = e[a + 1] * e[b + 2] - e[a + 2] * e[b + 1];
      values[3 * i + 4] = e[a + 2] * e[b] - e[a] * e[b + 2];
      values[3 * i + 5] = e[a] * e[b + 1] - e[a + 1] * e[b];
    }
    const determinant = e[0] * values[3] + e[1] * values[4] + e[2] * values[5];
    for (let m = 0; m < 3; m++) {
      values[m] = 0;
      for (let i = 1; i <= dimension; i++) values[m] -= values[3 * i + m] /= determinant;
    }
  }

  /** ∇λ_i·∇λ_j */
  product(i: number, j: number): number {
    const { values: g } = this;
    return g[3 * i] * g[3 * j] + g[3 * i + 1] * g[3 * j + 1] + g[3 * i + 2] * g[3 * j + 2];
  }

  /** b·∇λ_i, for the cell's entry of `velocities`. */
  rate(i: number, velocities: Float64Array, cell: number): number {
    const { dimension } = this.mesh;
    let sum = 0;
    for (let m = 0; m < dimension; m++)
      sum += velocities[dimension * cell + m] * this.values[3 * i + m];
    return sum;
  }
}
