import { advance, dot, weightedDot } from '../vectors.js';
import type { KrylovRun, Search } from './krylov.js';

/**
 * Flexible conjugate gradients (Notay 2000), which allow a preconditioner that varies. The matrix
 * must be symmetric and positive definite once its rows are multiplied by `weights`.
 */
export function createCg(search: Search, weights: Float64Array): KrylovRun {
  const size = weights.length;
  const [z, product, p, q] = Array.from({ length: 4 }, () => new Float64Array(size));
  return (r, x, proceed) => {
    for (const vector of [x, p, q]) vector.fill(0);
    const initial = dot(r, r);
    for (let energy = 0; ;) {
      search(r, z, product);
      const beta = energy === 0 ? 0 : -weightedDot(weights, z, q) / energy;
      let slope = 0;
      energy = 0;
      for (let i = 0; i < size; i++) {
        p[i] = z[i] + beta * p[i];
        q[i] = product[i] + beta * q[i];
        energy += weights[i] * p[i] * q[i];
        slope += weights[i] * p[i] * r[i];
      }
      if (!(energy > 0)) return;
      if (!proceed(Math.sqrt(advance(x, r, slope / energy, p, q) / initial))) return;
    }
  };
}
