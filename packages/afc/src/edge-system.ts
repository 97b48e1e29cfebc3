import { assemble, assembleJacobian, orNaN, startingGuess, systemFrame } from '@fem/assembly';
import type { Assembled, Model, Term } from '@fem/assembly';
import { multiply, type SparseMatrix } from '@fem/core';
import type { DiscreteSystem, LinearSystem, NonlinearSystem, SystemFrame } from '@fem/solvers';
import { withDiffusion } from './edges.js';
import { limiterJacobian } from './jacobian.js';
import { lowOrderLimiter, type LimiterFactory } from './limiter.js';
import { EdgeScheme } from './scheme.js';

/** The diffusion w_ij that each edge keeps at `u`, on the pattern of the matrix. */
export type EdgeWeights = { edgeWeights(u: Float64Array): SparseMatrix };

export type EdgeSystem = DiscreteSystem & EdgeWeights;

/**
 * Flux correction of any linear system. Its matrix needs a symmetric pattern, and its fixed rows
 * must be assembled like the others.
 */
export function fluxCorrected(
  system: SystemFrame & Assembled,
  makeLimiter: LimiterFactory,
): EdgeSystem {
  const { matrix, load, ...frame } = system;
  const { fixed } = frame.constraints;
  const limiter = makeLimiter(matrix, fixed);
  const scheme = new EdgeScheme(system, fixed, limiter);
  const linear = (on: SparseMatrix): LinearSystem => ({
    ...frame,
    kind: 'linear',
    matrix: on,
    load,
  });
  const edgeWeights = (u: Float64Array): SparseMatrix => scheme.weights(u);
  if (limiter.isConstant) return { ...linear(scheme.lowOrderMatrix()), edgeWeights };
  return {
    ...frame,
    kind: 'nonlinear',
    edgeWeights,
    residual: (u, out) => scheme.residual(u, out),
    partialResidual: (u, rows, out) => scheme.partialResidual(u, rows, out),
    frozenMatrix: (u) => withDiffusion(matrix, scheme.weights(u).values),
    lowOrderMatrix: () => scheme.lowOrderMatrix(),
    jacobian: limiter.differentiate && ((u) => limiterJacobian(scheme, u)),
    // Where the limiter would leave the Galerkin solution alone, an iteration from anywhere else can
    // reach a tiny residual far from it: see Example 2 of Barrenechea, John and Knobloch (2017).
    starts: () => [
      linear(scheme.lowOrderMatrix()),
      ...(limiter.preservesLinears ? [linear(matrix)] : []),
    ],
  };
}

/** The same for data that depend on the solution: matrix and limiter are made anew at each iterate. */
function reassembled(
  model: Model,
  terms: readonly Term[],
  makeLimiter: LimiterFactory,
): NonlinearSystem & EdgeWeights {
  const { fixed } = model.constraints;
  let last: { u: Float64Array; scheme: EdgeScheme } | undefined;
  const schemeAt = (u: Float64Array): EdgeScheme => {
    if (last?.u.every((value, i) => value === u[i])) return last.scheme;
    const assembled = assemble(model, terms, u);
    last = {
      u: u.slice(),
      scheme: new EdgeScheme(assembled, fixed, makeLimiter(assembled.matrix, fixed)),
    };
    return last.scheme;
  };
  const frame = systemFrame(model);
  return {
    ...frame,
    kind: 'nonlinear',
    guess: () => startingGuess(model),
    edgeWeights: (u) => schemeAt(u).weights(u),
    residual: orNaN((u, out) => schemeAt(u).residual(u, out)),
    frozenMatrix: (u) => withDiffusion(schemeAt(u).matrix, schemeAt(u).weights(u).values),
    linearized(u) {
      const { matrix, load, limiter } = schemeAt(u);
      const jacobian = assembleJacobian(model, terms, u);
      const [frozen, tangent] = [multiply(matrix, u), multiply(jacobian, u)];
      const shifted = load.map((value, i) => value - frozen[i] + tangent[i]);
      return fluxCorrected({ ...frame, matrix: jacobian, load: shifted }, () => limiter);
    },
    starts: () =>
      makeLimiter === lowOrderLimiter ? [] : [reassembled(model, terms, lowOrderLimiter)],
  };
}

/** The system of some terms with a limiter's diffusion on top. */
export function edgeSystem(
  model: Model,
  terms: readonly Term[],
  makeLimiter: LimiterFactory,
): EdgeSystem & { model: Model } {
  const system = model.isNonlinear
    ? reassembled(model, terms, makeLimiter)
    : fluxCorrected({ ...systemFrame(model), ...assemble(model, terms) }, makeLimiter);
  return { ...system, model };
}
