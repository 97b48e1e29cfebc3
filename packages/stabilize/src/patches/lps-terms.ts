// Barrenechea, John and Knobloch (2013), "A local projection stabilization finite element method with
// nonlinear crosswind diffusion for convection-diffusion-reaction equations".
import type { Patches, PatchTerm } from '@fem/assembly';
import { PatchScales } from '@fem/assembly/parts';
import type { ReferenceCell } from '@fem/mesh';
import { elementOf, type Space } from '@fem/spaces';
import { Fluctuation, type Projection } from './fluctuation.js';

/** Where the fluctuations are taken, and what is projected out of them. */
export interface LocalProjection {
  readonly space: Space;
  readonly patches: Patches;
  readonly projection: Projection;
}

/** The rule that integrates a product of two gradients, with a margin on curved cells. */
export function gradientRule(space: Space): (shape: ReferenceCell) => number {
  const margin = space.degree > 1 && space.mesh.curved ? 2 : 0;
  return (shape) => {
    const degree = elementOf(space, shape).bubbles?.degree ?? space.degree;
    return 2 * (degree - (shape.isSimplex ? 1 : 0)) + margin;
  };
}

/**
 * Σ_M τ_M (κ(b_M·∇u), κ(b_M·∇v)). The form `gradient` has κ∇u and τ_M = τ₀ h_M: John and Schmeyer (2008),
 * "Finite element methods for time-dependent convection–diffusion–reaction equations with small diffusion".
 */
export function fluctuationTerm(
  { space, patches, projection }: LocalProjection,
  tau0: number,
  form: 'streamline' | 'gradient',
): PatchTerm {
  const isStreamline = form === 'streamline';
  return {
    patches,
    isMatrixOnly: true,
    degree: gradientRule(space),
    kernel(patch) {
      const scales = new PatchScales(patch, 'diffusion');
      const fluctuation = new Fluctuation(
        patch,
        scales,
        projection,
        isStreamline ? 1 : space.mesh.dimension,
      );
      return () => {
        const h = scales.diameter();
        let tau = tau0 * h;
        if (isStreamline) {
          scales.measure();
          // A flow that vanishes at all corners may still cross the centre.
          const speed = scales.speed || lengthOf(scales.velocity);
          if (speed === 0) return;
          tau *= Math.min(1 / speed, h / scales.diffusion);
          fluctuation.directions.set(scales.velocity);
        }
        fluctuation.evaluate();
        for (let q = 0; q < patch.pointCount; q++) fluctuation.addAt(q, tau);
      };
    },
  };
}

/** The Euclidean length of a vector of three. */
export const lengthOf = (v: Float64Array): number => Math.sqrt(v[0] ** 2 + v[1] ** 2 + v[2] ** 2);
