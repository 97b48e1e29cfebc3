/** The seven Gauss–Lobatto points of [0, 1], with weights that are exact to degree 11. */
export interface Lobatto {
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** Row i gives the slope at point i of the polynomial through given values. */
  readonly slopes: Float64Array;
}

export const STAGES = 7;
/** The length of a row for `solveStages`. */
export const WIDTH = STAGES + 2;

export function lobatto(): Lobatto {
  const spread = (2 / 11) * Math.sqrt(5 / 3);
  const right = [Math.sqrt(5 / 11 - spread), Math.sqrt(5 / 11 + spread), 1];
  const roots = [...right.map((x) => -x).reverse(), 0, ...right];
  const legendre = roots.map((x) => (231 * x ** 6 - 315 * x ** 4 + 105 * x ** 2 - 5) / 16);
  const points = Float64Array.from(roots, (x) => (1 + x) / 2);
  const slopes = new Float64Array(STAGES * STAGES);
  for (let i = 0; i < STAGES; i++) {
    for (let j = 0; j < STAGES; j++) {
      if (j === i) continue;
      slopes[STAGES * i + j] = legendre[i] / legendre[j] / (points[i] - points[j]);
      slopes[STAGES * i + i] -= slopes[STAGES * i + j];
    }
  }
  const weights = Float64Array.from(legendre, (p) => 1 / (STAGES * (STAGES - 1) * p * p));
  return { points, weights, slopes };
}

/**
 * Solves for two right-hand sides at once, by elimination with row exchanges. Each row of `rows` has
 * `STAGES` coefficients and then the two sides, which become the solutions.
 */
export function solveStages(rows: Float64Array): void {
  for (let k = 0; k < STAGES; k++) {
    let pivot = k;
    for (let i = k + 1; i < STAGES; i++)
      if (Math.abs(rows[WIDTH * i + k]) > Math.abs(rows[WIDTH * pivot + k])) pivot = i;
    const scale = 1 / rows[WIDTH * pivot + k];
    for (let j = k; j < WIDTH; j++) {
      const value = rows[WIDTH * pivot + j];
      rows[WIDTH * pivot + j] = rows[WIDTH * k + j];
      rows[WIDTH * k + j] = value * scale;
    }
    for (let i = 0; i < STAGES; i++) {
      const factor = i === k ? 0 : rows[WIDTH * i + k];
      for (let j = k; j < WIDTH; j++) rows[WIDTH * i + j] -= factor * rows[WIDTH * k + j];
    }
  }
}
