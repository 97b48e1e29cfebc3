import type { Reconstruction } from './row.js';

/**
 * Fifth-order WENO on equal spacing, as in John and Novo (2012). It is written in the differences
 * d1…d4 of five slopes, from upwind to downwind. Two neighbouring differences a and b give the
 * smoothness indicators of three nodes: three times them is m = 4(b − a)² + 3ab for the node in the
 * middle, m − 6a(b − a) for the one before it and m + 6b(b − a) for the one after it.
 */
export function weno(power: 1 | 2, epsilon: number): Reconstruction {
  const isSquared = power === 2;
  return ({ slopes: s, derivative }, node, at, step, count) => {
    const floor = 3 * epsilon;
    let v3 = s[at];
    let v4 = s[at + step];
    let d1 = s[at - step] - s[at - 2 * step];
    let d2 = v3 - s[at - step];
    let d3 = v4 - v3;
    let beta3 = floor + 4 * (d2 - d1) * (d2 - d1) + 3 * d1 * d2 + 6 * d2 * (d2 - d1);
    let beta2 = floor + 4 * (d3 - d2) * (d3 - d2) + 3 * d2 * d3;
    for (at += 2 * step; count > 0; count--, node += step, at += step) {
      const v5 = s[at];
      const d4 = v5 - v4;
      const jump = d4 - d3;
      const middle = floor + 4 * jump * jump + 3 * d3 * d4;
      let b1 = middle - 6 * d3 * jump;
      let b2 = beta2;
      let b3 = beta3;
      // Products of four indicators must stay in range, whatever the units. This is rarely needed.
      const size = b1 + b2 + b3;
      if (size > 1e50 || size < 1e-30) {
        b1 = b1 / size + 1e-60;
        b2 = b2 / size + 1e-60;
        b3 = b3 / size + 1e-60;
      }
      if (isSquared) {
        b1 *= b1;
        b2 *= b2;
        b3 *= b3;
      }
      // The weights over their common denominator, which leaves one division.
      const w1 = 3 * b2 * b3;
      const w2 = 6 * b1 * b3;
      const w3 = b1 * b2;
      const sum = w1 * (3 * d3 - jump) + w2 * (d2 + 2 * d3) + w3 * (5 * d2 - 2 * d1);
      derivative[node] = v3 + sum / (6 * (w1 + w2 + w3));
      beta3 = beta2 + 6 * d3 * (d3 - d2);
      beta2 = middle;
      d1 = d2;
      d2 = d3;
      d3 = d4;
      v3 = v4;
      v4 = v5;
    }
  };
}
