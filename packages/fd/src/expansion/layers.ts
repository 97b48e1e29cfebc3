import { integrate } from './piecewise.js';

/** e^(−s²) is below rounding past this. */
const GAUSSIAN_END = 6.2;

/**
 * The parabolic layer along a side that a constant flow follows: W solves |b| W_η = ε W_dd, and is
 * `gap(η)` on the side. d is the distance from the side, and η that from its upstream end.
 */
export function parabolicLayer(
  gap: (eta: number) => number,
  speedOverEps: number,
  d: number,
  eta: number,
): number {
  if (d <= 0) return gap(eta);
  const z = d * Math.sqrt(speedOverEps / (4 * eta));
  if (!(z < GAUSSIAN_END)) return 0;
  // (2/√π) ∫ gap(η (1 − z²/s²)) e^(−s²) ds from z on. It changes on the scale of z, so s = z e^v.
  const integrand = (v: number): number => {
    const s = z * Math.exp(v);
    return gap(-eta * Math.expm1(-2 * v)) * Math.exp(-s * s) * s;
  };
  return (2 / Math.sqrt(Math.PI)) * integrate(integrand, Math.log(GAUSSIAN_END / z));
}

/**
 * The corner layer between two outflow sides that meet at the angle π/m, as a function of the
 * distances s and t from them, over ε. It is e^(β₁s) where t = 0, and e^(β₂t) where s = 0.
 */
export function cornerLayer(
  m: number,
  beta1: number,
  beta2: number,
): (s: number, t: number) => number {
  const sine = (j: number): number => Math.sin((j * Math.PI) / m) / Math.sin(Math.PI / m);
  const p = Array.from(
    { length: m - 1 },
    (_, j) => sine(j + 1) * (beta1 * sine(j + 1) + beta2 * sine(j)),
  );
  const q = p.map((_, j) => sine(j + 1) * (beta2 * sine(j + 1) + beta1 * sine(j + 2)));
  return (s, t) => {
    let sum = Math.exp(p[0] * s + q[0] * t);
    for (let j = 1; j < m - 1; j++)
      sum += Math.exp(p[j] * s + q[j] * t) - Math.exp(p[j] * s + q[j - 1] * t);
    return sum;
  };
}
