import type { Case } from './cases.js';

/** Example 2 of Allendes, Barrenechea and Rankin (2017): an outflow layer and two parabolic ones. */
const threeLayers = {
  mesh: { rectangle: { cells: 8 } },
  equation: { diffusion: 1e-3, velocity: [1, 0], reaction: 1, source: 1 },
  boundary: [{ on: 'all', dirichlet: 0 }],
};

const inCube = {
  mesh: { box: { cells: 4 } },
  equation: { diffusion: 1e-2, velocity: [1, 0, 0], source: 1 },
  boundary: threeLayers.boundary,
};

/** A solve from scratch on the last mesh of an adaptive run, and the whole run beside it. */
function runAndLastSolve(name: string, plain: object, adapt: object): Case[] {
  const adaptive = { ...plain, adapt };
  return [
    { name: `${name}-last-mesh`, problem: plain, onLastMeshOf: adaptive },
    { name, problem: adaptive, beside: { name: `${name}-last-mesh`, code: 'fem' } },
  ];
}

/** `n` scales a count of cells along a side. */
export function adaptiveCases(n: (cells: number) => number): Case[] {
  const maxUnknowns = n(448) ** 2;
  const afc = { ...threeLayers, method: 'afc' };
  return [
    ...runAndLastSolve('adapt-afc', afc, { maxUnknowns }),
    ...runAndLastSolve('adapt-afc-bulk', afc, { maxUnknowns, marking: 'bulk' }),
    ...runAndLastSolve('adapt-supg', { ...threeLayers, method: 'supg' }, { maxUnknowns }),
    ...runAndLastSolve('adapt-3d', { ...inCube, method: 'afc' }, { maxUnknowns: n(36) ** 3 }),
  ];
}
