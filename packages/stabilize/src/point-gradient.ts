import type { Cell } from '@fem/assembly';
import { lagrangeElement, tabulate } from '@fem/spaces';

/**
 * Differentiates a function that is known only at a cell's quadrature points, through its
 * least-squares fit of degree 2. The rule must be exact to degree 4.
 */
export class PointGradient {
  /** A basis that is orthonormal on the reference cell, laid out like a `Tabulation`. */
  private readonly basis: Float64Array;
  private readonly slopes: Float64Array;
  private readonly moments: Float64Array;

  constructor(private readonly cell: Cell) {
    const element = lagrangeElement(cell.shape, 2);
    const { values, gradients } = tabulate(element, cell.values.quadrature.points);
    this.basis = values;
    this.slopes = gradients;
    this.moments = new Float64Array(element.nodes.length);
    this.orthonormalize();
  }

  /** Gram–Schmidt, applied to the gradients alike. */
  private orthonormalize(): void {
    const { basis, slopes } = this;
    const { weights } = this.cell.values.quadrature;
    const n = this.moments.length;
    const product = (a: number, b: number): number =>
      weights.reduce((sum, weight, q) => sum + weight * basis[q * n + a] * basis[q * n + b], 0);
    const subtract = (a: number, factor: number, b: number): void => {
      for (let at = 0; at < basis.length; at += n) {
        basis[at + a] -= factor * basis[at + b];
        for (let m = 0; m < 3; m++) slopes[3 * (at + a) + m] -= factor * slopes[3 * (at + b) + m];
      }
    };
    for (let a = 0; a < n; a++) {
      for (let b = 0; b < a; b++) subtract(a, product(a, b), b);
      subtract(a, 1 - 1 / Math.sqrt(product(a, a)), a);
    }
  }

  /** Takes one number a point, and writes three a point to `out`. */
  differentiate(values: Float64Array, out: Float64Array): void {
    const { basis, slopes, moments } = this;
    const { pointCount, quadrature, map } = this.cell.values;
    const n = moments.length;
    moments.fill(0);
    for (let q = 0; q < pointCount; q++) {
      const weighted = (values[q] - values[0]) * quadrature.weights[q];
      for (let a = 0; a < n; a++) moments[a] += weighted * basis[q * n + a];
    }
    out.fill(0);
    for (let q = 0; q < pointCount; q++) {
      const j = map.isAffine ? 0 : 9 * q;
      for (let r = 0; r < 3; r++) {
        let slope = 0;
        for (let a = 0; a < n; a++) slope += moments[a] * slopes[3 * (q * n + a) + r];
        for (let m = 0; m < 3; m++) out[3 * q + m] += slope * map.inverse[j + 3 * r + m];
      }
    }
  }
}
