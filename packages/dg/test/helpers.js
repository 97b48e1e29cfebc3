import { solveSystem } from '@fem/solvers';
import { lagrangeSpace } from '@fem/spaces';
import { dg } from '../src/index.js';

/** The solution of `dg`, with what the solver says of it as `run`. */
export function solveDg(mesh, equation, { periodic, linear, ...options } = {}) {
  const system = dg(lagrangeSpace(mesh, { periodic }), equation, options);
  const run = solveSystem(system, { linear: { threads: 1, ...linear } });
  return { ...system.interpret(run.u), run, system };
}

const DIRECTION = [0.6, -0.3, 0.2];

/**
 * u = f(s) with s = 0.2 + k·x, and the equation that it solves for constant data. `profile` gives f,
 * f′ and f″.
 */
export function planeWave(dimension, profile, data = {}) {
  const k = DIRECTION.slice(0, dimension);
  const { diffusion = 0.7, velocity = [1, 0.5, -0.4].slice(0, dimension), reaction = 0.3 } = data;
  const dot = (a, b) => a.reduce((sum, value, m) => sum + value * b[m], 0);
  const flux = Array.isArray(diffusion)
    ? diffusion.map((row) => dot(row, k))
    : k.map((m) => diffusion * m);
  const at = (x, y, z) => profile(0.2 + dot(k, [x, y, z]));
  const exact = (x, y, z) => at(x, y, z)[0];
  const source = (x, y, z) => {
    const [value, slope, bend] = at(x, y, z);
    return -dot(flux, k) * bend + dot(velocity, k) * slope + reaction * value;
  };
  return {
    exact,
    /** (diffusion ∇u) along an axis. */
    flux: (axis) => (x, y, z) => flux[axis] * at(x, y, z)[1],
    equation: {
      diffusion,
      velocity,
      reaction,
      source,
      boundary: [{ on: 'all', dirichlet: exact }],
    },
  };
}

export const power = (p) => (s) => [
  s ** p,
  p * s ** (p - 1),
  p > 1 ? p * (p - 1) * s ** (p - 2) : 0,
];

export const sine = (s) => [Math.sin(5 * s), 5 * Math.cos(5 * s), -25 * Math.sin(5 * s)];
