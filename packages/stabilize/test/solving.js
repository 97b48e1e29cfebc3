import { boxMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { residualOf, solveSystem } from '@fem/solvers';
import { interpolate, lagrangeSpace } from '@fem/spaces';
import { expect } from 'vitest';

export const SHAPES = ['interval', 'triangle', 'quad', 'tetrahedron', 'hexahedron'];

/** The unit interval, square or cube. */
export function grid(shape, cells) {
  if (shape === 'interval') return intervalMesh({ cells });
  return (shape.endsWith('hedron') ? boxMesh : rectangleMesh)({ cells, shape });
}

export const gridSpace = (shape, cells, degree) => lagrangeSpace(grid(shape, cells), { degree });

export const dirichlet = (value) => [{ on: 'all', dirichlet: value }];

export function solved(system, nonlinear) {
  const { u, converged } = solveSystem(system, { nonlinear });
  expect(converged).toBe(true);
  return u;
}

/** The largest residual at the free dofs of a function's interpolant. */
export function defect(system, f) {
  const residual = residualOf(system, interpolate(system.model.space, f));
  return Math.max(...residual.filter((_, i) => !system.constraints.fixed[i]).map(Math.abs));
}

/**
 * A problem whose solution is (1 + k·x)^degree, with a linear velocity that has a divergence, a
 * linear reaction, and a linear diffusion that is a scalar or a full tensor.
 */
export function polynomialProblem(dimension, degree, { isTensor = false, form } = {}) {
  const axes = [0, 1, 2].slice(0, dimension);
  const sum = (term) => axes.reduce((total, m) => total + term(m), 0);
  const k = [0.5, -0.3, 0.2];
  const base = (p) => 1 + sum((m) => k[m] * p[m]);
  const entry = (m, n) => 0.01 * (isTensor ? (m === n ? 2 + m : 0.5) : Number(m === n));
  const b = (m, p) => 1 + m + 0.5 * p[m];
  const exact = (...p) => base(p) ** degree;
  const diffusion = (m, n) => (x) => entry(m, n) * (1 + x);
  const source = (...p) => {
    const first = degree * base(p) ** (degree - 1);
    const second = degree * (degree - 1) * base(p) ** (degree - 2);
    const c = 1 + p[0] + (form === 'conservative' ? 0.5 * dimension : 0);
    const curvature = (1 + p[0]) * sum((m) => sum((n) => entry(m, n) * k[m] * k[n]));
    return (
      first * sum((m) => (b(m, p) - entry(0, m)) * k[m]) - second * curvature + c * exact(...p)
    );
  };
  const equation = {
    diffusion: isTensor ? axes.map((m) => axes.map((n) => diffusion(m, n))) : diffusion(0, 0),
    velocity: axes.map(
      (m) =>
        (...p) =>
          b(m, p),
    ),
    reaction: (x) => 1 + x,
    source,
    form,
    boundary: dirichlet(exact),
  };
  return { equation, exact };
}
