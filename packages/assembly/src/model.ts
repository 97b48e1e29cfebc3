import { checkChoice, checkKeys } from '@fem/core';
import { invalidInput, shown } from '@fem/core/parts';
import type { Constraints } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { dirichletConstraints, resolveBoundary, type BoundaryFacets } from './boundary.js';
import { variesInTime, type Field } from './coefficient.js';
import type { Equation } from './equation.js';
import {
  COEFFICIENT_KEYS,
  fieldsOf,
  resolveMaterials,
  type Material,
  type Materials,
} from './materials.js';
import type { Step } from './step.js';

/** An equation bound to a space: which coefficients hold in each cell, and on each facet. */
export interface Model extends Materials {
  readonly space: Space;
  readonly isConservative: boolean;
  readonly time: number;
  /** The time step, if the equation is one end of one. */
  readonly step?: Step;
  /** The degree of the quadrature rules, if the equation fixes it. */
  readonly quadrature: number | undefined;
  readonly facets: BoundaryFacets;
  readonly constraints: Constraints;
  /** True if a coefficient or boundary datum depends on the solution. */
  readonly isNonlinear: boolean;
  /** True while only the load is wanted, so that a kernel may skip its matrix. */
  readonly isLoadOnly?: boolean;
  readonly warnings: readonly string[];
}

/** The fields of the conditions that hold on some facet. */
export function boundaryFields({ inUse }: BoundaryFacets): Field[] {
  return inUse.flatMap(({ value, coefficient }) => (coefficient ? [value, coefficient] : [value]));
}

/** Checks an equation against a space, and resolves its groups and its Dirichlet data. */
export function bindEquation(space: Space, equation: Equation): Model {
  if (!space?.cellDofs)
    throw invalidInput('A method takes a space first, such as lagrangeSpace(mesh).');
  const keys = [...COEFFICIENT_KEYS, 'form', 'regions', 'boundary', 'time', 'quadrature', 'step'];
  checkKeys(equation, keys, 'the equation');
  const { form = 'convective', regions = [], boundary = [], time = 0, quadrature, step } = equation;
  checkChoice(form, ['convective', 'conservative'], 'form');
  for (const [key, list] of Object.entries({ regions, boundary })) {
    if (!Array.isArray(list)) throw invalidInput(`${key} must be a list, not ${shown(list)}.`);
  }
  if (!Number.isFinite(time)) throw invalidInput(`time must be a number, not ${shown(time)}.`);
  const warnings: string[] = [];
  const materials = resolveMaterials(space.mesh, equation, space.sharing);
  const facets = resolveBoundary(space, boundary, time, warnings);
  const fields = [...materials.materials.flatMap(fieldsOf), ...boundaryFields(facets)];
  return {
    ...materials,
    space,
    isConservative: form === 'conservative',
    time,
    step,
    quadrature,
    facets,
    constraints: dirichletConstraints(space, facets, time),
    isNonlinear: fields.some((field) => field.usesSolution),
    warnings,
  };
}

/** The model at another time, with the Dirichlet values of that time. */
export function modelAt(model: Model, time: number): Model {
  const { space, facets } = model;
  const moves = facets.conditions.some(
    ({ kind, value }) => kind === 'dirichlet' && variesInTime(value),
  );
  const constraints = moves ? dirichletConstraints(space, facets, time) : model.constraints;
  return { ...model, time, constraints };
}

/** The model with its other coefficients zero, for a loop that should not pay to evaluate them. */
export function withOnly(model: Model, ...keys: (keyof Material)[]): Model {
  const [zero] = resolveMaterials(model.space.mesh, {}).materials;
  const materials = model.materials.map((material) => ({
    ...zero,
    ...Object.fromEntries(keys.map((key) => [key, material[key]])),
  }));
  return { ...model, materials };
}
