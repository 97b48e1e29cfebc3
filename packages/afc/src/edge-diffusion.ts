// Barrenechea, Burman and Karakatsani (2017), "Edge-based nonlinear diffusion for finite element
// approximations of convection–diffusion equations and its relation to algebraic flux-correction schemes".
import { bindEquation, galerkinTerm } from '@fem/assembly';
import type { Discretization, Equation } from '@fem/assembly';
import { boundaryCorners, cellPattern } from '@fem/assembly/parts';
import { checkChoice, checkKeys, checkPositive, FemError, findEntry, withValues } from '@fem/core';
import type { Space } from '@fem/spaces';
import { BalancedWeights } from './balanced-weights.js';
import { edgeSystem, type EdgeWeights } from './edge-system.js';
import { mirrorEntries } from './edges.js';
import { requireLinearSimplices } from './requirements.js';
import { Star } from './star.js';
import { checkExponent, VariationLimiter } from './variation-limiter.js';

/** The options of `edgeDiffusion`. */
export interface EdgeDiffusionOptions {
  /** A velocity, which must be large enough beside |b| + |c| h for the bounds to hold. Default 3. */
  readonly gamma0?: number;
  /** At least 1. A larger one sharpens layers and slows the iteration. Default 4. */
  readonly p?: number;
  /** Default `unit`, which keeps linear solutions only where each node's patch is point symmetric. */
  readonly weights?: 'unit' | 'linearity-preserving';
  /** The least of the linearity-preserving weights. Default 0.1. */
  readonly weightFloor?: number;
}

/** γ₀ h^(d−1) on each edge that does not lie in the boundary. */
function fullDiffusion(space: Space, gamma0: number, boundary: number[][]): Float64Array {
  const edges = withValues(cellPattern(space));
  const star = new Star(space);
  const { neighbours, offsets } = star;
  const mirror = mirrorEntries(edges);
  for (let i = 0; i < space.dofCount; i++) {
    star.moveTo(i);
    for (let place = 0; place < neighbours.length; place++) {
      if (neighbours[place] <= i) continue;
      const h = Math.hypot(offsets[3 * place], offsets[3 * place + 1], offsets[3 * place + 2]);
      const k = findEntry(edges, i, neighbours[place]);
      edges.values[k] = edges.values[mirror[k]] = gamma0 * h ** (space.mesh.dimension - 1);
    }
  }
  for (const corners of boundary)
    for (const i of corners) for (const j of corners) edges.values[findEntry(edges, i, j)] = 0;
  return edges.values;
}

/** The β_ij for which ξ vanishes on linear functions at inner nodes. They stay 1 at the boundary. */
function linearityPreservingWeights(
  space: Space,
  floor: number,
  boundary: number[][],
): Float64Array {
  const weights = withValues(cellPattern(space));
  const onBoundary = new Uint8Array(space.dofCount);
  for (const dof of boundary.flat()) onBoundary[dof] = 1;
  const star = new Star(space);
  const balanced = new BalancedWeights(space.mesh.dimension, floor);
  weights.values.fill(1);
  for (let i = 0; i < space.dofCount; i++) {
    if (onBoundary[i]) continue;
    star.moveTo(i);
    balanced.solve(star.offsets);
    for (let place = 0; place < star.neighbours.length; place++)
      weights.values[findEntry(weights, i, star.neighbours[place])] = balanced.weight(place);
  }
  return weights.values;
}

/** Diffusion along the edges, switched on towards local extrema. For degree 1 on simplices. */
export function edgeDiffusion(
  space: Space,
  equation: Equation,
  options: EdgeDiffusionOptions = {},
): Discretization & EdgeWeights {
  const { gamma0 = 3, p = 4, weights = 'unit', weightFloor = 0.1 } = options;
  checkKeys(options, ['gamma0', 'p', 'weights', 'weightFloor'], 'the options of edge-diffusion');
  checkChoice(weights, ['unit', 'linearity-preserving'], 'weights');
  if (weights === 'unit' && options.weightFloor !== undefined)
    throw new FemError(
      'invalid-input',
      'weightFloor is an option of weights: linearity-preserving only.',
    );
  checkPositive(gamma0, 'gamma0');
  checkPositive(weightFloor, 'weightFloor');
  checkExponent(p);
  requireLinearSimplices(space, 'edge-diffusion');
  const model = bindEquation(space, equation);
  const boundary = boundaryCorners(space);
  const limiter = new VariationLimiter(cellPattern(space), fullDiffusion(space, gamma0, boundary), {
    p,
    weights:
      weights === 'unit' ? undefined : linearityPreservingWeights(space, weightFloor, boundary),
  });
  return edgeSystem(model, [galerkinTerm()], () => limiter);
}
