import { FemError, sumEach } from '@fem/core';
import type { Boundary, ReferenceCell, Region } from '@fem/mesh';
import { elementOf, type Space } from '@fem/spaces';
import type { Cell } from './cell.js';
import { forEachCell, forEachFacet, type Visitor } from './loops.js';
import { bindEquation, type Model } from './model.js';
import { perSpace } from './per-space.js';
import { isAffine } from './rule-degree.js';

const withoutEquation = perSpace((space) => bindEquation(space, {}));

/** A model with no coefficients, for loops that need only the space. */
export function bareModel(space: Space, u: Float64Array): Model {
  if (u.length !== space.dofCount) {
    const counts = `${u.length} values, but the space has ${space.dofCount} dofs`;
    throw new FemError('invalid-input', `The function has ${counts}.`);
  }
  return withoutEquation(space);
}

/** The rule for a product of `factors` basis functions. */
function productDegree(space: Space, factors: number): (shape: ReferenceCell) => number {
  return (shape) => factors * space.degree + (isAffine(space, shape) ? 0 : shape.dimension);
}

/** The integral of each basis function: the row sums of the mass matrix. */
export function basisIntegrals(model: Model): Float64Array {
  const { cellStart, cellDofs, dofCount } = model.space;
  const integrals = new Float64Array(dofCount);
  forEachCell(model, { degree: productDegree(model.space, 1) }, ({ values }) => () => {
    const { cell, pointCount, dofCount: n, phi, dx } = values;
    for (let q = 0; q < pointCount; q++) {
      for (let i = 0; i < n; i++)
        integrals[cellDofs[cellStart[cell] + i]] += phi[q * n + i] * dx[q];
    }
  });
  return integrals;
}

/** The size of a discrete solution. */
export interface Norms {
  readonly integral: number;
  /** The integral over the measure of the domain. */
  readonly mean: number;
  readonly l2: number;
  readonly h1Semi: number;
}

/** Adds to the integrals of u, u², |∇u|² and 1. */
function addSquares({ values, u }: Cell, gradient: Float64Array, sums: Float64Array): void {
  for (let q = 0; q < values.pointCount; q++) {
    const dx = values.dx[q];
    const value = values.valueAt(q, u);
    values.gradientAt(q, u, gradient);
    sums[0] += value * dx;
    sums[1] += value * value * dx;
    sums[2] +=
      (gradient[0] * gradient[0] + gradient[1] * gradient[1] + gradient[2] * gradient[2]) * dx;
    sums[3] += dx;
  }
}

/** What the barycentre rule misses of ∫u² for a linear u on a simplex: its variance. */
function addVariance({ values, u }: Cell, sums: Float64Array): void {
  const n = u.length;
  const mean = values.valueAt(0, u);
  let spread = 0;
  for (let i = 0; i < n; i++) spread += (u[i] - mean) * (u[i] - mean);
  sums[1] += (spread * values.dx[0]) / (n * (n + 1));
}

/** The integral and the norms of a function of the space. */
export function norms(space: Space, u: Float64Array): Norms {
  const sums = new Float64Array(4);
  const gradient = new Float64Array(3);
  const isLinear = (shape: ReferenceCell): boolean =>
    shape.isSimplex && elementOf(space, shape).nodes.length === shape.vertices.length;
  const degree = (shape: ReferenceCell): number =>
    isLinear(shape) ? 1 : productDegree(space, 2)(shape);
  forEachCell(bareModel(space, u), { degree, iterate: u, isOwnedOnly: true }, (cell) => {
    const hasOnePoint = isLinear(cell.shape);
    return () => {
      addSquares(cell, gradient, sums);
      if (hasOnePoint) addVariance(cell, sums);
    };
  });
  sumEach(sums, space.sharing);
  return {
    integral: sums[0],
    mean: sums[0] / sums[3],
    l2: Math.sqrt(sums[1]),
    h1Semi: Math.sqrt(sums[2]),
  };
}

/** The mean of a function of the space over a region or a boundary. */
export function meanOver(space: Space, u: Float64Array, group: Region | Boundary): number {
  const model = bareModel(space, u);
  const sums = new Float64Array(2);
  const options = { degree: productDegree(space, 1), iterate: u, isOwnedOnly: true };
  const visitor: Visitor =
    ({ values, u: local }) =>
    () => {
      for (let q = 0; q < values.pointCount; q++) {
        sums[0] += values.valueAt(q, local) * values.dx[q];
        sums[1] += values.dx[q];
      }
    };
  if ('sides' in group) forEachFacet(model, { ...options, facets: group }, visitor);
  else forEachCell(model, { ...options, cells: group.cells }, visitor);
  sumEach(sums, space.sharing);
  return sums[0] / sums[1];
}
