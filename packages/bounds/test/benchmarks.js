import { rectangleMesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';

const { sin, PI, abs, hypot } = Math;

export const range = (u) => [
  u.reduce((a, b) => Math.min(a, b)),
  u.reduce((a, b) => Math.max(a, b)),
];

/** How far nodal values go outside [0, 1]. */
export const violation = (u) => Math.max(0, -range(u)[0], range(u)[1] - 1);

export const crossed = (n, degree = 1) =>
  lagrangeSpace(rectangleMesh({ cells: [n, n], diagonal: 'crossed' }), { degree });

const reaction = (diffusion, source, dirichlet = 0) => ({
  diffusion,
  reaction: 1,
  source,
  boundary: [{ on: 'all', dirichlet }],
});

export const bump = (x, y) => sin(PI * x) * sin(PI * y);
export const smooth = reaction(1e-5, (x, y) => (1 + 2e-5 * PI ** 2) * bump(x, y));
export const boundaryLayer = (eps) => reaction(eps, 1);
export const jumpingData = (eps) =>
  reaction(eps, 0, (x, y) =>
    Number(
      (y === 0 && x <= 0.5) ||
        (x === 1 && y <= 0.5) ||
        (y === 1 && x >= 0.5) ||
        (x === 0 && y >= 0.5),
    ),
  );

export const interiorLayer = {
  diffusion: 1e-8,
  velocity: [0.5, -Math.sqrt(0.75)],
  boundary: [{ on: 'all', dirichlet: (x, y) => Number(x < 1 && y > 0.7) }],
};

export const pulse = {
  velocity: [(x, y) => y, (x) => -x],
  boundary: [{ on: 'all', dirichlet: (x, y) => Number(y < 1e-9 && abs(x + 0.5) < 0.15) }],
};
export const pulseSolution = (x, y) => Number(abs(hypot(x, y) - 0.5) <= 0.15);

/** Squares of side 1/n on (−1, 1) × (0, 1). */
export const pulseSpace = (n, degree = 1, diagonal = 'right') =>
  lagrangeSpace(rectangleMesh({ x: [-1, 1], cells: [2 * n, n], diagonal }), { degree });
