import type { Case } from './cases.js';

const VELOCITY = [0.5, -Math.sqrt(0.75)];

/** The skew flow of Frerichs and John (2020), with `dg` of degree 2 and its defaults. */
function skewFlow(name: string, cells: number, diffusion: number): Case {
  return {
    name,
    problem: {
      mesh: { rectangle: { cells } },
      equation: { diffusion, velocity: VELOCITY },
      boundary: [{ on: 'all', dirichlet: 'x < 1 and y > 0.75' }],
      element: { degree: 2 },
      method: 'dg',
    },
    script: {
      file: 'freefem-dg.edp',
      macros: {
        CELLS: cells,
        EPS: diffusion,
        BX: VELOCITY[0],
        BY: VELOCITY[1],
        DIRICHLET: '((x < 1 - 1e-12) * (y > 0.75))',
      },
    },
  };
}

/** Half a million unknowns, where the flow dominates and where diffusion does. `n` scales a count of cells. */
export function dgCases(n: (cells: number) => number): Case[] {
  // A multiple of 4 puts the jump of the data on a vertex, so the rules on the boundary do not matter.
  const cells = 4 * Math.ceil(n(204) / 4);
  return [skewFlow('dg-layer', cells, 1e-8), skewFlow('dg-diffusive', cells, 1e-2)];
}
