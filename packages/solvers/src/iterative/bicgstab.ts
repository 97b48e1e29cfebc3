import { advance, dot } from '../vectors.js';
import type { KrylovRun, Search } from './krylov.js';

/** The multiple of t that lies nearest to r. */
function projection(t: Float64Array, r: Float64Array): number {
  let squares = 0;
  let product = 0;
  for (let i = 0; i < t.length; i++) {
    squares += t[i] * t[i];
    product += t[i] * r[i];
  }
  return product / squares;
}

/**
 * BiCGStab (van der Vorst 1992), preconditioned from the right. Each half of its loop counts as a
 * step, so that a step is one product and one preconditioning, as in the other methods.
 */
export function createBicgstab(search: Search, size: number): KrylovRun {
  const [shadow, p, z, v, t] = Array.from({ length: 5 }, () => new Float64Array(size));
  return (r, x, proceed) => {
    x.fill(0);
    shadow.set(r);
    p.set(r);
    const initial = dot(r, r);
    for (let rho = initial; ;) {
      search(p, z, v);
      const alpha = rho / dot(shadow, v);
      if (!Number.isFinite(alpha)) return;
      if (!proceed(Math.sqrt(advance(x, r, alpha, z, v) / initial))) return;

      search(r, z, t);
      const omega = projection(t, r);
      if (!Number.isFinite(omega)) return;
      if (!proceed(Math.sqrt(advance(x, r, omega, z, t) / initial))) return;

      const nextRho = dot(shadow, r);
      const beta = (nextRho / rho) * (alpha / omega);
      if (beta === 0) return;
      rho = nextRho;
      for (let i = 0; i < size; i++) p[i] = r[i] + beta * (p[i] - omega * v[i]);
    }
  };
}
