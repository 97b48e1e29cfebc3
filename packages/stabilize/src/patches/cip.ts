// As stated by Heydari (2024), "Development and analysis of monotone numerical schemes", chapter 1,
// which gives no parameter. Ours makes the term scale like the convection.
import { bindEquation, facetPatches, galerkinTerm, systemOfTerms } from '@fem/assembly';
import type { Discretization, Equation, Patch, PatchTerm } from '@fem/assembly';
import { PatchScales } from '@fem/assembly/parts';
import { checkChoice, checkKeys, checkPositive } from '@fem/core';
import type { Space } from '@fem/spaces';
import { needsOneProcess, refuse } from '../obstacles.js';
import { gradientRule, lengthOf } from './lps-terms.js';

/** The options of `cip`. */
export interface CipOptions {
  /** What is penalised: the jump of the derivative along the flow (default), or of the whole gradient. */
  readonly jump?: 'streamline' | 'gradient';
  /** Default 0.01. */
  readonly gamma0?: number;
}

/** Writes the jump of each basis function's gradient at point q of the facet to `out`. */
function gradientJumps(
  { gradients, pointCount, dofCount }: Patch,
  d: number,
  q: number,
  out: Float64Array,
): void {
  const width = d * dofCount;
  const across = (pointCount / 2) * width;
  for (let k = 0; k < width; k++)
    out[k] = gradients[q * width + k] - gradients[across + q * width + k];
}

/** Σ_F γ₀ |b| h_F² ([t·∇u], [t·∇v])_F, where t is the direction of b at the facet's centre, or each axis. */
export function cipTerm(space: Space, options: CipOptions = {}): PatchTerm {
  const { jump = 'streamline', gamma0 = 0.01 } = options;
  checkKeys(options, ['jump', 'gamma0'], 'the options of cip');
  checkChoice(jump, ['streamline', 'gradient'], 'jump');
  checkPositive(gamma0, 'gamma0');
  refuse('cip', needsOneProcess(space));
  const d = space.mesh.dimension;
  return {
    patches: facetPatches(space),
    isOnFacet: true,
    isMatrixOnly: true,
    degree: gradientRule(space),
    kernel(patch) {
      const scales = new PatchScales(patch);
      const jumps = new Float64Array(patch.gradients.length);
      return () => {
        scales.measure();
        const speed = lengthOf(scales.velocity);
        if (speed === 0) return;
        const tau = gamma0 * speed * scales.facetDiameter() ** 2;
        for (let q = 0; q < patch.pointCount / 2; q++) {
          gradientJumps(patch, d, q, jumps);
          for (let i = 0; jump === 'streamline' && i < patch.dofCount; i++) {
            let along = 0;
            for (let m = 0; m < d; m++) along += scales.velocity[m] * jumps[d * i + m];
            jumps[d * i] = along / speed;
          }
          for (let m = 0; m < (jump === 'streamline' ? 1 : d); m++)
            patch.addSquare(tau * patch.dx[q], jumps, m, d);
        }
      };
    },
  };
}

/** The continuous interior penalty method, for every degree and cell shape. */
export function cip(space: Space, equation: Equation, options: CipOptions = {}): Discretization {
  return systemOfTerms(bindEquation(space, equation), [galerkinTerm(), cipTerm(space, options)]);
}
