import type { Mesh, ReferenceCell } from '@fem/mesh';
import { lagrangeElement } from './element.js';
import { tabulate, type Tabulation } from './tabulate.js';

/** Stores the inverse of the 3 × 3 matrix `j` at `out[at]`, row by row; returns its determinant. */
function invert(j: Float64Array, out: Float64Array, at: number): number {
  const c0 = j[4] * j[8] - j[5] * j[7];
  const c1 = j[5] * j[6] - j[3] * j[8];
  const c2 = j[3] * j[7] - j[4] * j[6];
  const determinant = j[0] * c0 + j[1] * c1 + j[2] * c2;
  const s = 1 / determinant;
  out[at] = c0 * s;
  out[at + 1] = (j[2] * j[7] - j[1] * j[8]) * s;
  out[at + 2] = (j[1] * j[5] - j[2] * j[4]) * s;
  out[at + 3] = c1 * s;
  out[at + 4] = (j[0] * j[8] - j[2] * j[6]) * s;
  out[at + 5] = (j[2] * j[3] - j[0] * j[5]) * s;
  out[at + 6] = c2 * s;
  out[at + 7] = (j[1] * j[6] - j[0] * j[7]) * s;
  out[at + 8] = (j[0] * j[4] - j[1] * j[3]) * s;
  return determinant;
}

/** The map from a reference cell to one cell after another, at fixed reference points. */
export class CellMap {
  readonly count: number;
  /** The images of the points. Coordinates that the mesh lacks are 0. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** Nine numbers a point: entry 3a + m is ∂ξ_a/∂x_m. An affine cell fills only the first point. */
  readonly inverse: Float64Array;
  /** The Jacobian determinant, stored like `inverse`. */
  readonly determinant: Float64Array;
  isAffine = false;

  /** The first vertex, and three numbers for each geometry node relative to it. */
  private readonly origin = new Float64Array(3);
  private readonly offsets: Float64Array;
  /** The vertex at the end of each reference axis. */
  private readonly axisEnds: Int32Array;
  private nodeCount = 0;
  private basis: Tabulation;
  private readonly straight: Tabulation;
  private readonly curved: Tabulation | undefined;
  private readonly jacobian = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

  /** With `followCurves` false, second-order cells are taken by their corners. */
  constructor(
    private readonly mesh: Mesh,
    private readonly shape: ReferenceCell,
    points: Float64Array,
    followCurves: boolean,
  ) {
    const count = (this.count = points.length / shape.dimension);
    this.x = new Float64Array(count);
    this.y = new Float64Array(count);
    this.z = new Float64Array(count);
    this.inverse = new Float64Array(9 * count);
    this.determinant = new Float64Array(count);
    this.offsets = new Float64Array(3 * shape.secondOrderNodes.length);
    this.axisEnds = shape.isSimplex ? Int32Array.of(1, 2, 3) : Int32Array.of(1, 3, 4);
    this.basis = this.straight = tabulate(lagrangeElement(shape, 1), points);
    if (followCurves && mesh.curved) this.curved = tabulate(lagrangeElement(shape, 2), points);
  }

  /** Moves to a cell. Call `mapPoints` and `differentiate` next, as far as they are needed. */
  moveTo(cell: number): void {
    const { origin, offsets } = this;
    const { dimension, coordinates, cellStart, cellVertices, curved } = this.mesh;
    const first = cellStart[cell];
    const isCurved = this.curved !== undefined && curved!.start[cell + 1] > curved!.start[cell];
    const source = isCurved ? curved!.points : coordinates;
    const n = isCurved ? this.shape.secondOrderNodes.length : cellStart[cell + 1] - first;
    // Offsets keep their digits when the mesh lies far from the origin.
    for (let m = 0; m < dimension; m++)
      origin[m] = coordinates[dimension * cellVertices[first] + m];
    for (let i = 1; i < n; i++) {
      const at = dimension * (isCurved ? curved!.start[cell] + i : cellVertices[first + i]);
      for (let m = 0; m < dimension; m++) offsets[3 * i + m] = source[at + m] - origin[m];
    }
    this.nodeCount = n;
    this.basis = isCurved ? this.curved! : this.straight;
    this.isAffine = !isCurved && (this.shape.isSimplex || this.isParallelepiped());
  }

  /** True if each corner is the sum of the edges that lead to it from the first, up to rounding. */
  private isParallelepiped(): boolean {
    const { offsets, axisEnds } = this;
    const { vertices, dimension } = this.shape;
    for (let v = 2; v < vertices.length; v++) {
      for (let m = 0; m < dimension; m++) {
        let miss = offsets[3 * v + m];
        let size = 0;
        for (let a = 0; a < dimension; a++) {
          miss -= vertices[v][a] * offsets[3 * axisEnds[a] + m];
          size += Math.abs(offsets[3 * axisEnds[a] + m]);
        }
        if (Math.abs(miss) > 1e-14 * size) return false;
      }
    }
    return true;
  }

  /** Fills `x`, `y` and `z`. */
  mapPoints(): void {
    const { count, nodeCount: n, origin, offsets } = this;
    const { values } = this.basis;
    for (let q = 0; q < count; q++) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let i = 1; i < n; i++) {
        const phi = values[q * n + i];
        x += phi * offsets[3 * i];
        y += phi * offsets[3 * i + 1];
        z += phi * offsets[3 * i + 2];
      }
      this.x[q] = origin[0] + x;
      this.y[q] = origin[1] + y;
      this.z[q] = origin[2] + z;
    }
  }

  /** Fills `inverse` and `determinant`. */
  differentiate(): void {
    const { nodeCount: n, offsets, jacobian, inverse, determinant } = this;
    const { dimension } = this.shape;
    if (this.isAffine) {
      for (let a = 0; a < dimension; a++) {
        for (let m = 0; m < dimension; m++) jacobian[3 * m + a] = offsets[3 * this.axisEnds[a] + m];
      }
      determinant[0] = invert(jacobian, inverse, 0);
      return;
    }
    const { gradients } = this.basis;
    for (let q = 0; q < this.count; q++) {
      for (let m = 0; m < dimension; m++) {
        for (let a = 0; a < dimension; a++) {
          let sum = 0;
          for (let i = 1; i < n; i++) sum += offsets[3 * i + m] * gradients[3 * (q * n + i) + a];
          jacobian[3 * m + a] = sum;
        }
      }
      determinant[q] = invert(jacobian, inverse, 9 * q);
    }
  }

  /** The sum over `weights` of the second reference derivatives of coordinate m, at point q. */
  bend(q: number, m: number, weights: Float64Array): number {
    const { nodeCount: n, offsets } = this;
    const { hessians } = this.basis;
    let sum = 0;
    for (let i = 1; i < n; i++) {
      for (let pair = 0; pair < 6; pair++) {
        sum += offsets[3 * i + m] * weights[pair] * hessians[6 * (q * n + i) + pair];
      }
    }
    return sum;
  }
}
