import { invalidInput } from '@fem/core/parts';
import type { Mesh } from '../mesh.js';
import { SimplexGradients } from './simplex.js';

/** The edge of each cell that is nearest to the flow, as two of its corners; -1 where nothing flows. */
export interface FlowEdges {
  readonly upwind: Int8Array;
  readonly downwind: Int8Array;
}

/**
 * The flow edges of a mesh of simplices. `velocities` has the mean velocity b of each cell. The
 * upwind and the downwind corner have the least and the greatest b·∇λ/|∇λ|: Lamač (2017),
 * "Adaptive methods for singularly perturbed partial differential equations", chapter 3.
 */
export function flowEdges(mesh: Mesh, velocities: Float64Array): FlowEdges {
  const { dimension, cellCount } = mesh;
  if (velocities?.length !== dimension * cellCount)
    throw invalidInput(
      `The velocities must be ${dimension} numbers for each of ${cellCount} cells.`,
    );
  const gradients = new SimplexGradients(mesh);
  const upwind = new Int8Array(cellCount).fill(-1);
  const downwind = new Int8Array(cellCount).fill(-1);
  for (let cell = 0; cell < cellCount; cell++) {
    gradients.moveTo(cell);
    let least = 0;
    let greatest = 0;
    for (let i = 0; i <= dimension; i++) {
      const rate = gradients.rate(i, velocities, cell) / Math.sqrt(gradients.product(i, i));
      if (rate < least) {
        least = rate;
        upwind[cell] = i;
      } else if (rate > greatest) {
        greatest = rate;
        downwind[cell] = i;
      }
    }
    if (least === 0 || greatest === 0) upwind[cell] = downwind[cell] = -1;
  }
  return { upwind, downwind };
}
