// What the systems of all methods on a discontinuous space have in common.
import type { Model } from '@fem/assembly';
import { startingGuess, systemFrame } from '@fem/assembly/parts';
import { FemError } from '@fem/core';
import { polytopeGeometry } from '@fem/mesh';
import type { SystemFrame } from '@fem/solvers';
import type { DgSpace } from './space/space.js';
import { constantOf } from './unknowns.js';

export function checkQuadrature({ maxDegree }: DgSpace, { quadrature = Infinity }: Model): void {
  if (quadrature >= 2 * maxDegree - 1) return;
  throw new FemError(
    'invalid-input',
    `A quadrature of degree ${quadrature} cannot tell the polynomials of degree ${maxDegree} apart. dg needs at least ${2 * maxDegree - 1}.`,
  );
}

/** No unknown is fixed, as Dirichlet data are weak, and all those of an element lie at its centroid. */
export function dgFrame(space: DgSpace, model: Model): SystemFrame & { model: Model } {
  const { mesh, dofCount, dofStart, measures } = space;
  const { dimension } = mesh;
  const { centroids } = polytopeGeometry(mesh);
  const coordinates = new Float64Array(dimension * dofCount);
  for (let e = 0; e < measures.length; e++) {
    for (let at = dimension * dofStart[e]; at < dimension * dofStart[e + 1]; at += dimension)
      for (let m = 0; m < dimension; m++) coordinates[at + m] = centroids[dimension * e + m];
  }
  const meanWeights = (): Float64Array => {
    const weights = new Float64Array(dofCount);
    measures.forEach((measure, e) => (weights[dofStart[e]] = measure));
    return weights;
  };
  const frame = systemFrame(model);
  return {
    ...frame,
    constraints: { fixed: new Uint8Array(dofCount), values: new Float64Array(dofCount) },
    positions: { dimension, coordinates, blockStart: dofStart },
    meanWeights: frame.meanWeights && meanWeights,
    constant: constantOf(space),
  };
}

/** The constant that a continuous method would start from inside the domain. */
export function startOf(space: DgSpace, model: Model): Float64Array {
  const nodal = startingGuess(model);
  const inner = model.constraints.fixed.indexOf(0);
  const level = inner >= 0 ? nodal[inner] : nodal.reduce((a, b) => a + b) / nodal.length;
  return Float64Array.from(constantOf(space), (isConstant) => isConstant * level);
}
