import type { Cell, Kernel } from '@fem/assembly';
import type { SoldState } from './state.js';
import type { SoldConstants, Variant } from './variants.js';

/** Adds (ε̃ D∇u, ∇v), where D is the identity, or I − b⊗b/|b|² for the crosswind form. */
export function cellKernel(
  cell: Cell,
  state: SoldState,
  { form, size, reads }: Variant,
  constants: SoldConstants,
): Kernel {
  const { matrix } = cell;
  const { pointCount, dofCount: n, gradStride, dx, gradX, gradY, gradZ } = cell.values;
  const { convection, scale } = state;
  const isCrosswind = form === 'crosswind';
  return () => {
    state.enterCell();
    if (reads === 'norms') state.measureNorms();
    for (let q = 0; q < pointCount; q++) {
      state.enterPoint(q);
      const weight =
        isCrosswind && state.speed === 0 ? 0 : (size(state, constants) / scale) * dx[q];
      if (weight === 0) continue;
      const streamwise = isCrosswind ? weight / (state.speed / scale) ** 2 : 0;
      const g = q * gradStride;
      for (let i = 0; i < n; i++) {
        const x = weight * gradX[g + i];
        const y = weight * gradY[g + i];
        const z = weight * gradZ[g + i];
        const along = streamwise * convection[i];
        for (let j = 0; j < n; j++) {
          matrix[i * n + j] +=
            x * gradX[g + j] + y * gradY[g + j] + z * gradZ[g + j] - along * convection[j];
        }
      }
    }
  };
}
