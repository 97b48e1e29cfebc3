// Barrenechea, John and Knobloch (2013), "A local projection stabilization finite element method with
// nonlinear crosswind diffusion for convection-diffusion-reaction equations".
import type { Patch, Patches, PatchTerm } from '@fem/assembly';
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

/** Writes two unit vectors at right angles to b and to each other. For b in the plane, so is the first. */
function acrossFlow(b: Float64Array, out: Float64Array): void {
  const speed = lengthOf(b);
  const level = Math.sqrt(b[0] ** 2 + b[1] ** 2);
  out[0] = level > 0 ? -b[1] / level : 1;
  out[1] = level > 0 ? b[0] / level : 0;
  out[2] = 0;
  out[3] = (-b[2] * out[1]) / speed;
  out[4] = (b[2] * out[0]) / speed;
  out[5] = level / speed;
}

/** ‖∇u‖ on the patch. */
function seminorm({ pointCount, dofCount: n, dx, gradients, local, model }: Patch): number {
  const d = model.space.mesh.dimension;
  let squared = 0;
  for (let q = 0; q < pointCount; q++) {
    for (let m = 0; m < d; m++) {
      let slope = 0;
      for (let i = 1; i < n; i++)
        slope += gradients[(q * n + i) * d + m] * (local.u[i] - local.u[0]);
      squared += slope * slope * dx[q];
    }
  }
  return Math.sqrt(squared);
}

/** Σ_M (ν_M(u) κ(P_M∇u), κ(P_M∇v)), with ν_M of equation 22 (`global`), 23 (`local`) or 87 (`linear`). */
export function crosswindTerm(
  { space, patches, projection }: LocalProjection,
  beta: number,
  scaling: 'global' | 'local' | 'linear',
): PatchTerm {
  const d = space.mesh.dimension;
  return {
    patches,
    degree: gradientRule(space),
    usesSolution: scaling !== 'linear',
    kernel(patch) {
      const scales = new PatchScales(patch);
      const fluctuation = new Fluctuation(patch, scales, projection, d - 1);
      let prepared = -1;
      let size = 0;
      // This part does not depend on u, so the differences of a Jacobian share it.
      const prepare = (): void => {
        prepared = patch.index;
        scales.measure();
        const h = scales.diameter();
        size = beta * h * lengthOf(scales.velocity) * (scaling === 'local' ? Math.sqrt(h) ** d : 1);
        if (size === 0) return;
        acrossFlow(scales.velocity, fluctuation.directions);
        fluctuation.evaluate();
      };
      return () => {
        if (prepared !== patch.index) prepare();
        const norm = scaling === 'local' ? seminorm(patch) : 1;
        if (size === 0 || norm === 0) return;
        for (let q = 0; q < patch.pointCount; q++)
          fluctuation.addAt(
            q,
            scaling === 'linear' ? size : size * (fluctuation.lengthAt(q) / norm),
          );
      };
    },
  };
}
