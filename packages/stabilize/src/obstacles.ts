// Each `needs…` gives what keeps a method from a problem, as the end of a sentence, or undefined.
import type { Model } from '@fem/assembly';
import { FemError } from '@fem/core';
import { referenceCells, Shape } from '@fem/mesh';
import type { Space } from '@fem/spaces';

/** Throws if there is an obstacle, which is the end of a sentence that starts with the name. */
export function refuse(method: string, obstacle: string | undefined): void {
  if (obstacle) throw new FemError('unsupported', `${method} ${obstacle}.`);
}

export function needsDegreeOne({ space: { degree, plain } }: Model): string | undefined {
  if (plain) return 'needs degree 1, without bubbles';
  return degree === 1 ? undefined : `needs degree 1, not ${degree}`;
}

export function needsSimplices({ space: { mesh } }: Model): string | undefined {
  const isSimplicial = mesh.cellShapes.every((shape) => referenceCells[shape].isSimplex);
  return isSimplicial ? undefined : 'needs interval, triangle or tetrahedron cells';
}

/** For terms on patches, whose rows reach further than the ghost cells of a rank. */
export function needsOneProcess({ sharing }: Space): string | undefined {
  return sharing && 'cannot be spread over ranks; use one process';
}

export function needsLinearTriangles(model: Model): string | undefined {
  const other = model.space.mesh.cellShapes.find((shape) => shape !== Shape.triangle);
  if (other === undefined) return needsDegreeOne(model);
  return `needs triangle cells, but the mesh has ${referenceCells[other].name} cells`;
}

/** The obstacle, if any, to a method that needs degree 1 on a 1D mesh. */
export function needsLinearIntervals(model: Model): string | undefined {
  const { dimension } = model.space.mesh;
  return dimension === 1 ? needsDegreeOne(model) : `needs a 1D mesh, not a ${dimension}D one`;
}

export function needsQuadrature({ quadrature }: Model, least: number): string | undefined {
  if (quadrature === undefined || quadrature >= least) return undefined;
  return `needs a quadrature of degree ${least} or more, not ${quadrature}`;
}

/** The error for an option that has a meaning only in a time step. */
export function onlyInTime(option: string): FemError {
  return new FemError(
    'invalid-input',
    `${option} is for problems in time, but this one is steady.`,
  );
}
