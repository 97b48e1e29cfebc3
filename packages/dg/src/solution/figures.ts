// What a report says of a solution, beyond what it says for every method.
import type { Field, Fluxes, LocalSystem } from '@fem/assembly';
import { fluxesOfFacets, kindOn, sample, withOnly, type Collector } from '@fem/assembly/parts';
import { ValuePool } from '../form/element-values.js';
import { cellLoop, faceLoop, type DgForm } from '../form/form.js';
import { Scratch } from '../form/products.js';
import { RuleDegrees } from '../form/rules.js';
import type { DgSpace } from '../space/space.js';
import { latticeOf } from './lattice.js';
import { barePool, forEachError, rowsOf } from './measures.js';

/** Left side minus right side of one local equation. */
function excess({ matrix, load, u }: LocalSystem, row: number): number {
  let sum = -load[row];
  for (let j = 0; j < u.length; j++) sum += matrix[row * u.length + j] * u[j];
  return sum;
}

/** The same for the test function 1 on a local system's elements, the first of which holds `cell`. */
function excessOfOne({ elements, dofStart, isNodal }: DgSpace, local: LocalSystem, cell: number) {
  if (isNodal) return local.u.reduce((sum, _, row) => sum + excess(local, row), 0);
  const second = dofStart[elements.ofCell[cell] + 1] - dofStart[elements.ofCell[cell]];
  return excess(local, 0) + (second < local.u.length ? excess(local, second) : 0);
}

/**
 * The numerical fluxes. Tested with 1, the conservative form gives the outflow of each boundary face
 * and the loss in each cell; and the convective form has the same flux.
 */
export function dgFluxes(form: DgForm, u: Float64Array): Fluxes {
  const { space, faces } = form;
  const model = { ...form.model, isConservative: true };
  const perFacet = new Float64Array(model.facets.cells.length);
  let face = -1;
  const addOutflow: Collector = (local, compute) => () => {
    while (faces.facets[++face] < 0);
    compute();
    perFacet[faces.facets[face]] += excessOfOne(space, local, faces.cells[2 * face]);
  };
  faceLoop({ ...form, model }, true)(u, addOutflow);

  let produced = 0;
  if (
    model.materials.some(({ source, reaction }) => source.constant !== 0 || reaction.constant !== 0)
  ) {
    let cell = 0;
    cellLoop({ space, model: withOnly(model, 'reaction', 'source') })(u, (local, compute) => () => {
      compute();
      produced -= excessOfOne(space, local, cell++);
    });
  }
  return fluxesOfFacets(model, perFacet, produced);
}

/** ∫[u]² over a face; on the boundary, against `exact`. */
export function squaredJump(
  pool: ValuePool,
  { faces }: Pick<DgForm, 'faces'>,
  face: number,
  degree: number,
  u: Float64Array,
  scratch: readonly Scratch[],
  exact?: Field,
): number {
  const front = pool.onFace(faces, face, 0, degree);
  const { dx } = front.cell.values;
  const inner = rowsOf(front, u, scratch[0]);
  let outer = scratch[1].reserve(dx.length);
  if (faces.cells[2 * face + 1] >= 0)
    outer = rowsOf(pool.onFace(faces, face, 1, degree), u, scratch[1]);
  else {
    front.placeOnSide();
    sample(exact!, front.cell.points, outer);
  }
  let sum = 0;
  for (let q = 0; q < dx.length; q++) sum += (inner[q] - outer[q]) ** 2 * dx[q];
  return sum;
}

/** The error in the norm (Σ ‖√A ∇v‖² + Σ σ‖[v]‖²)^½ of the method's own penalty. */
export function energyError(
  form: DgForm,
  u: Float64Array,
  exact: Field,
  quadrature?: number,
): number {
  const { space, model, faces } = form;
  const d = space.mesh.dimension;
  let sum = 0;
  const pool = new ValuePool(space, withOnly(model, 'diffusion'));
  forEachError(pool, u, exact, quadrature, (values, error) => {
    const { pointCount: n, dx } = values.cell.values;
    values.evaluate(u, values.basis.firstDof);
    for (let q = 0; q < n; q++) {
      const x = error[n + q];
      const y = d > 1 ? error[2 * n + q] : 0;
      const z = d > 2 ? error[3 * n + q] : 0;
      sum += values.cell.data.diffusionBetween(q, x, y, z, x, y, z) * dx[q];
    }
  });
  const { sigma } = form.penalties(u);
  const [bare, rules] = [barePool(space, model.time), new RuleDegrees(space, model)];
  const scratch = [new Scratch(), new Scratch()];
  for (let face = 0; face < faces.count; face++) {
    if (faces.cells[2 * face + 1] < 0 && kindOn(model.facets, faces.facets[face]) !== 'dirichlet')
      continue;
    const degree = quadrature ?? rules.ofFace(faces, face);
    sum += sigma[face] * squaredJump(bare, form, face, degree, u, scratch, exact);
  }
  return Math.sqrt(sum);
}

/** The largest σ between elements, which is what Dong and Georgoulis (2021) list, and on the boundary. */
export function largestPenalties(
  { faces, penalties }: DgForm,
  u: Float64Array,
): Record<string, number> {
  const largest = [0, 0];
  penalties(u).sigma.forEach((sigma, face) => {
    const place = faces.cells[2 * face + 1] < 0 ? 1 : 0;
    largest[place] = Math.max(largest[place], sigma);
  });
  return { largestPenalty: largest[0], largestBoundaryPenalty: largest[1] };
}

/** (14) and (15) of Frerichs and John (2020), from a function's values on the lattice. */
export function oscillations(
  space: DgSpace,
  values: Float64Array,
  [lower, upper]: readonly [number, number],
): { oscMax: number; oscMean: number } {
  const { count, ofCell } = space.elements;
  const { pointStart } = latticeOf(space);
  const least = new Float64Array(count).fill(Infinity);
  const most = new Float64Array(count).fill(-Infinity);
  ofCell.forEach((e, cell) => {
    for (let k = pointStart[cell]; k < pointStart[cell + 1]; k++) {
      least[e] = Math.min(least[e], values[k]);
      most[e] = Math.max(most[e], values[k]);
    }
  });
  const [min, max] = [
    least.reduce((a, b) => Math.min(a, b)),
    most.reduce((a, b) => Math.max(a, b)),
  ];
  const total = most.reduce(
    (sum, value, e) => sum + Math.max(0, value - upper) + Math.max(0, lower - least[e]),
    0,
  );
  return { oscMax: max - upper + (lower - min), oscMean: total / count };
}
