import type { Cell, Kernel, Term } from '@fem/assembly';
import type { FlowEdges } from '@fem/mesh/parts';

/** Adds (A∇u, ∇v), for any degree. */
export function addDiffusion({ matrix, values, data }: Cell): void {
  const { pointCount, dofCount: n, gradStride, dx, gradX, gradY, gradZ } = values;
  for (let q = 0, g = 0; q < pointCount; q++, g += gradStride) {
    for (let i = 0, v = g; i < n; i++, v++) {
      for (let j = 0, u = g; j < n; j++, u++) {
        matrix[i * n + j] +=
          dx[q] *
          data.diffusionBetween(q, gradX[v], gradY[v], gradZ[v], gradX[u], gradY[u], gradZ[u]);
      }
    }
  }
}

/** ∫ −b·∇λ over the cell, for the λ of its upwind corner: what flows along the flow edge. */
function flowAlongEdge({ values, data }: Cell, up: number): number {
  const { pointCount, dx, gradX, gradY, gradZ } = values;
  let flow = 0;
  for (let q = 0; q < pointCount; q++)
    flow -= (data.bx[q] * gradX[up] + data.by[q] * gradY[up] + data.bz[q] * gradZ[up]) * dx[q];
  return flow;
}

function linearKernel(cell: Cell, edges: FlowEdges, corrections?: Float64Array): Kernel {
  const { matrix, load, values, data } = cell;
  const { pointCount, dofCount: n, dx, phi } = values;
  return () => {
    const up = edges.upwind[values.cell];
    const down = edges.downwind[values.cell];
    const flow = up < 0 ? 0 : flowAlongEdge(cell, up);
    if (!cell.model.isLoadOnly) addDiffusion(cell);
    for (let i = 0; i < n; i++) {
      // The test function is λ_i + w·∇λ_i, and this is its mean.
      const mean = up < 0 ? 1 / n : +(i === down) + (corrections?.[n * values.cell + i] ?? 0);
      let reaction = 0;
      for (let q = 0; q < pointCount; q++) {
        const v = (phi[q * n + i] - 1 / n + mean) * dx[q];
        load[i] += data.source[q] * v;
        reaction += data.reaction[q] * v;
      }
      // On the diagonal, a reaction leaves the signs of the matrix as they are.
      matrix[i * n + i] += reaction;
      if (up < 0) continue;
      matrix[i * n + down] += flow * mean;
      matrix[i * n + up] -= flow * mean;
    }
  };
}

/**
 * The whole method of degree 1. `corrections` has, for each corner of each cell, what a layer
 * correction adds to w·∇λ.
 */
export function linearTerm(edges: FlowEdges, corrections?: Float64Array): Term {
  return {
    degree: ({ diffusion, velocity, reaction, source }) =>
      Math.max(diffusion, velocity, reaction + 1, source + 1),
    kernel: (cell) => linearKernel(cell, edges, corrections),
  };
}
