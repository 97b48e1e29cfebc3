// The crosswind diffusion of Barrenechea, John and Knobloch (2013), whose equation numbers these are.
import type { Patch, PatchTerm } from '@fem/assembly';
import { PatchScales } from '@fem/assembly/parts';
import { Fluctuation } from './fluctuation.js';
import { gradientRule, lengthOf, type LocalProjection } from './lps-terms.js';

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

/** Component m of the iterate's gradient at point q. Differences leave a constant with exactly none. */
function slopeAt({ dofCount: n, gradients, local, model }: Patch, q: number, m: number): number {
  const d = model.space.mesh.dimension;
  let slope = 0;
  for (let i = 1; i < n; i++) slope += gradients[(q * n + i) * d + m] * (local.u[i] - local.u[0]);
  return slope;
}

/** ‖∇u‖ on the patch. */
function seminorm(patch: Patch): number {
  const d = patch.model.space.mesh.dimension;
  let squared = 0;
  for (let q = 0; q < patch.pointCount; q++)
    for (let m = 0; m < d; m++) squared += slopeAt(patch, q, m) ** 2 * patch.dx[q];
  return Math.sqrt(squared);
}

/** Adds to the matrix of a patch what the change of ν_M with u adds to the Jacobian. */
class ViscositySlopes {
  /** κ(P∇φ_i) along κ(P∇u), at one point. */
  private readonly along: Float64Array;
  /** ∫ |κ(P∇u)| κ(P∇u)·κ(P∇φ_i), and (∇u, ∇φ_i). */
  private readonly action: Float64Array;
  private readonly products: Float64Array;

  constructor(
    private readonly patch: Patch,
    private readonly fluctuation: Fluctuation,
  ) {
    const { count, dofStart } = patch.patches;
    let most = 0;
    for (let p = 0; p < count; p++) most = Math.max(most, dofStart[p + 1] - dofStart[p]);
    [this.along, this.action, this.products] = [0, 1, 2].map(() => new Float64Array(most));
  }

  /** For ν = factor |κ(P∇u)|. */
  addOfLength(factor: number): void {
    const { patch, along, action } = this;
    action.fill(0);
    for (let q = 0; q < patch.pointCount; q++) {
      const length = this.fluctuation.alongIterate(q, along);
      patch.addSquare(factor * length * patch.dx[q], along, 0);
      for (let i = 0; i < patch.dofCount; i++)
        action[i] += length * length * along[i] * patch.dx[q];
    }
  }

  /** After `addOfLength`, if its factor is a constant divided by `norm`, which is ‖∇u‖. */
  addOfNorm(factor: number, norm: number): void {
    const { patch, action, products } = this;
    const { dofCount: n, gradients, dx, local } = patch;
    const d = patch.model.space.mesh.dimension;
    products.fill(0);
    for (let q = 0; q < patch.pointCount; q++) {
      for (let m = 0; m < d; m++) {
        const weight = (slopeAt(patch, q, m) / norm) * dx[q];
        for (let j = 0; j < n; j++) products[j] += weight * gradients[(q * n + j) * d + m];
      }
    }
    for (let i = 0; i < n; i++) {
      const weight = factor * (action[i] / norm);
      for (let j = 0; j < n; j++) local.matrix[i * n + j] -= weight * products[j];
    }
  }
}

/**
 * Σ_M (ν_M(u) κ(P_M∇u), κ(P_M∇v)), with ν_M of equation 22 (`global`), 23 (`local`) or 87 (`linear`).
 * With `isTangent` the matrix is the term's Jacobian.
 */
export function crosswindTerm(
  { space, patches, projection }: LocalProjection,
  beta: number,
  scaling: 'global' | 'local' | 'linear',
  isTangent = false,
): PatchTerm {
  const d = space.mesh.dimension;
  return {
    patches,
    isMatrixOnly: true,
    degree: gradientRule(space),
    usesSolution: scaling !== 'linear',
    kernel(patch) {
      const scales = new PatchScales(patch);
      const fluctuation = new Fluctuation(patch, scales, projection, d - 1);
      const slopes = isTangent ? new ViscositySlopes(patch, fluctuation) : undefined;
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
        slopes?.addOfLength(size / norm);
        if (scaling === 'local') slopes?.addOfNorm(size / norm, norm);
      };
    },
  };
}
