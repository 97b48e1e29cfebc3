import { bindEquation, galerkinTerm, StrongOperator, systemOfTerms } from '@fem/assembly';
import type { Cell, Discretization, Equation, Kernel, Model } from '@fem/assembly';
import { checkChoice, checkKeys } from '@fem/core';
import type { Space } from '@fem/spaces';
import { bubbleEnergyObstacle, withoutEnergy } from './bubble-energy.js';
import { needsLinearIntervals, needsQuadrature, needsSimplices, refuse } from './obstacles.js';
import { supgTerm } from './supg.js';

/** The options of `bubble`. */
export interface BubbleOptions {
  /**
   * `quadratic` (default) is the product of the vertex functions, a parabola in 1D. `residual-free`,
   * in 1D only, solves −εψ″ + bψ′ = 1 with the data of the cell's midpoint.
   */
  readonly shape?: 'quadratic' | 'residual-free';
}

/** The degree of the square of a bubble. */
const squareDegree = ({ mesh }: Space): number => 2 * (mesh.dimension + 1);

/** Writes the gradient at point q of the product of the vertex functions, and returns the product. */
function bubbleAt({ values }: Cell, q: number, gradient: Float64Array): number {
  const { dofCount: n, phi, gradX, gradY, gradZ } = values;
  let product = 1;
  gradient.fill(0);
  for (let i = 0; i < n; i++) {
    const lambda = phi[q * n + i];
    gradient[0] = gradient[0] * lambda + product * gradX[i];
    gradient[1] = gradient[1] * lambda + product * gradY[i];
    gradient[2] = gradient[2] * lambda + product * gradZ[i];
    product *= lambda;
  }
  return product;
}

/** Adds −(Lu − f, φ)(φ, L*v)/a(φ, φ), which is what eliminating the cell's bubble φ leaves. */
function condensationKernel(cell: Cell): Kernel {
  const { matrix, load, data } = cell;
  const { pointCount, dofCount: n, dx } = cell.values;
  const operator = new StrongOperator(cell, { withAdjoint: true });
  const trial = new Float64Array(n);
  const test = new Float64Array(n);
  const g = new Float64Array(3);
  return () => {
    let energy = 0;
    let supply = 0;
    trial.fill(0);
    test.fill(0);
    operator.prepare();
    for (let q = 0; q < pointCount; q++) {
      operator.evaluateAt(q);
      const phi = bubbleAt(cell, q, g);
      // By parts, (b·∇φ, φ) is −½ (div b, φ²), so no rounding of the convection drowns a small ε.
      const c =
        (operator.reactionAt(q) + operator.adjointReactionAt(q)) / 2 + operator.storageAt(q);
      energy +=
        (data.diffusionBetween(q, g[0], g[1], g[2], g[0], g[1], g[2]) + c * phi * phi) * dx[q];
      supply += operator.sourceAt(q) * phi * dx[q];
      for (let i = 0; i < n; i++) {
        trial[i] += operator.trial[i] * phi * dx[q];
        test[i] += operator.adjoint[i] * phi * dx[q];
      }
    }
    if (energy <= 0) throw withoutEnergy('bubble', cell);
    for (let i = 0; i < n; i++) {
      const v = test[i] / energy;
      for (let j = 0; j < n; j++) matrix[i * n + j] -= trial[j] * v;
      load[i] -= supply * v;
    }
  };
}

/** Why `bubble` cannot solve a problem, if it cannot. */
export function bubbleObstacle(model: Model, { shape }: BubbleOptions = {}): string | undefined {
  if (shape === 'residual-free') return needsLinearIntervals(model);
  return (
    needsSimplices(model) ??
    bubbleEnergyObstacle(model) ??
    needsQuadrature(model, squareDegree(model.space))
  );
}

/**
 * The Galerkin method for degree 1 plus one bubble in each simplex. The bubbles are condensed out,
 * so the solution is the linear part.
 */
export function bubble(
  space: Space,
  equation: Equation,
  options: BubbleOptions = {},
): Discretization {
  checkKeys(options, ['shape'], 'the options of bubble');
  const { shape = 'quadratic' } = options;
  checkChoice(shape, ['quadratic', 'residual-free'], 'shape');
  const { quadrature = squareDegree(space) + 1 } = equation;
  const model = bindEquation(space, { ...equation, quadrature });
  refuse('bubble', bubbleObstacle(model, options));
  // Condensing the residual-free bubble leaves SUPG with τ = ∫ψ/h = h (coth Pe − 1/Pe)/(2|b|):
  // Lamač (2017), "Adaptive methods for singularly perturbed partial differential equations".
  const condensed =
    shape === 'quadratic' ? { usesStep: true, kernel: condensationKernel } : supgTerm();
  return systemOfTerms(model, [galerkinTerm(), condensed]);
}
