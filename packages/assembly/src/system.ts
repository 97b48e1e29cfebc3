import { checkKeys } from '@fem/core';
import type { SystemFrame } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import {
  assemble,
  assembleJacobian,
  assembleResidual,
  withConstantPart,
  withLastIterate,
} from './assemble.js';
import { unlessOutside } from './coefficient.js';
import type { Discretization } from './discretization.js';
import type { Equation } from './equation.js';
import { galerkinTerm } from './galerkin-term.js';
import { basisIntegrals } from './integrals.js';
import { bindEquation, boundaryFields, type Model } from './model.js';
import { startingGuess } from './starting-guess.js';
import { steppingOf, termsOfLevel } from './step-terms.js';
import { isPatchTerm, type Terms } from './term.js';

/** What every system on a model has in common, whatever its method. */
export function systemFrame(model: Model): SystemFrame & { model: Model } {
  const { space, constraints, warnings, materials, facets } = model;
  // Data that depend on u fix its level, even though the frozen matrix does not show it.
  const levelSetters = [
    ...materials.flatMap(({ reaction, source }) => [reaction, source]),
    ...boundaryFields(facets),
  ];
  const mayFloat = !levelSetters.some((field) => field.usesSolution);
  return {
    model,
    constraints,
    warnings,
    sharing: space.sharing,
    positions: { dimension: space.mesh.dimension, coordinates: space.dofCoordinates },
    meanWeights: mayFloat ? () => basisIntegrals(model) : undefined,
  };
}

/**
 * Wraps a residual so that an iterate outside a coefficient's domain, such as a negative u under a
 * root, gives NaN. The solver then takes a shorter step.
 */
export function orNaN(residual: (u: Float64Array, out: Float64Array) => void): typeof residual {
  return (u, out) => {
    const status = unlessOutside(() => {
      residual(u, out);
      return 0;
    });
    if (Number.isNaN(status)) out.fill(NaN);
  };
}

/** The system of a method that is a sum of terms. It is nonlinear if the data or a term are. */
export function systemOfTerms(model: Model, given: Terms): Discretization {
  const terms = termsOfLevel(model, given);
  const frame = { ...systemFrame(model), ...steppingOf(model, terms) };
  if (!model.isNonlinear && !terms.some((term) => term.usesSolution)) {
    return { ...frame, kind: 'linear', ...assemble(model, terms) };
  }
  const nonlinear = { ...frame, kind: 'nonlinear' as const, guess: () => startingGuess(model) };
  if (!model.isNonlinear && terms.every((term) => isPatchTerm(term) || !term.usesSolution))
    return { ...nonlinear, ...withConstantPart(model, terms) };
  // A system with old values serves one step. Any other may outlive a change to its user's functions.
  const { residual, frozenMatrix }: ReturnType<typeof withLastIterate> =
    model.step?.previous && !model.step.isOldLevel
      ? withLastIterate(model, terms)
      : {
          residual: (u, out) => assembleResidual(model, terms, u, out),
          frozenMatrix: (u) => assemble(model, terms, u).matrix,
        };
  return {
    ...nonlinear,
    residual: orNaN(residual),
    frozenMatrix,
    jacobian: (u) => assembleJacobian(model, terms, u),
  };
}

/** The plain Galerkin method. It oscillates where the mesh does not resolve a layer. */
export function galerkin(space: Space, equation: Equation, options: object = {}): Discretization {
  checkKeys(options, [], 'the options of galerkin');
  return systemOfTerms(bindEquation(space, equation), [galerkinTerm()]);
}
