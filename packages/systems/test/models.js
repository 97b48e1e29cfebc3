import { norms } from '@fem/assembly';
import { rectangleMesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';
import { timeSteps } from '@fem/time';
import { coupledFields, ofFields } from '../src/index.js';

export const square = (ends, cells) =>
  lagrangeSpace(rectangleMesh({ x: ends, y: ends, cells, shape: 'quad' }));

const hump = (x, y) => Math.exp(-x * x - y * y);

export function cancer({ mu = 1, chi = 1, diffusion = 0, ode = 'exponential' } = {}) {
  return {
    c: { initial: (x, y) => 1 - hump(x, y) / 2, reaction: ofFields(['p'], (p) => p), ode },
    p: {
      initial: (x, y) => hump(x, y) / 2,
      reaction: 5,
      source: ofFields(['u', 'c'], (u, c) => 5 * u * c),
      ode,
    },
    u: {
      initial: hump,
      diffusion,
      taxis: [{ field: 'c', sensitivity: chi }],
      reaction: ofFields(['u'], (u) => -mu * (1 - u)),
    },
  };
}

export function gangs(chi) {
  const gang = (centre, field) => ({
    initial: (x, y) => 0.1 + hump(x - centre, y - centre),
    diffusion: 0.25,
    taxis: [{ field, sensitivity: -chi }],
  });
  const graffiti = (by) => ({
    initial: 0,
    reaction: 1,
    source: ofFields([by], (q) => q / (1 + q)),
    ode: 'galerkin',
  });
  return { u: gang(2, 'w'), v: gang(-2, 's'), w: graffiti('v'), s: graffiti('u') };
}

/** All the states of a run. It throws if a step does not converge. */
export function run(space, fields, method, time) {
  const named = typeof method === 'string' ? { name: method } : method;
  const options = { linear: { threads: 1 }, ...time };
  const steps = [...timeSteps(coupledFields(space, fields, { method: named }), options)];
  const failed = steps.find(({ converged }) => !converged);
  if (failed) throw new Error(failed.warnings.join(' '));
  return steps;
}

export const least = (values) => values.reduce((a, b) => Math.min(a, b));
export const most = (values) => values.reduce((a, b) => Math.max(a, b));
export const massOf = ({ space, fields }, name) => norms(space, fields[name]).integral;
export const sweepsOf = (steps) => steps.reduce((sum, { iterations }) => sum + iterations, 0);
