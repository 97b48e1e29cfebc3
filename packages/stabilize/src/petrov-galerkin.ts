import { bindEquation, CellFlow, galerkinTerm, StrongOperator, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation, Model, Term } from '@fem/assembly';
import { checkKeys } from '@fem/core';
import type { Space } from '@fem/spaces';
import { needsLinearIntervals, needsQuadrature, refuse } from './obstacles.js';
import { checkUpwinding, upwindShare, type Upwinding } from './upwinding.js';

/** The options of `petrovGalerkin`. */
export interface PetrovGalerkinOptions {
  /** σ: 1 for `upwind`, coth Pe − 1/Pe for `optimal` (default), or a number. */
  readonly sigma?: Upwinding;
}

/** (Lu − f, ±3σ t(1 − t)). The parabola vanishes at the nodes, so the strong residual serves. */
function parabolaTerm(sigma: Upwinding): Term {
  return {
    usesStep: true,
    kernel(cell) {
      const { matrix, load } = cell;
      const { pointCount, dx, phi, gradX } = cell.values;
      const operator = new StrongOperator(cell);
      const flow = new CellFlow();
      return () => {
        const centre = cell.centre();
        const { length, speed, eps } = flow.measure(centre);
        // The downstream node gains the parabola, and the upstream one loses it.
        const height =
          3 * upwindShare(sigma, length, speed, eps) * Math.sign(centre.data.bx[0] * gradX[1]);
        operator.prepare();
        for (let q = 0; q < pointCount; q++) {
          operator.evaluateAt(q);
          const source = operator.sourceAt(q);
          for (let i = 0; i < 2; i++) {
            const v = (2 * i - 1) * height * phi[2 * q] * phi[2 * q + 1] * dx[q];
            for (let j = 0; j < 2; j++) matrix[2 * i + j] += operator.trial[j] * v;
            load[i] += source * v;
          }
        }
      };
    },
  };
}

/** Why `petrovGalerkin` cannot solve a problem, if it cannot. */
export function petrovGalerkinObstacle(model: Model): string | undefined {
  return needsLinearIntervals(model) ?? needsQuadrature(model, 2);
}

/**
 * Linear elements in 1D, tested with hats that a parabola bends upwind. Lamač (2017), "Adaptive
 * methods for singularly perturbed partial differential equations", chapter 2.
 */
export function petrovGalerkin(
  space: Space,
  equation: Equation,
  options: PetrovGalerkinOptions = {},
): Discretization {
  checkKeys(options, ['sigma'], 'the options of petrov-galerkin');
  const { sigma = 'optimal' } = options;
  checkUpwinding(sigma, 'sigma');
  const model = bindEquation(space, equation);
  refuse('petrov-galerkin', petrovGalerkinObstacle(model));
  return systemOfTerms(model, [galerkinTerm(), parabolaTerm(sigma)]);
}
