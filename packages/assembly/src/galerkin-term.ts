import type { Cell } from './cell.js';
import type { Term } from './term.js';

/** The options of `galerkinTerm`. */
export interface GalerkinTermOptions {
  /** Puts (c, φ_i) on the diagonal in place of the consistent reaction. */
  readonly lumpReaction?: boolean;
}

/**
 * (A∇u, ∇v) + (b·∇u, v) + (cu, v) = (f, v). The conservative form has −(u, b·∇v) in place of the
 * second term; the boundary integral that goes with it is in `boundary-term.ts`.
 */
function addGalerkin(cell: Cell, lumpReaction: boolean, transport: Float64Array): void {
  const { matrix, load } = cell;
  const { pointCount, dofCount: n, gradStride, dx, phi, gradX, gradY, gradZ } = cell.values;
  const { isIsotropic, eps, tensor: t, bx, by, bz, reaction, source } = cell.data;
  const { isConservative } = cell.model;
  for (let q = 0; q < pointCount; q++) {
    const p = q * n;
    const g = q * gradStride;
    const c = lumpReaction ? 0 : reaction[q];
    for (let j = 0; j < n; j++) {
      transport[j] = bx[q] * gradX[g + j] + by[q] * gradY[g + j] + bz[q] * gradZ[g + j];
    }
    for (let i = 0; i < n; i++) {
      const v = phi[p + i] * dx[q];
      const vx = gradX[g + i] * dx[q];
      const vy = gradY[g + i] * dx[q];
      const vz = gradZ[g + i] * dx[q];
      const s = 6 * q;
      // What multiplies the trial function's gradient, its derivative along b, and its value.
      const fx = isIsotropic ? eps[q] * vx : t[s] * vx + t[s + 3] * vy + t[s + 4] * vz;
      const fy = isIsotropic ? eps[q] * vy : t[s + 3] * vx + t[s + 1] * vy + t[s + 5] * vz;
      const fz = isIsotropic ? eps[q] * vz : t[s + 4] * vx + t[s + 5] * vy + t[s + 2] * vz;
      const onTransport = isConservative ? 0 : v;
      const onValue = isConservative ? c * v - transport[i] * dx[q] : c * v;
      for (let j = 0; j < n; j++) {
        matrix[i * n + j] +=
          fx * gradX[g + j] +
          fy * gradY[g + j] +
          fz * gradZ[g + j] +
          onTransport * transport[j] +
          onValue * phi[p + j];
      }
      if (lumpReaction) matrix[i * n + i] += reaction[q] * v;
      load[i] += source[q] * v;
    }
  }
}

/**
 * The same for scalar diffusion where gradients are constant, as for degree 1 on simplices. They
 * then come out of the integrals, and the points are visited once for each test function only.
 */
function addWithConstantGradients(cell: Cell, lumpReaction: boolean): void {
  const { matrix, load } = cell;
  const { pointCount, dofCount: n, dx, phi, gradX, gradY, gradZ } = cell.values;
  const { eps, bx, by, bz, reaction, source } = cell.data;
  let diffusion = 0;
  for (let q = 0; q < pointCount; q++) diffusion += eps[q] * dx[q];
  for (let i = 0; i < n; i++) {
    // What multiplies the trial function's gradient: ∫ ε∇v + b v.
    let fx = diffusion * gradX[i];
    let fy = diffusion * gradY[i];
    let fz = diffusion * gradZ[i];
    let supply = 0;
    for (let q = 0; q < pointCount; q++) {
      const v = phi[q * n + i] * dx[q];
      fx += bx[q] * v;
      fy += by[q] * v;
      fz += bz[q] * v;
      supply += source[q] * v;
      if (reaction[q] === 0) continue;
      for (let j = 0; j < n; j++)
        matrix[i * n + (lumpReaction ? i : j)] += reaction[q] * phi[q * n + j] * v;
    }
    for (let j = 0; j < n; j++) matrix[i * n + j] += fx * gradX[j] + fy * gradY[j] + fz * gradZ[j];
    load[i] += supply;
  }
}

/** (f, v) alone. */
function addSource({ load, values, data }: Cell): void {
  const { pointCount, dofCount: n, dx, phi } = values;
  for (let q = 0; q < pointCount; q++) {
    for (let i = 0; i < n; i++) load[i] += data.source[q] * (phi[q * n + i] * dx[q]);
  }
}

/** The cell integrals of the plain Galerkin method. */
export function galerkinTerm({ lumpReaction = false }: GalerkinTermOptions = {}): Term {
  return {
    degree: ({ value, gradient, diffusion, velocity, reaction, source }) =>
      Math.max(
        diffusion + 2 * gradient,
        velocity + gradient + value,
        reaction + 2 * value,
        source + value,
      ),
    kernel(cell) {
      if (cell.model.isLoadOnly) return () => addSource(cell);
      const transport = new Float64Array(cell.values.dofCount);
      const isSimple = cell.values.gradStride === 0 && !cell.model.isConservative;
      return () => {
        if (isSimple && cell.data.isIsotropic) addWithConstantGradients(cell, lumpReaction);
        else addGalerkin(cell, lumpReaction, transport);
      };
    },
  };
}
