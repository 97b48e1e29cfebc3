import { errors } from '@fem/assembly';
import { rectangleMesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';
import { timeSteps } from '../src/index.js';

export const squares = (n, shape = 'quad') =>
  lagrangeSpace(rectangleMesh({ cells: [n, n], shape }));
export const walls = [{ on: 'all', dirichlet: 0 }];

export function lastStep(method, options) {
  let last;
  for (last of timeSteps(method, options));
  return last;
}

/** The L² and H¹ errors in L² of time, from every `every`-th step. */
export function integratedErrors(steps, exact, { every = 1, quadrature } = {}) {
  const sums = [0, 0];
  for (const { space, u, time, step, index } of steps) {
    if (index === 0 || index % every !== 0) continue;
    const { l2, h1Semi } = errors(space, u, exact, { time, quadrature });
    [l2, h1Semi].forEach((error, k) => (sums[k] += every * step * error ** 2));
  }
  return sums.map(Math.sqrt);
}

export const rotation = {
  diffusion: 1e-20,
  velocity: [(x, y) => 0.5 - y, (x) => x - 0.5],
  boundary: walls,
};

/** The slotted cylinder, the cone and the hump, turned by the angle t. `slot` is a half-width. */
export const bodies = (slot) => (px, py, _, t) => {
  const x = t ? 0.5 + Math.cos(t) * (px - 0.5) + Math.sin(t) * (py - 0.5) : px;
  const y = t ? 0.5 - Math.sin(t) * (px - 0.5) + Math.cos(t) * (py - 0.5) : py;
  const [cylinder, cone, hump] = [0.5, 0.5, 0.25].map(
    (cx, k) => Math.hypot(x - cx, y - [0.75, 0.25, 0.5][k]) / 0.15,
  );
  if (cylinder <= 1) return Number(Math.abs(x - 0.5) >= slot || y >= 0.85);
  if (cone <= 1) return 1 - cone;
  return hump <= 1 ? (1 + Math.cos(Math.PI * hump)) / 4 : 0;
};

/** u = T(t) X(x) Y(y) with c = 1. Each factor gives its value and its first two derivatives. */
function separable(velocity, T, X, Y) {
  const diffusion = 1e-8;
  const source = (x, y, _, t) => {
    const [[a, da], [b, db, ddb], [c, dc, ddc]] = [T(t), X(x), Y(y)];
    const transport = velocity[0] * db * c + velocity[1] * b * dc;
    return (da + a) * b * c + a * (transport - diffusion * (ddb * c + b * ddc));
  };
  return {
    equation: { diffusion, velocity, reaction: 1, source, boundary: walls },
    exact: (x, y, _, t) => T(t)[0] * X(x)[0] * Y(y)[0],
  };
}

const parabola = (x) => [x * (1 - x), 1 - 2 * x, -2];

/** Examples 1 and 2 of Jha and Ahmed, "Analysis of flux corrected transport schemes". */
export const timeOrder = separable(
  [3, 2],
  (t) => [Math.sin(50 * t), 50 * Math.cos(50 * t)],
  parabola,
  parabola,
);
export const spaceOrder = separable(
  [2, 3],
  (t) => [100 * t, 100],
  (x) => [x * x * (1 - x * x), 2 * x - 4 * x * x * x, 2 - 12 * x * x],
  (y) => [y * (1 - y) * (1 - 2 * y), 1 - 6 * y + 6 * y * y, 12 * y - 6],
);
