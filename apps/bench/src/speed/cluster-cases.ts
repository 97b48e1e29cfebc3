/** A problem on the unit cube, at a number of cells along each side. */
export interface ClusterCase {
  readonly name: string;
  readonly cells: number;
  readonly problem: object;
}

const LAYERS = {
  equation: { diffusion: 1e-6, velocity: [1, '0.5 + 0.5*x', 0.25] },
  boundary: [
    { on: ['bottom', 'back'], dirichlet: 0 },
    { on: 'left', dirichlet: '(y - 0.3)^2 + (z - 0.4)^2 < 0.05' },
  ],
};

export const CLUSTER_CASES: readonly ClusterCase[] = [
  { name: 'supg', cells: 100, problem: { ...LAYERS, method: 'supg' } },
  {
    name: 'galerkin',
    cells: 100,
    problem: {
      equation: { diffusion: 1, velocity: [1, 0.5, 0.25], source: 1 },
      boundary: [{ on: 'all', dirichlet: 0 }],
      method: 'galerkin',
    },
  },
  { name: 'afc', cells: 64, problem: { ...LAYERS, method: 'afc' } },
  {
    name: 'fct',
    cells: 64,
    problem: { ...LAYERS, method: 'fct', time: { end: 0.1, step: 0.004 } },
  },
];
