// Section 5 of Dong, Georgoulis and Pryer (2018): diffusion and reaction act on the recovered
// function, and convection on the broken one. Both are tested with recovered functions.
import type { Fluxes, Model } from '@fem/assembly';
import {
  equationsOfLoop,
  kindOn,
  meanFluxes,
  toField,
  withOnly,
  type Loop,
} from '@fem/assembly/parts';
import type { SparseMatrix } from '@fem/core';
import { polytopeGeometry } from '@fem/mesh';
import { ValuePool } from '../form/element-values.js';
import { cellLoop, faceLoop, formLoop, type DgForm } from '../form/form.js';
import { blockPattern } from '../form/pattern.js';
import { RuleDegrees } from '../form/rules.js';
import { diffusionSizes } from '../penalty/diffusion-sizes.js';
import type { Penalties } from '../penalty/penalties.js';
import { dgFluxes } from '../solution/figures.js';
import { jumpMatrix } from './jumps.js';
import type { Scheme } from './recovered.js';
import { recoveryOf } from './recovery.js';
import { identity, product, sumOfProducts } from './sparse.js';
import { largestInPolytopes, type Setting } from './submesh.js';

/** The constants of the variant `split`. */
export interface SplitPenalties {
  /** C_σ, of the penalty on Dirichlet data. Default 10. */
  readonly boundaryPenalty: number;
  /** σ_ac, on the jumps of u. Default 10. */
  readonly jumpPenalty: number;
  /** σ_b1, which is added to that. Default 10. */
  readonly convectionPenalty: number;
  /** σ_b2, on the jumps of b·∇u. Default 10. */
  readonly streamlinePenalty: number;
}

/** Where n·An is below this part of the greatest eigenvalue, only the flow brings Dirichlet data in. */
const NO_DIFFUSION = 1e-14;

/** Diffusion, reaction and source, with Nitsche's terms. Its iterate is the recovered function. */
function diffusiveForm(setting: Setting, time: number, factor: number): DgForm {
  const { space, broken, faces } = setting;
  const model = { ...withOnly(setting.model, 'diffusion', 'reaction', 'source'), time };
  const { diameters } = polytopeGeometry(space.mesh);
  const pool = new ValuePool(broken, withOnly(model, 'diffusion'));
  const penalties = (iterate?: Float64Array): Penalties => {
    const { greatest, across } = diffusionSizes(
      pool,
      new RuleDegrees(broken, model),
      faces,
      iterate,
    );
    const alpha = largestInPolytopes(space, greatest);
    const sigma = new Float64Array(faces.count).map((_, face) => {
      const element = space.elements.ofCell[faces.cells[2 * face]];
      const isDirichlet =
        faces.facets[face] >= 0 && kindOn(model.facets, faces.facets[face]) === 'dirichlet';
      if (!isDirichlet || across[2 * face] <= NO_DIFFUSION * alpha[element]) return 0;
      return (factor * alpha[element] * space.maxDegree ** 2) / diameters[element];
    });
    return { sigma, weights: new Float64Array(faces.count).fill(0.5) };
  };
  return { space: broken, model, faces, penalties };
}

/** Convection with central fluxes. Of the boundary data it keeps what the flow carries in. */
function convectiveForm({ broken, model, faces }: Setting, time: number): DgForm {
  const conditions = model.facets.conditions.map((condition) =>
    condition.kind === 'dirichlet'
      ? condition
      : { kind: condition.kind, value: toField(0, 'No supply') },
  );
  const facets = { ...model.facets, conditions };
  const bare: Model = { ...withOnly(model, 'velocity'), facets, time, isNonlinear: false };
  const none = {
    sigma: new Float64Array(faces.count),
    weights: new Float64Array(faces.count).fill(0.5),
  };
  return { space: broken, model: bare, faces, penalties: () => none, upwind: 0 };
}

function jumpsOf(
  { space, model, faces }: Setting,
  penalties: SplitPenalties,
  parts?: Int32Array,
): SparseMatrix {
  const { diameters } = polytopeGeometry(space.mesh);
  const { ofCell } = space.elements;
  return jumpMatrix(space, model, faces, (face) => {
    const [a, b] = [faces.cells[2 * face], faces.cells[2 * face + 1]];
    if (b < 0) return undefined;
    // The solution itself may jump between parts, so they are joined by upwinding alone.
    if (parts && parts[a] !== parts[b]) return { crossing: 0.5 };
    // (25) has each cell's diameter inside the jump, which then does not vanish for the exact solution.
    const h = (diameters[ofCell[a]] + diameters[ofCell[b]]) / 2;
    // Nor does it where the coefficients jump, or a source lies on the face.
    const hasKink =
      faces.facets[face] >= 0 || model.materialOfCell?.[a] !== model.materialOfCell?.[b];
    return {
      value: penalties.jumpPenalty + penalties.convectionPenalty,
      streamline: hasKink ? 0 : penalties.streamlinePenalty * h * h,
    };
  });
}

export function splitScheme(
  setting: Setting,
  penalties: SplitPenalties,
  parts?: Int32Array,
): Scheme {
  const { space, broken, model, faces, atNodes } = setting;
  const recovery = recoveryOf(setting, { parts });
  const { average, spread } = recovery;
  const pattern = blockPattern(broken, faces);

  // Between polytopes the recovered function has no jumps, and so the form no terms.
  const form = diffusiveForm(setting, model.time, penalties.boundaryPenalty);
  const loops = [cellLoop(form), faceLoop(form, true)];
  const loop: Loop = (iterate, collector) => loops.forEach((it) => it(iterate, collector));
  const hasInnerData =
    model.facets.cells.length > model.facets.outerCount || space.periodic.length > 0;
  const onSimplices = equationsOfLoop(loop, hasInnerData ? pattern : blockPattern(broken));
  const join = spread.restrictor();

  const flow = equationsOfLoop(formLoop(convectiveForm(setting, model.time)), pattern).assemble();
  const transport = product(spread.transposed, product(flow.matrix, atNodes.matrix));
  return {
    ...recovery,
    conforming: {
      assemble(z) {
        const { matrix, load } = onSimplices.assemble(z && spread.apply(z));
        return { matrix: join(matrix), load: spread.test(load) };
      },
      residual(z, out) {
        const r = new Float64Array(broken.dofCount);
        onSimplices.residual(spread.apply(z), r);
        spread.test(r, out);
      },
      jacobian: (z) => join(onSimplices.jacobian(spread.apply(z))),
    },
    isNonlinear: model.isNonlinear,
    rest: {
      matrix: sumOfProducts([
        [average.transposed, transport],
        [identity(space.dofCount), jumpsOf(setting, penalties, parts)],
      ]),
      load: average.test(spread.test(flow.load)),
    },
    fluxes(u, z, time): Fluxes {
      const diffusive = diffusiveForm(setting, time, penalties.boundaryPenalty);
      const { fluxes, balance } = meanFluxes([
        { ...dgFluxes(diffusive, spread.apply(z)), weight: 1 },
        { ...dgFluxes(convectiveForm(setting, time), atNodes.apply(u)), weight: 1 },
      ]);
      return { fluxes, balance };
    },
  };
}
