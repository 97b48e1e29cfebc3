/** Solves a 3 × 3 system by Cramer's rule. `a` holds one column after another. */
export function solve3(a: Float64Array, b: ArrayLike<number>, out: Float64Array): void {
  let determinant = 0;
  for (let column = 0; column < 3; column++) {
    const p = 3 * ((column + 1) % 3);
    const q = 3 * ((column + 2) % 3);
    const x = a[p + 1] * a[q + 2] - a[p + 2] * a[q + 1];
    const y = a[p + 2] * a[q] - a[p] * a[q + 2];
    const z = a[p] * a[q + 1] - a[p + 1] * a[q];
    out[column] = x * b[0] + y * b[1] + z * b[2];
    if (column === 0) determinant = x * a[0] + y * a[1] + z * a[2];
  }
  for (let m = 0; m < 3; m++) out[m] /= determinant;
}
