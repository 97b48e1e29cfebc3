/** A problem on which all methods race. Its `exact` is the limit of no diffusion, and lies in [0, 1]. */
export interface Course {
  readonly name: string;
  readonly title: string;
  /** The problem file for `cells` along a side. Its line `cut`, if any, crosses a layer from 0 to 1. */
  problem(cells: number): object;
}

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const SIDES = ['bottom', 'right', 'top', 'left'];

const unstructured = (cells: number): object => ({
  polygon: { outline: SQUARE, names: SIDES, size: 1.075 / cells },
});
const cut = (from: number[], to: number[]): object[] => [{ name: 'cut', from, to, points: 2001 }];

export const COURSES: readonly Course[] = [
  {
    name: 'skew',
    title: 'A step in a skew flow, with outflow layers',
    problem: (cells) => ({
      mesh: { rectangle: { cells } },
      equation: { diffusion: 1e-8, velocity: ['cos(-pi/3)', 'sin(-pi/3)'] },
      boundary: [{ on: 'all', dirichlet: 'x < 1 and y > 0.7' }],
      exact: 'y > 0.7 - sqrt(3)*x',
      lines: cut([0, 0.25], [0.75, 0.25]),
    }),
  },
  {
    name: 'turning',
    title: 'A step in a turning flow, on an unstructured mesh',
    problem: (cells) => ({
      mesh: unstructured(cells),
      equation: { diffusion: 1e-8, velocity: ['-y', 'x'] },
      boundary: [{ on: ['bottom', 'right'], dirichlet: 'x > 0.55' }],
      exact: 'hypot(x, y) > 0.55',
      lines: cut([0.01, 0.05], [0.19, 0.95]),
    }),
  },
  {
    name: 'source',
    title: 'A uniform source, with layers along the flow and across it',
    problem: (cells) => ({
      mesh: unstructured(cells),
      equation: { diffusion: 1e-8, velocity: [1, 0], source: 1 },
      boundary: [{ on: 'all', dirichlet: 0 }],
      exact: 'x',
    }),
  },
  {
    name: 'reaction',
    title: 'Reaction layers',
    problem: (cells) => ({
      mesh: unstructured(cells),
      equation: { diffusion: 1e-8, reaction: 1, source: 1 },
      boundary: [{ on: 'all', dirichlet: 0 }],
      exact: 1,
    }),
  },
  {
    name: 'smooth',
    title: 'A smooth hump in a turning flow',
    problem: (cells: number): object => {
      const hump = 'exp(-50*(hypot(x, y) - 0.55)^2)';
      return {
        mesh: unstructured(cells),
        equation: { diffusion: 1e-8, velocity: ['-y', 'x'] },
        boundary: [{ on: ['bottom', 'right'], dirichlet: hump }],
        exact: hump,
      };
    },
  },
  {
    name: 'moving',
    title: 'A disc carried a quarter turn, in time',
    problem: (cells: number): object => {
      const disc = 'hypot(x - 0.5 + 0.25*sin(t), y - 0.5 - 0.25*cos(t)) < 0.17';
      return {
        mesh: { rectangle: { cells } },
        equation: { diffusion: 1e-8, velocity: ['0.5 - y', 'x - 0.5'] },
        boundary: [{ on: 'all', dirichlet: 0 }],
        time: { initial: disc, end: 'pi/2', step: `pi/2/${2 * cells}` },
        exact: disc,
        lines: cut([0.25, 0.1], [0.25, 0.5]),
      };
    },
  },
];
