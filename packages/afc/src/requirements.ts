import { FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';

/** Refuses a space that has other dofs than the values at its vertices. */
export function requireDegreeOne({ degree, plain }: Space, method: string): void {
  // What is no space at all gets its error when the equation is bound.
  if (degree === undefined || (degree === 1 && !plain)) return;
  const fault = plain ? 'without bubbles' : `not ${degree}`;
  throw new FemError('unsupported', `${method} needs degree 1, ${fault}.`);
}

/** Refuses anything but degree 1 on intervals, triangles or tetrahedra. */
export function requireLinearSimplices(space: Space, method: string): void {
  requireDegreeOne(space, method);
  const other = byShape(space.mesh, (shape) => shape).find((shape) => shape && !shape.isSimplex);
  if (!other) return;
  throw new FemError(
    'unsupported',
    `${method} needs intervals, triangles or tetrahedra, but the mesh has ${other.name} cells. The limiter muas of afc works on those.`,
  );
}
