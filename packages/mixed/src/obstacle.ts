import { bindEquation, measureDivergence, type Equation, type Model } from '@fem/assembly';
import { FemError } from '@fem/core';
import { referenceCells } from '@fem/mesh';
import type { Space } from '@fem/spaces';

/** What keeps a mixed method from a problem, as the end of a sentence that starts with its name. */
export function mixedObstacle(
  model: Model,
  flux: 'lagrange' | 'raviart-thomas',
): string | undefined {
  const { space, materials, facets } = model;
  if (space.mesh.cellShapes.some((shape) => !referenceCells[shape].isSimplex))
    return 'needs simplices';
  if (space.plain) return 'needs a space without bubbles';
  if (materials.some(({ diffusion }) => diffusion.length > 1 || diffusion[0].constant === 0))
    return 'needs a scalar diffusion above 0';
  if (model.isNonlinear) return 'needs data that do not depend on u';
  if (facets.cells.length > facets.outerCount) return 'cannot take conditions inside the mesh';
  const isPinned = facets.conditions.some(({ kind }) => kind !== 'neumann');
  if (!isPinned && materials.every(({ reaction }) => reaction.constant === 0))
    return 'needs a reaction or a boundary condition that fixes the level of u';
  if (flux === 'lagrange') return undefined;
  if (space.periodic.length > 0) return 'cannot take periodic sides';
  return space.degree > 1 && space.mesh.curved ? 'needs straight cells above degree 1' : undefined;
}

/** The flux has unknowns of its own, which no rank would share with another. */
export function requireOneProcess(name: string, { sharing }: Space): void {
  if (sharing)
    throw new FemError('unsupported', `${name} cannot be spread over ranks; use one process.`);
}

/** Binds an equation, or refuses it. Warns where the divergence inside the cells is not all of it. */
export function bindMixed(
  name: string,
  space: Space,
  equation: Equation,
  flux: 'lagrange' | 'raviart-thomas',
): Model {
  requireOneProcess(name, space);
  const model = bindEquation(space, equation);
  const reason = mixedObstacle(model, flux);
  if (reason) throw new FemError('unsupported', `${name} ${reason}.`);
  const mayJump = model.materials.some(({ velocity }) =>
    velocity.some(
      (field, m) =>
        field !== model.materials[0].velocity[m] ||
        (field.degree === 0 && field.constant === undefined),
    ),
  );
  if (!mayJump || measureDivergence(model).ofFlow < 1e-6) return model;
  const warning = `The velocity may jump between cells, where ${name} keeps its own flux continuous whatever the form of the equation.`;
  return { ...model, warnings: [...model.warnings, warning] };
}
