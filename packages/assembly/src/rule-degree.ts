import type { ReferenceCell } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import type { Field } from './coefficient.js';
import type { Material } from './materials.js';
import type { Model } from './model.js';
import type { Term } from './term.js';

/** The degree of the rules where nothing more is known. */
export function defaultRuleDegree({ space, quadrature }: Model): number {
  return quadrature ?? 2 * space.degree + 2;
}

/** True if every cell of this shape is a simplex or a parallelepiped, and straight. */
export function isAffine({ mesh, degree }: Space, shape: ReferenceCell): boolean {
  if (degree > 1 && mesh.curved) return false;
  if (shape.isSimplex) return true;
  const { dimension, coordinates, cellStart, cellVertices } = mesh;
  const faces = shape.dimension === 2 ? [[0, 1, 2, 3]] : shape.facets;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (mesh.cellShapes[cell] !== shape.code) continue;
    for (const face of faces) {
      for (let m = 0; m < dimension; m++) {
        const a = coordinates[dimension * cellVertices[cellStart[cell] + face[0]] + m];
        const b = coordinates[dimension * cellVertices[cellStart[cell] + face[1]] + m];
        const c = coordinates[dimension * cellVertices[cellStart[cell] + face[2]] + m];
        const d = coordinates[dimension * cellVertices[cellStart[cell] + face[3]] + m];
        if (Math.abs(b - a - (c - d)) > 1e-13 * (Math.abs(b - a) + Math.abs(d - a))) return false;
      }
    }
  }
  return true;
}

/**
 * The degree of the rule for these terms. Where the integrands are polynomials of a lower degree
 * than the default, the smaller rule gives the same integrals for less work.
 */
export function ruleDegree(model: Model, terms: readonly Term[], shape: ReferenceCell): number {
  const { space, materials, quadrature } = model;
  const fallback = defaultRuleDegree(model);
  if (quadrature !== undefined || !isAffine(space, shape)) return fallback;
  const degreeOf = (pick: (material: Material) => Field | readonly Field[]): number =>
    materials.flatMap(pick).reduce((most, { constant, degree = Infinity, usesSolution }) => {
      return constant === 0
        ? most
        : Math.max(most, usesSolution ? fallback : Math.min(degree, fallback));
    }, -Infinity);
  const degrees = {
    value: space.degree,
    gradient: space.degree - (shape.isSimplex ? 1 : 0),
    diffusion: degreeOf((material) => material.diffusion),
    velocity: degreeOf((material) => material.velocity),
    reaction: degreeOf(({ reaction, capacity }) => (model.step ? [reaction, capacity] : reaction)),
    source: degreeOf((material) => material.source),
  };
  return Math.min(
    fallback,
    Math.max(0, ...terms.map((term) => term.degree?.(degrees) ?? fallback)),
  );
}
