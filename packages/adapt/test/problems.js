import { boxMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { distortedMesh, seededRandom } from '@fem/testing';

export const grid = (dimension, cells, options) =>
  [intervalMesh, rectangleMesh, boxMesh][dimension - 1]({ cells, ...options });

export const ZERO_ALL_ROUND = [{ on: 'all', dirichlet: 0 }];

/** Factors of a solution, each giving its value and two derivatives. All vanish at 0 and 1. */
export const parabola = (x) => [x * (1 - x), 1 - 2 * x, -2];
export const wave = (count) => (x) => {
  const k = count * Math.PI;
  return [Math.sin(k * x), k * Math.cos(k * x), -k * k * Math.sin(k * x)];
};
export const layer = (eps) => (x) => {
  const tail = Math.exp(-1 / eps);
  const rise = Math.exp((x - 1) / eps) / (1 - tail);
  return [x - rise + tail / (1 - tail), 1 - rise / eps, -rise / eps ** 2];
};

/** The problem with constant coefficients whose solution is a product of factors, one for each axis. */
export function productProblem(factors, { diffusion, velocity, reaction = 0 }) {
  const [fx, fy = () => [1, 0, 0], fz = () => [1, 0, 0]] = factors;
  const [bx, by = 0, bz = 0] = velocity;
  const source = (x, y, z) => {
    const [a, b, c] = [fx(x), fy(y), fz(z)];
    return (
      (bx * a[1] - diffusion * a[2] + reaction * a[0]) * b[0] * c[0] +
      (by * b[1] - diffusion * b[2]) * a[0] * c[0] +
      (bz * c[1] - diffusion * c[2]) * a[0] * b[0]
    );
  };
  return {
    exact: (x, y, z) => fx(x)[0] * fy(y)[0] * fz(z)[0],
    equation: { diffusion, velocity, reaction, source, boundary: ZERO_ALL_ROUND },
  };
}

/** A problem that meets the assumptions of the upper bound, on a distorted mesh. */
export function randomProblem(seed) {
  const random = seededRandom(seed);
  const dimension = 1 + (seed % 3);
  const axes = Array.from({ length: dimension });
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const factors = axes.map(() => pick([parabola, wave(1), wave(3), layer(0.1)]));
  const speed = pick([0, 0.1, 3]);
  const problem = productProblem(factors, {
    diffusion: 10 ** (1 - 4 * random()),
    velocity: axes.map(() => speed * (2 * random() - 1)),
    reaction: pick([0, 1, 100]),
  });
  const cells = 2 + Math.floor(random() * [20, 8, 2][dimension - 1]);
  return { ...problem, mesh: distortedMesh(grid(dimension, cells), seed) };
}
