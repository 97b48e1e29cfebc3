import type { ReferenceCell } from '@fem/mesh';
import { CellMap, type Space } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';
import type { Field } from './coefficient.js';
import type { Material } from './materials.js';
import type { Model } from './model.js';
import { perSpace } from './per-space.js';
import type { Term } from './term.js';

/** The degree of the rules where nothing more is known. */
export function defaultRuleDegree({ space, quadrature }: Model): number {
  return quadrature ?? 2 * space.degree + 2;
}

/** For each shape, whether all its cells are straight simplices or parallelepipeds. */
const affineShapes = perSpace(({ mesh, degree }) =>
  byShape(mesh, (shape) => {
    if (degree > 1 && mesh.curved) return false;
    if (shape.isSimplex) return true;
    const map = new CellMap(mesh, shape, new Float64Array(0), false);
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      if (mesh.cellShapes[cell] !== shape.code) continue;
      map.moveTo(cell);
      if (!map.isAffine) return false;
    }
    return true;
  }),
);

/** True if every cell of this shape is an affine image of it. */
export const isAffine = (space: Space, shape: ReferenceCell): boolean =>
  affineShapes(space)[shape.code];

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
