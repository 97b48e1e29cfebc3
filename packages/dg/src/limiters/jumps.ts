// The `jump` limiters, which mark the elements that a function jumps out of.
import { facetMeasure, polytopeGeometry } from '@fem/mesh';
import type { Faces } from '../form/faces.js';
import { Scratch } from '../form/products.js';
import { squaredJump } from '../solution/figures.js';
import { barePool, squareRule } from '../solution/measures.js';
import type { DgSpace } from '../space/space.js';

/** For each element, the sum of what `count` makes of ∫[u]² and the length of each interior edge. */
function sumOverEdges(
  space: DgSpace,
  faces: Faces,
  u: Float64Array,
  count: (jump: number, length: number) => number,
): Float64Array {
  const { mesh, elements } = space;
  const pool = barePool(space);
  const scratch = [new Scratch(), new Scratch()];
  const sums = new Float64Array(elements.count);
  for (let face = 0; face < faces.count; face++) {
    const front = faces.cells[2 * face];
    const back = faces.cells[2 * face + 1];
    if (back < 0) continue;
    const degree = Math.max(squareRule(space, front), squareRule(space, back));
    const jump = squaredJump(pool, { faces }, face, degree, u, scratch);
    const part = count(jump, facetMeasure(mesh, front, faces.sides[2 * face]));
    sums[elements.ofCell[front]] += part;
    sums[elements.ofCell[back]] += part;
  }
  return sums;
}

/** `const-jump`: Σ_E ∫[u]² ≥ h |K|^¾, after Dolejší, Feistauer and Schwab. */
export function hasLargeJumps(space: DgSpace, faces: Faces, u: Float64Array) {
  const { diameters } = polytopeGeometry(space.mesh);
  const sums = sumOverEdges(space, faces, u, (jump) => jump);
  return (element: number): boolean =>
    sums[element] >= diameters[element] * space.measures[element] ** 0.75;
}

/** `const-jump-mod`: ∫_E [u]² ≥ C₀ h_E^α on some edge. */
export function hasLargeJump(
  space: DgSpace,
  faces: Faces,
  u: Float64Array,
  alpha: number,
  constant: number,
) {
  const counts = sumOverEdges(space, faces, u, (jump, h) => Number(jump >= constant * h ** alpha));
  return (element: number): boolean => counts[element] > 0;
}
