import type { Patch } from '@fem/assembly';
import type { PatchScales } from '@fem/assembly/parts';

/** The polynomials of degree l − 1 on a patch: in x, or in the coordinates of the coarse quad or hexahedron. */
export type Projection = 'p' | 'mapped-p' | 'mapped-q';

/** The exponents of the monomials in d variables up to a degree, in total or in each variable. */
function exponents(d: number, degree: number, isTotal: boolean): number[][] {
  if (d === 0) return [[]];
  return Array.from({ length: degree + 1 }, (_, first) =>
    exponents(d - 1, isTotal ? degree - first : degree, isTotal).map((rest) => [first, ...rest]),
  ).flat();
}

/** κ(t·∇φ_i) for some directions t: what the L² projection on a patch leaves of those derivatives. */
export class Fluctuation {
  /** Function i at point q, for direction k, is entry (k * pointCount + q) * dofCount + i. */
  readonly table: Float64Array;
  /** Three numbers for each direction. The caller sets them. */
  readonly directions = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

  private readonly powers: number[][];
  /** The projection's functions at the points, one after another, orthonormal on the patch. */
  private readonly basis: Float64Array;
  private readonly position = new Float64Array(3);

  constructor(
    private readonly patch: Patch,
    private readonly scales: PatchScales,
    private readonly projection: Projection,
    readonly directionCount: number,
  ) {
    const { mesh, degree } = patch.model.space;
    this.table = new Float64Array(patch.gradients.length);
    this.powers = exponents(mesh.dimension, degree - 1, projection !== 'mapped-q');
    this.basis = new Float64Array(this.powers.length * patch.dx.length);
  }

  /** Fills `table` for the current patch. */
  evaluate(): void {
    const { table, directions, patch } = this;
    const { pointCount, dofCount: n, gradients } = patch;
    const d = patch.model.space.mesh.dimension;
    this.makeBasis();
    for (let k = 0; k < this.directionCount; k++) {
      const first = k * pointCount * n;
      for (let entry = 0; entry < pointCount * n; entry++) {
        let slope = 0;
        for (let m = 0; m < d; m++) slope += directions[3 * k + m] * gradients[d * entry + m];
        table[first + entry] = slope;
      }
      for (let i = 0; i < n; i++) this.removeProjection(table, first + i, n, this.powers.length);
    }
  }

  /** Adds `weight` Σ_k κ(t_k·∇u) κ(t_k·∇v) dx at point q to the patch's matrix. */
  addAt(q: number, weight: number): void {
    const { patch } = this;
    for (let k = 0; k < this.directionCount; k++)
      patch.addSquare(
        weight * patch.dx[q],
        this.table,
        (k * patch.pointCount + q) * patch.dofCount,
      );
  }

  /** The iterate's fluctuation at point q, for direction k. */
  private ofIterate(k: number, q: number): number {
    const { pointCount, dofCount: n, local } = this.patch;
    const first = (k * pointCount + q) * n;
    let sum = 0;
    // Differences leave a constant with exactly none.
    for (let i = 1; i < n; i++) sum += this.table[first + i] * (local.u[i] - local.u[0]);
    return sum;
  }

  /** The Euclidean length of the iterate's fluctuation at point q. */
  lengthAt(q: number): number {
    let squared = 0;
    for (let k = 0; k < this.directionCount; k++) squared += this.ofIterate(k, q) ** 2;
    return Math.sqrt(squared);
  }

  /** Writes the part of each function's fluctuation along the iterate's to `out`, and returns `lengthAt(q)`. */
  alongIterate(q: number, out: Float64Array): number {
    const { pointCount, dofCount: n } = this.patch;
    const length = this.lengthAt(q);
    out.fill(0, 0, n);
    for (let k = 0; k < this.directionCount && length > 0; k++) {
      const share = this.ofIterate(k, q) / length;
      for (let i = 0; i < n; i++) out[i] += share * this.table[(k * pointCount + q) * n + i];
    }
    return length;
  }

  /** Subtracts from a function, whose values are `stride` apart, its part in the first basis functions. */
  private removeProjection(
    values: Float64Array,
    first: number,
    stride: number,
    count: number,
  ): void {
    const { basis } = this;
    const { pointCount, dx } = this.patch;
    for (let at = 0; at < count * pointCount; at += pointCount) {
      let product = 0;
      for (let q = 0; q < pointCount; q++)
        product += values[first + stride * q] * basis[at + q] * dx[q];
      for (let q = 0; q < pointCount; q++) values[first + stride * q] -= product * basis[at + q];
    }
  }

  private makeBasis(): void {
    const { basis, powers } = this;
    const { pointCount, dx } = this.patch;
    for (let k = 0; k < powers.length * pointCount; k++) basis[k] = 1;
    if (powers.length > 1) this.sampleMonomials();
    for (let r = 0, at = 0; r < powers.length; r++, at += pointCount) {
      // Gram–Schmidt twice, since monomials are nearly dependent on a thin, slanted patch.
      this.removeProjection(basis, at, 1, r);
      this.removeProjection(basis, at, 1, r);
      let squared = 0;
      for (let q = 0; q < pointCount; q++) squared += basis[at + q] ** 2 * dx[q];
      const norm = Math.sqrt(squared);
      for (let q = 0; q < pointCount; q++) basis[at + q] /= norm;
    }
  }

  private sampleMonomials(): void {
    const { patch, scales, basis, powers, position } = this;
    const { start } = patch.patches;
    const d = patch.model.space.mesh.dimension;
    for (let member = start[patch.index], point = 0; member < start[patch.index + 1]; member++) {
      const { map, quadrature, element, pointCount } = patch.valuesOf(member);
      map.mapPoints();
      scales.locateCentre(member);
      for (let q = 0; q < pointCount; q++, point++) {
        for (let m = 0; m < d; m++) {
          // Child c of a coarse cube is its half-size copy at corner c.
          position[m] =
            this.projection === 'p'
              ? (m === 0 ? map.x : m === 1 ? map.y : map.z)[q] - scales.centre[m]
              : quadrature.points[d * q + m] +
                element.cell.vertices[member - start[patch.index]][m] -
                1;
        }
        for (let r = 1; r < powers.length; r++)
          for (let m = 0; m < d; m++)
            basis[r * patch.pointCount + point] *= position[m] ** powers[r][m];
      }
    }
  }
}
