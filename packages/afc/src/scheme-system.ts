import { assemble, assembleJacobian } from '@fem/assembly';
import type { Assembled, Discretization, Model, Terms } from '@fem/assembly';
import { orNaN, startingGuess, steppingOf, systemFrame, withStepping } from '@fem/assembly/parts';
import { multiply, type SparseMatrix } from '@fem/core';
import type { DiscreteSystem, LinearSystem, NonlinearSystem, SystemFrame } from '@fem/solvers';
import type { Scheme } from './scheme.js';

/** What the solvers see of a scheme. */
export function systemOfScheme(frame: SystemFrame, scheme: Scheme): DiscreteSystem {
  const linear = (matrix: SparseMatrix): LinearSystem => ({
    ...frame,
    kind: 'linear',
    matrix,
    load: scheme.load,
  });
  if (scheme.isConstant) return linear(scheme.lowOrderMatrix());
  return {
    ...frame,
    kind: 'nonlinear',
    residual: (u, out) => scheme.residual(u, out),
    partialResidual: (u, rows, out) => scheme.partialResidual(u, rows, out),
    frozenMatrix: (u) => scheme.frozenMatrix(u),
    lowOrderMatrix: () => scheme.lowOrderMatrix(),
    jacobian: scheme.isDifferentiable ? (u) => scheme.jacobian(u) : undefined,
    // Where the limiter would leave the Galerkin solution alone, an iteration from anywhere else can
    // reach a tiny residual far from it: see Example 2 of Barrenechea, John and Knobloch (2017).
    starts: () => [
      linear(scheme.lowOrderMatrix()),
      ...(scheme.preservesLinears ? [linear(scheme.matrix)] : []),
    ],
  };
}

/** A method that puts a scheme's diffusion on top of some terms. */
export interface Recipe<S extends Scheme> {
  readonly terms: Terms;
  /** `iterate` is given if the data depend on the solution. */
  scheme(assembled: Assembled, iterate?: Float64Array): S;
  /** For such data: a simpler system to start from. */
  readonly start?: () => DiscreteSystem;
}

/** For data that depend on the solution: matrix and scheme are made anew at each iterate. */
function reassembled(
  model: Model,
  { terms, start }: Recipe<Scheme>,
  schemeAt: (u: Float64Array) => Scheme,
): NonlinearSystem {
  const frame = systemFrame(model);
  return {
    ...frame,
    kind: 'nonlinear',
    guess: () => startingGuess(model),
    residual: orNaN((u, out) => schemeAt(u).residual(u, out)),
    frozenMatrix: (u) => schemeAt(u).frozenMatrix(u),
    linearized(u) {
      const scheme = schemeAt(u);
      const jacobian = assembleJacobian(model, terms, u);
      const [frozen, tangent] = [multiply(scheme.matrix, u), multiply(jacobian, u)];
      const load = scheme.load.map((value, i) => value - frozen[i] + tangent[i]);
      return systemOfScheme(frame, scheme.on({ matrix: jacobian, load }));
    },
    starts: () => (start ? [start()] : []),
  };
}

/** The system of a recipe, and the scheme that holds at an iterate. */
export function discretize<S extends Scheme>(
  model: Model,
  recipe: Recipe<S>,
): { system: Discretization; schemeAt(u: Float64Array): S } {
  const inTime = (system: DiscreteSystem): Discretization =>
    withStepping({ ...system, model, ...steppingOf(model, recipe.terms) }, { isLumped: true });
  if (!model.isNonlinear) {
    const scheme = recipe.scheme(assemble(model, recipe.terms));
    const system = inTime(systemOfScheme(systemFrame(model), scheme));
    return { system, schemeAt: () => scheme };
  }
  let last: { u: Float64Array; scheme: S } | undefined;
  const schemeAt = (u: Float64Array): S => {
    if (!last?.u.every((value, i) => value === u[i]))
      last = { u: u.slice(), scheme: recipe.scheme(assemble(model, recipe.terms, u), u) };
    return last.scheme;
  };
  return { system: inTime(reassembled(model, recipe, schemeAt)), schemeAt };
}
