import type { Case, Rotation } from './cases.js';

function rotatingBodies({ cells, steps, step }: Rotation, shape: string, method: object): object {
  const bodies = [
    '(hypot(x - 0.5, y - 0.75) <= 0.15 and (abs(x - 0.5) >= 0.025 or y >= 0.85))',
    'max(0, 1 - hypot(x - 0.5, y - 0.25)/0.15)',
    '(1 + cos(pi*min(1, hypot(x - 0.25, y - 0.5)/0.15)))/4',
  ];
  return {
    mesh: { rectangle: { cells, shape } },
    equation: { diffusion: 1e-20, velocity: ['0.5 - y', 'x - 0.5'] },
    boundary: [{ on: 'all', dirichlet: 0 }],
    time: { initial: bodies.join(' + '), end: steps * step, step },
    method,
  };
}

/** Example 3 of John and Novo (2012): a species crosses the cube, and reacts along the way. */
function speciesTransport(cells: number): object {
  const within = (axis: string, eighths: number): string =>
    `${axis} >= ${eighths}/8 and ${axis} <= ${eighths + 1}/8`;
  // The squared distance from the line through the centres of inlet and outlet.
  const offset = ['x', '(y - 11/16)', '(z - 11/16)'];
  const squared = `${offset.map((part) => `${part}^2`).join(' + ')} - (x - ${offset[1]}/4 - ${offset[2]}/8)^2/(69/64)`;
  return {
    mesh: { box: { cells, shape: 'hexahedron' } },
    equation: { diffusion: 1e-6, velocity: [1, -0.25, -0.125], reaction: `${squared} <= 0.01` },
    boundary: [
      {
        on: 'all',
        where: `not (x > 0.999 and ${within('y', 3)} and ${within('z', 4)})`,
        dirichlet: 0,
      },
      {
        on: 'left',
        where: `${within('y', 5)} and ${within('z', 5)}`,
        dirichlet: 't < 1 ? sin(pi*t/2) : t < 2 ? 1 : sin(pi*(t - 1)/2)',
      },
    ],
    time: { end: 3, step: 5e-3 },
    probes: [[1, 7 / 16, 9 / 16]],
    method: { name: 'fct', variant: 'linear' },
  };
}

/** `n` scales a count of cells. */
export function transientCases(n: (cells: number) => number): Case[] {
  const rotation = { cells: n(128), steps: n(6280), step: 1e-3 };
  const linear = { name: 'fct-linear', code: 'fem' } as const;
  return [
    {
      name: 'fct-linear',
      problem: rotatingBodies(rotation, 'triangle', { name: 'fct', variant: 'linear' }),
      rotation,
    },
    {
      name: 'fct-nonlinear',
      problem: rotatingBodies(rotation, 'triangle', { name: 'fct' }),
      beside: linear,
    },
    {
      name: 'weno',
      problem: rotatingBodies(rotation, 'quad', { name: 'finite-difference' }),
      beside: linear,
    },
    { name: 'species-transport-3d', problem: speciesTransport(8 * Math.ceil(n(32) / 8)) },
    {
      name: 'species-transport-3d-64',
      problem: speciesTransport(8 * Math.ceil(n(64) / 8)),
      beside: { name: 'species-transport-3d', code: 'fem' },
    },
  ];
}
