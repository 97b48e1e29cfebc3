import type { Case } from './cases.js';

/** The model of examples/cancer-invasion.yaml, on a square or a cube. */
function cancerInvasion(dimension: 2 | 3, cells: number, time: object, solver = 'auto'): object {
  const ends = [0, 20];
  const hump = dimension === 2 ? 'exp(-x^2 - y^2)' : 'exp(-x^2 - y^2 - z^2)';
  return {
    mesh:
      dimension === 2
        ? { rectangle: { x: ends, y: ends, cells, shape: 'quad' } }
        : { box: { x: ends, y: ends, z: ends, cells, shape: 'hexahedron' } },
    fields: {
      c: { initial: `1 - ${hump}/2`, reaction: 'p', ode: 'exponential' },
      p: { initial: `${hump}/2`, reaction: 5, source: '5*u*c', ode: 'exponential' },
      u: { initial: hump, taxis: [{ field: 'c', sensitivity: 1 }], reaction: 'u - 1' },
    },
    method: 'fct',
    nonlinear: { solver },
    time,
  };
}

/** `n` scales a count of cells. */
export function systemCases(n: (cells: number) => number): Case[] {
  // On 128² squares the damped sweep diverges with the paper's step of 1, so both take a shorter one.
  const time = { end: 5, step: 0.25 };
  return [
    { name: 'cancer-damped', problem: cancerInvasion(2, n(128), time, 'fixed-point') },
    {
      name: 'cancer',
      problem: cancerInvasion(2, n(128), time),
      beside: { name: 'cancer-damped', code: 'fem' },
    },
    { name: 'cancer-3d', problem: cancerInvasion(3, n(32), { end: 10, step: 1 }) },
  ];
}
