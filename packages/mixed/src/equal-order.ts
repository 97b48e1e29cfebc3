import { assembleBlocks, type Equation } from '@fem/assembly';
import { checkKeys, checkPositive, FemError } from '@fem/core';
import { cellDiameter } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import { overBoundary, overCells, type Local } from './integrals.js';
import { lockingWarnings } from './locking.js';
import { bindMixed } from './obstacle.js';
import { addLoad, addProduct } from './pair-basis.js';
import { continuousScalar, lagrangeFlux, Pair } from './pair.js';
import { pairSystem, type MixedDiscretization } from './system.js';

/** The total flux and the solution in the same space, with Dirichlet data at the nodes. */
function equalOrder(
  name: string,
  space: Space,
  equation: Equation,
  integrand: (local: Local, q: number, dx: number) => void,
): MixedDiscretization {
  const model = bindMixed(name, space, equation, 'lagrange');
  const pair = new Pair(model, lagrangeFlux(model), continuousScalar(model), true);
  const natural = overBoundary(pair, ({ basis, matrix, load, trial }, side, q, ds) => {
    if (side.kind === 'dirichlet') return;
    addProduct(matrix, -ds, basis.p, side.condition(basis, q, trial));
    addLoad(load, side.supply[q] * ds, basis.p);
  });
  const [fixed, values] = [new Uint8Array(pair.dofCount), new Float64Array(pair.dofCount)];
  fixed.set(model.constraints.fixed, pair.flux.dofCount);
  values.set(model.constraints.values, pair.flux.dofCount);
  const assembled = assembleBlocks(model, pair.dofCount, [overCells(pair, integrand), natural]);
  return pairSystem(pair, assembled, { fixed, values });
}

/** The options of `mixed`. */
export interface MixedOptions {
  /** Scales δ_T = min(h, h²/4ε), which is meant for speeds near 1. Default 1. */
  readonly delta?: number;
}

/**
 * (R(v, p), R(w, q)) / 2ε + (C(v, p) − f, q + δ_T C(w, q)), with R = v − bp + ε∇p and C = div v + μp.
 * Barrenechea, Poza and Yorston (2018), "A stabilised finite element method for the
 * convection-diffusion-reaction equation in mixed form", eqs. (3.1)–(3.3).
 */
export function mixed(
  space: Space,
  equation: Equation,
  options: MixedOptions = {},
): MixedDiscretization {
  const { delta = 1 } = options;
  checkKeys(options, ['delta'], 'the options of mixed');
  checkPositive(delta, 'delta');
  let weight = 0;
  const system = equalOrder(
    'mixed',
    space,
    equation,
    ({ cell, basis, matrix, load, test, trial }, q, dx) => {
      const eps = cell.data.eps[q];
      if (q === 0) {
        const h = cellDiameter(space.mesh, cell.values.cell);
        weight = delta * Math.min(h, (h * h) / (4 * cell.centre().data.eps[0]));
      }
      for (let m = 0; m < basis.v.length; m++)
        addProduct(
          matrix,
          dx / (2 * eps),
          basis.mix(m, 1, -basis.velocity[m][q], eps, trial),
          trial,
        );
      test.set(basis.p);
      addLoad(test, weight, basis.balance(q, trial));
      addProduct(matrix, dx, test, trial);
      addLoad(load, cell.data.source[q] * dx, test);
    },
  );
  return { ...system, warnings: [...(system.warnings ?? []), ...lockingWarnings(system.model)] };
}

/** The options of `masudKwack`. */
export interface MasudKwackOptions {
  /** The weight of the stabilisation, between 0 and 1. Default ½. */
  readonly tau?: number;
}

/** (R(v, p), (1 − τ) w/ε + τ∇q) + (C(v, p) − f, q): eq. (6.1) of the paper of `mixed`. */
export function masudKwack(
  space: Space,
  equation: Equation,
  options: MasudKwackOptions = {},
): MixedDiscretization {
  const { tau = 0.5 } = options;
  checkKeys(options, ['tau'], 'the options of masud-kwack');
  if (!(tau > 0 && tau < 1))
    throw new FemError('invalid-input', `tau must lie strictly between 0 and 1, not ${tau}.`);
  return equalOrder(
    'masud-kwack',
    space,
    equation,
    ({ cell, basis, matrix, load, test, trial }, q, dx) => {
      const eps = cell.data.eps[q];
      for (let m = 0; m < basis.v.length; m++) {
        basis.mix(m, (1 - tau) / eps, 0, tau, test);
        addProduct(matrix, dx, test, basis.mix(m, 1, -basis.velocity[m][q], eps, trial));
      }
      addProduct(matrix, dx, basis.p, basis.balance(q, trial));
      addLoad(load, cell.data.source[q] * dx, basis.p);
    },
  );
}
