import type { Cell, Kernel } from '@fem/assembly';
import { GradientJumps } from './jumps.js';
import type { SoldState } from './state.js';
import type { SoldConstants, Variant } from './variants.js';

/**
 * Adds |E| Ψ tanh(t·∇u) t·∇v for each edge E of a triangle, eq. (37) with tanh for the sign.
 * Ψ tanh(x)/x is the frozen coefficient of x = t·∇u.
 */
export function edgeKernel(
  cell: Cell,
  state: SoldState,
  { size, reads, jumpsAtBoundary = false }: Variant,
  constants: SoldConstants,
): Kernel {
  const { matrix, u, values } = cell;
  const { coordinates, cellVertices } = cell.model.space.mesh;
  const jumps = reads === 'jumps' ? new GradientJumps(cell, jumpsAtBoundary) : undefined;
  return () => {
    state.enterCell();
    if (reads === 'norms') state.measureNorms();
    if (jumps) state.largestJump = jumps.measure();
    for (let side = 0; side < 3; side++) {
      const i = (side + 1) % 3;
      const j = (side + 2) % 3;
      const a = 2 * cellVertices[3 * values.cell + i];
      const b = 2 * cellVertices[3 * values.cell + j];
      const length = Math.sqrt(
        (coordinates[b] - coordinates[a]) ** 2 + (coordinates[b + 1] - coordinates[a + 1]) ** 2,
      );
      if (jumps) state.jump = jumps.sizes[side];
      const x = (u[j] - u[i]) / length;
      const weight =
        (size(state, constants) * (x === 0 ? 1 : Math.tanh(x) / x)) / (length * state.scale);
      matrix[3 * i + i] += weight;
      matrix[3 * j + j] += weight;
      matrix[3 * i + j] -= weight;
      matrix[3 * j + i] -= weight;
    }
  };
}
