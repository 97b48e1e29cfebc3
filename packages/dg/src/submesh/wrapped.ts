// Section 4 of Dong, Georgoulis and Pryer (2018): a conforming method for the recovered function,
// and a term s that controls what the recovery does not see. Dirichlet data hold strongly for Eu.
import { boundaryFluxes } from '@fem/assembly';
import type { Discretization } from '@fem/assembly';
import { equationsOfLoop, kindOn, toField, withOnly } from '@fem/assembly/parts';
import { FemError, multiply, type SparseMatrix } from '@fem/core';
import { polytopeGeometry } from '@fem/mesh';
import { residualOf } from '@fem/solvers';
import { startOf } from '../frame.js';
import { cellLoop } from '../form/form.js';
import { blockPattern } from '../form/pattern.js';
import { jumpMatrix } from './jumps.js';
import type { Scheme } from './recovered.js';
import { recoveryOf } from './recovery.js';
import { Embedding, identity, picking, sumOfProducts } from './sparse.js';
import { coefficientSizes, largestInPolytopes, type Setting } from './submesh.js';

/** a/h² + |b|/h + c on each polytope, which makes s(w, w) like the squared energy norm of w − Ew. */
function weightsOf(setting: Setting, factor: number): Float64Array {
  const { space, model } = setting;
  const sizes = coefficientSizes(setting, model.isNonlinear ? [startOf(space, model)[0]] : []);
  const [a, b, c] = [sizes.diffusion, sizes.speed, sizes.reaction].map((it) =>
    largestInPolytopes(space, it),
  );
  return polytopeGeometry(space.mesh).diameters.map(
    (h, e) => factor * (a[e] / h ** 2 + b[e] / h + c[e]),
  );
}

/** (13): ∫ weight w v on the simplices. */
function volumeMatrix({ space, broken, model }: Setting, weights: Float64Array): SparseMatrix {
  const materials = withOnly(model).materials.map((material) => ({
    ...material,
    reaction: toField(1, 'The weight'),
  }));
  const loop = cellLoop({ space: broken, model: { ...model, materials, isNonlinear: false } });
  const { matrix } = equationsOfLoop(loop, blockPattern(broken)).assemble();
  const perCell = broken.dofStart[1] ** 2;
  matrix.values.forEach((value, k) => {
    matrix.values[k] = value * weights[space.elements.ofCell[Math.floor(k / perCell)]];
  });
  return matrix;
}

/** (14): ∫ h weight [w][v] between polytopes and on the Dirichlet boundary. */
function faceMatrix({ space, broken, model, faces }: Setting, weights: Float64Array): SparseMatrix {
  const { diameters } = polytopeGeometry(space.mesh);
  const weightIn = (cell: number): number => {
    const element = space.elements.ofCell[cell];
    return cell < 0 ? 0 : weights[element] * diameters[element];
  };
  return jumpMatrix(broken, model, faces, (face) => {
    const [a, b] = [faces.cells[2 * face], faces.cells[2 * face + 1]];
    if (b < 0 && kindOn(model.facets, faces.facets[face]) !== 'dirichlet') return undefined;
    return { value: Math.max(weightIn(a), weightIn(b)) };
  });
}

export function wrappedScheme(
  setting: Setting,
  base: Discretization,
  stabilization: 'volume' | 'jump',
  factor: number,
): Scheme {
  const { nodal, broken, atNodes } = setting;
  if (
    base.interpret ||
    base.model.space !== nodal ||
    !['linear', 'nonlinear'].includes(base.kind)
  ) {
    throw new FemError(
      'unsupported',
      'The base of recovered must be a method whose unknowns are the nodal values, such as galerkin, supg or cip.',
    );
  }
  const { fixed, values: lift } = base.constraints;
  const recovery = recoveryOf(setting, { fixed });
  const weights = weightsOf(setting, factor);
  const isVolume = stabilization === 'volume';
  const s = (isVolume ? volumeMatrix : faceMatrix)(setting, weights);
  // s acts on u − Eu, and Eu has no jumps.
  const difference = isVolume
    ? new Embedding(
        sumOfProducts([
          [identity(broken.dofCount), atNodes.matrix],
          [picking(nodal.cellDofs, nodal.dofCount, -1), recovery.average.matrix],
        ]),
      )
    : atNodes;
  const frozenMatrix = (z?: Float64Array): SparseMatrix =>
    base.kind === 'linear' ? base.matrix : base.frozenMatrix(z!);
  return {
    ...recovery,
    lift,
    conforming: {
      assemble: (z) => ({ matrix: frozenMatrix(z), load: residualOf(base, lift) }),
      residual: (z, out) => void residualOf(base, z, out),
      jacobian: base.kind === 'nonlinear' ? base.jacobian : undefined,
    },
    isNonlinear: base.kind === 'nonlinear',
    rest: {
      matrix: difference.restrictor()(s),
      load: difference.test(multiply(s, recovery.spread.apply(lift))),
    },
    fluxes: (_, z) => boundaryFluxes(base, z),
  };
}
