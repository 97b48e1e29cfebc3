// Barrenechea, Burman and Karakatsani (2017), "Blending low-order stabilised finite element methods:
// a positivity-preserving local projection method for the convection-diffusion equation".
import { assemble, bindEquation, facetPatches, galerkinTerm, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation, Model, PatchTerm } from '@fem/assembly';
import { patchMatrices, PatchScales, withStepping } from '@fem/assembly/parts';
import {
  checkChoice,
  checkKeys,
  checkNonNegative,
  checkPositive,
  FemError,
  findEntry,
} from '@fem/core';
import type { Space } from '@fem/spaces';
import { BlendedScheme, type Blend } from './blended-scheme.js';
import { EdgeScheme } from './edge-scheme.js';
import { discretize } from './scheme-system.js';
import { requireLinearSimplices } from './requirements.js';
import { kuzminLimiter } from './upwind-limiters.js';
import { checkExponent, VariationLimiter } from './variation-limiter.js';

/** The options of `blendedLps`. */
export interface BlendedLpsOptions {
  /** What chooses between the two forms. `diffusion` and `projection` take one everywhere. Default `variation`. */
  readonly switch?: 'variation' | 'kuzmin' | 'diffusion' | 'projection';
  /** The factor of the artificial diffusion, which must be large enough for the bounds. Default 0.3. */
  readonly c0?: number;
  /** The factor of the local projection. Default 0.05. */
  readonly gamma0?: number;
  /** The exponent of the switch `variation`, at least 1. Default 10. */
  readonly p?: number;
  /** Is added to the switch's denominators, so it has their units. It may be 0. Default 3e-16. */
  readonly regularization?: number;
}

/** Σ_F τ_F (∇u, ∇v) + γ_F (∇u − its mean, ∇v) over the two cells at each interior facet. */
function facetPairTerm(space: Space, c0: number, gamma0: number): PatchTerm {
  const d = space.mesh.dimension;
  return {
    patches: facetPatches(space),
    degree: () => 0,
    kernel(patch) {
      const { dx, gradients } = patch;
      const scales = new PatchScales(patch, 'diffusion', 'reaction');
      const jump = new Float64Array(d * (d + 2));
      return () => {
        scales.measure();
        const h = scales.facetDiameter();
        const size = (scales.speed + h * scales.reaction) * h;
        const gamma = gamma0 * Math.min(size, (h * h) / scales.diffusion);
        const second = d * patch.dofCount;
        for (let k = 0; k < second; k++) jump[k] = gradients[k] - gradients[second + k];
        for (let m = 0; m < d; m++) {
          patch.addSquare(c0 * size * dx[0], gradients, m, d);
          patch.addSquare(c0 * size * dx[1], gradients, second + m, d);
          patch.addSquare((gamma * dx[0] * dx[1]) / (dx[0] + dx[1]), jump, m, d);
        }
      };
    },
  };
}

/** For the patch of each facet, the edges of its cells that carry a limited flux: see `Blend`. */
function limitedEdges(space: Space, { matrix, limiter }: EdgeScheme): Int32Array {
  const { cellStart, cellDofs } = space;
  const { count, cells, dofStart, dofs } = facetPatches(space);
  const masks = new Int32Array(count);
  for (let member = 0; member < cells.length; member++) {
    const first = dofStart[member >> 1];
    const end = cellStart[cells[member] + 1];
    for (let k = cellStart[cells[member]]; k < end; k++) {
      for (let l = cellStart[cells[member]]; l < end; l++) {
        if (limiter.capacity[findEntry(matrix, cellDofs[k], cellDofs[l])] === 0) continue;
        const a = dofs.indexOf(cellDofs[k], first) - first;
        masks[member >> 1] |= 1 << (5 * a + dofs.indexOf(cellDofs[l], first) - first);
      }
    }
  }
  return masks;
}

function blendAt(
  model: Model,
  options: Required<BlendedLpsOptions>,
  iterate?: Float64Array,
): Blend {
  const { space } = model;
  const { fixed } = model.constraints;
  const difference = facetPairTerm(space, options.c0, -options.gamma0);
  const plain = assemble(model, [galerkinTerm()], iterate);
  const isKuzmin = options.switch === 'kuzmin';
  const limiter = isKuzmin
    ? kuzminLimiter(options.regularization)(plain.matrix, fixed)
    : new VariationLimiter(plain.matrix, new Float64Array(plain.matrix.columns.length), options);
  const detector = new EdgeScheme(plain, fixed, limiter);
  return {
    patches: difference.patches,
    blocks: patchMatrices(model, difference, iterate),
    detector,
    limitedEdges: isKuzmin ? limitedEdges(space, detector) : undefined,
  };
}

const OPTIONS_OF_SWITCH = {
  variation: ['c0', 'gamma0', 'p', 'regularization'],
  kuzmin: ['c0', 'gamma0', 'regularization'],
  diffusion: ['c0'],
  projection: ['gamma0'],
};

function withDefaults(options: BlendedLpsOptions): Required<BlendedLpsOptions> {
  const {
    switch: kind = 'variation',
    c0 = 0.3,
    gamma0 = 0.05,
    p = 10,
    regularization = 3e-16,
  } = options;
  checkChoice(kind, Object.keys(OPTIONS_OF_SWITCH), 'switch');
  checkKeys(
    options,
    ['switch', ...OPTIONS_OF_SWITCH[kind]],
    `the options of blended-lps with the switch ${kind}`,
  );
  checkPositive(c0, 'c0');
  checkPositive(gamma0, 'gamma0');
  checkExponent(p);
  checkNonNegative(regularization, 'regularization');
  return { switch: kind, c0, gamma0, p, regularization };
}

/** Local projection where the solution is smooth, and artificial diffusion towards its extrema. */
export function blendedLps(
  space: Space,
  equation: Equation,
  options: BlendedLpsOptions = {},
): Discretization {
  const full = withDefaults(options);
  requireLinearSimplices(space, 'blended-lps');
  // Its rows reach further than the ghost cells of a rank.
  if (space.sharing)
    throw new FemError('unsupported', 'blended-lps cannot be spread over ranks; use one process.');
  const model = bindEquation(space, equation);
  const terms = [galerkinTerm(), facetPairTerm(space, 0, full.gamma0)];
  const lowOrder = (): Discretization =>
    withStepping(systemOfTerms(model, [galerkinTerm(), facetPairTerm(space, full.c0, 0)]), {
      isLumped: true,
    });
  if (full.switch === 'diffusion') return lowOrder();
  if (full.switch === 'projection') return systemOfTerms(model, terms);
  return discretize(model, {
    terms,
    scheme: (assembled, iterate) =>
      new BlendedScheme(assembled, model.constraints.fixed, blendAt(model, full, iterate)),
    start: lowOrder,
  }).system;
}
