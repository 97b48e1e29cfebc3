import { FemError, withValues, type SparseMatrix } from '@fem/core';
import { toField } from './coefficient.js';
import { galerkinTerm } from './galerkin-term.js';
import { withOnly, type Model } from './model.js';
import { sampleAtDofs } from './nodal-values.js';
import { cellMatrix } from './galerkin-pieces.js';

/**
 * The convection matrix Σ_k (∂_k φ_j, φ_i) b_k(x_j, t) of group finite elements, as a function of
 * t: see John and Novo (2012). The integrals are computed once. It discretises div(bu).
 */
export function groupConvection(model: Model): (time: number) => SparseMatrix {
  const { space, materials } = model;
  const { velocity } = materials[0];
  if (materials.some((material) => material.velocity !== velocity)) {
    throw new FemError(
      'unsupported',
      'group needs one velocity at each node, which regions with velocities of their own do not give. Turn group off, or give one velocity for the whole mesh.',
    );
  }
  const [empty] = withOnly(model).materials;
  const slopes = velocity.map((_, k) => {
    const unit = velocity.map((field, m) => toField(Number(m === k), field.label!));
    const along = { materials: [{ ...empty, velocity: unit }], materialOfCell: undefined };
    return cellMatrix({ ...model, ...along, isConservative: false }, galerkinTerm());
  });
  return (time) => {
    const matrix = withValues(slopes[0]);
    const { columns, values } = matrix;
    slopes.forEach(({ values: slope }, k) => {
      const b = sampleAtDofs(space, velocity[k], time);
      for (let e = 0; e < values.length; e++) values[e] += slope[e] * b[columns[e]];
    });
    return matrix;
  };
}
