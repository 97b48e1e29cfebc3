import { checkWhole } from '@fem/core';
import { referenceCells, Shape, type ReferenceCell } from '@fem/mesh';
import { gaussJacobi } from './gauss.js';
import { symmetricRules, type Orbit } from './symmetric-rules.js';

/** Points and weights on a reference cell, or on one of its sides. */
export interface Quadrature {
  /** `dimension` reference coordinates a point. */
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** On a side: its outward normal in the reference cell, as long as the side's stretch factor. */
  readonly normal?: readonly number[];
}

/** Far above any use, and low enough that a rule in 3D still fits in memory. */
export const MAX_QUADRATURE_DEGREE = 100;

type WeightedPoint = { point: readonly number[]; weight: number };

function toQuadrature(rule: readonly WeightedPoint[]): Quadrature {
  return {
    points: Float64Array.from(rule.flatMap(({ point }) => point)),
    weights: Float64Array.from(rule, ({ weight }) => weight),
  };
}

function distinctPermutations(values: readonly number[]): number[][] {
  if (values.length === 0) return [[]];
  return [...new Set(values)].flatMap((first) =>
    distinctPermutations(values.toSpliced(values.indexOf(first), 1)).map((rest) => [
      first,
      ...rest,
    ]),
  );
}

function expandOrbits(orbits: readonly Orbit[], measure: number): WeightedPoint[] {
  return orbits.flatMap(([share, barycentric]) =>
    distinctPermutations(barycentric).map((p) => ({ point: p.slice(1), weight: share * measure })),
  );
}

/** A product of Gauss rules on the cube, or collapsed onto the simplex (Stroud's conical product). */
function productRule(dimension: number, degree: number, collapse: boolean): WeightedPoint[] {
  let rule: WeightedPoint[] = [{ point: [], weight: 1 }];
  for (let axis = 0; axis < dimension; axis++) {
    const { points, weights } = gaussJacobi((degree >> 1) + 1, collapse ? axis : 0);
    rule = points.flatMap((x, q) =>
      rule.map(({ point, weight }) => ({
        point: [...point.map((earlier) => (collapse ? earlier * (1 - x) : earlier)), x],
        weight: weight * weights[q],
      })),
    );
  }
  return rule;
}

function ruleOn({ dimension, isSimplex }: ReferenceCell, degree: number): WeightedPoint[] {
  checkWhole(degree, 'A quadrature degree', 0, MAX_QUADRATURE_DEGREE);
  if (isSimplex && dimension > 1) {
    const rule = symmetricRules(dimension).find((candidate) => candidate.degree >= degree);
    if (rule) return expandOrbits(rule.orbits, dimension === 2 ? 1 / 2 : 1 / 6);
  }
  return productRule(dimension, degree, isSimplex);
}

/** A rule exact to `degree`: in total on simplices, in each direction on quads and hexahedra. */
export function cellQuadrature(cell: ReferenceCell, degree: number): Quadrature {
  return toQuadrature(ruleOn(cell, degree));
}

/** The same on one side of the cell, with the points in the cell's own reference coordinates. */
export function facetQuadrature(cell: ReferenceCell, side: number, degree: number): Quadrature {
  const corners = cell.facets[side].map((vertex) => cell.vertices[vertex]);
  const origin = corners[0];
  if (cell.dimension === 1) {
    return { ...toQuadrature([{ point: origin, weight: 1 }]), normal: [2 * origin[0] - 1, 0, 0] };
  }
  const [s, t] = [corners[1], corners[corners.length - 1]].map((corner) =>
    corner.map((value, axis) => value - origin[axis]),
  );
  const normal =
    cell.dimension === 2
      ? [s[1], -s[0], 0]
      : [s[1] * t[2] - s[2] * t[1], s[2] * t[0] - s[0] * t[2], s[0] * t[1] - s[1] * t[0]];
  const shape = [Shape.interval, Shape.triangle, Shape.quad][corners.length - 2];
  const rule = ruleOn(referenceCells[shape], degree).map(({ point: [a, b = 0], weight }) => ({
    point: origin.map((value, axis) => value + a * s[axis] + b * t[axis]),
    weight,
  }));
  return { ...toQuadrature(rule), normal };
}
