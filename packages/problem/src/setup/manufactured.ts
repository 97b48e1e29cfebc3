import {
  add,
  constant,
  differentiate,
  multiply,
  subtract,
  substitute,
  type Expression,
} from '@fem/expression';
import { findRegion, type Mesh } from '@fem/mesh';
import type { Path } from '../file/source.js';
import type { Problem } from '../problem.js';
import type { CoefficientsSpec, ScalarSpec } from '../schema/equation.js';
import { isDataFile } from './coefficients.js';

/** capacity u_t − div(A∇u) + b·∇u + cu for the exact solution u, or with div(bu) in the conservative form. */
function applyOperator(
  { spec, source }: Problem,
  coefficients: CoefficientsSpec,
  dimension: number,
  path: Path,
): Expression {
  const u = spec.exact;
  if (!u)
    throw source.error(
      path,
      'A manufactured source is derived from a formula in the key "exact", which is missing.',
    );
  const formula = (scalar: ScalarSpec = constant(0)): Expression => {
    if (!isDataFile(scalar)) return substitute(scalar, 'u', u);
    throw source.error(
      path,
      'A manufactured source needs coefficients that are formulas, not data from a file.',
      'unsupported',
    );
  };
  const { diffusion, velocity, reaction, capacity } = coefficients;
  const axes = ['x', 'y', 'z'].slice(0, dimension);
  const gradient = axes.map((axis) => differentiate(u, axis));
  let total = multiply(formula(reaction), u);
  if (spec.time)
    total = add(total, multiply(formula(capacity ?? constant(1)), differentiate(u, 't')));
  axes.forEach((axis, a) => {
    const b = formula(Array.isArray(velocity) ? velocity[a] : velocity);
    const flux = Array.isArray(diffusion)
      ? gradient
          .map((slope, m) => multiply(formula(diffusion[a]?.[m]), slope))
          .reduce((sum, term) => add(sum, term))
      : multiply(formula(diffusion), gradient[a]);
    const transport =
      spec.equation.form === 'conservative'
        ? differentiate(multiply(b, u), axis)
        : multiply(b, gradient[a]);
    total = add(total, subtract(transport, differentiate(flux, axis)));
  });
  return total;
}

function checkDisjoint({ spec, source }: Problem, mesh: Mesh): void {
  const owner = new Int32Array(mesh.cellCount).fill(-1);
  spec.regions.forEach((region, r) => {
    for (const cell of [region.in].flat().flatMap((group) => [...findRegion(mesh, group).cells])) {
      if (owner[cell] >= 0 && owner[cell] !== r) {
        throw source.error(
          ['regions', r],
          `A manufactured source needs regions that do not overlap, but this one overlaps regions[${owner[cell]}].`,
          'unsupported',
        );
      }
      owner[cell] = r;
    }
  });
}

/** The coefficients of the equation and then of each region, with every manufactured source derived. */
export function withManufacturedSources(problem: Problem, mesh: Mesh): CoefficientsSpec[] {
  const { equation, regions } = problem.spec;
  const all = [equation, ...regions];
  if (all.some(({ source }) => source === 'manufactured')) checkDisjoint(problem, mesh);
  return all.map((own, k) => {
    const merged = { ...equation, ...own };
    if (merged.source !== 'manufactured') return own;
    const path = k === 0 ? ['equation', 'source'] : ['regions', k - 1];
    return { ...own, source: applyOperator(problem, merged, mesh.dimension, path) };
  });
}
