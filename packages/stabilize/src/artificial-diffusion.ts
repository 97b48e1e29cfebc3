import { bindEquation, CellFlow, galerkinTerm, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation, Term } from '@fem/assembly';
import { checkKeys } from '@fem/core';
import type { Space } from '@fem/spaces';
import { checkUpwinding, upwindShare, type Upwinding } from './upwinding.js';

/** The options of `artificialDiffusion`. */
export interface ArtificialDiffusionOptions {
  /** |b|h/2 for `upwind`, that times coth Pe − 1/Pe for `optimal` (default), or the diffusion to add. */
  readonly amount?: Upwinding;
}

function addedDiffusion(amount: Upwinding): Term {
  return {
    degree: ({ gradient }) => 2 * gradient,
    kernel(cell) {
      const { matrix, model } = cell;
      const { pointCount, dofCount: n, gradStride, dx, gradX, gradY, gradZ } = cell.values;
      const flow = new CellFlow();
      return () => {
        const { speed, length, eps } = flow.measure(cell.centre());
        const h = length / model.space.degree;
        const added =
          typeof amount === 'number'
            ? amount
            : (upwindShare(amount, h, speed, eps) * speed * h) / 2;
        for (let q = 0, g = 0; q < pointCount; q++, g += gradStride) {
          for (let i = 0, v = g; i < n; i++, v++) {
            for (let j = 0, u = g; j < n; j++, u++) {
              const product = gradX[v] * gradX[u] + gradY[v] * gradY[u] + gradZ[v] * gradZ[u];
              matrix[i * n + j] += added * product * dx[q];
            }
          }
        }
      };
    },
  };
}

/**
 * The Galerkin method with more diffusion, and the same load. It is of first order, and above 1D it
 * smears across the flow as much as along it. h is a cell's length along the flow, over the degree.
 */
export function artificialDiffusion(
  space: Space,
  equation: Equation,
  options: ArtificialDiffusionOptions = {},
): Discretization {
  checkKeys(options, ['amount'], 'the options of artificial-diffusion');
  const { amount = 'optimal' } = options;
  checkUpwinding(amount, 'amount');
  return systemOfTerms(bindEquation(space, equation), [galerkinTerm(), addedDiffusion(amount)]);
}
