import type { Model } from '@fem/assembly';
import { cellPattern, type Pattern } from '@fem/assembly/parts';
import { findEntry, withValues, type SparseMatrix } from '@fem/core';
import { referenceCells } from '@fem/mesh';
import type { Balance } from './balance.js';

/** The dofs in the order of their distance from a fixed one, and for each the neighbour before it, or -1. */
function spanningTrees({ rowStart, columns }: Pattern, fixed: Uint8Array) {
  const order = new Int32Array(fixed.length);
  const parents = new Int32Array(fixed.length).fill(-1);
  const isReached = fixed.slice();
  let end = 0;
  for (let i = 0; i < fixed.length; i++) if (fixed[i]) order[end++] = i;
  for (let at = 0, unreached = 0; at < fixed.length; at++) {
    if (at === end) {
      // A part of the mesh without Dirichlet data.
      unreached = isReached.indexOf(0, unreached);
      isReached[(order[end++] = unreached)] = 1;
    }
    for (let k = rowStart[order[at]]; k < rowStart[order[at] + 1]; k++) {
      if (isReached[columns[k]]) continue;
      isReached[(order[end++] = columns[k])] = 1;
      parents[columns[k]] = order[at];
    }
  }
  return { order, parents };
}

/**
 * Adds fluxes along the edges, each shared evenly among the edge's cells. They are those of an
 * edge-based scheme, w_ij (u_i − u_j), and others that carry what is left of the discrete residual
 * to the Dirichlet boundary. The paper takes that residual as zero; carrying it off keeps the bound
 * true after an inexact iteration, and under the solver's rougher quadrature.
 */
export function addEdgeFluxes(
  { demands }: Balance,
  { space, constraints }: Model,
  u: Float64Array,
  weights: SparseMatrix | undefined,
): void {
  const { mesh, cellDofs, dofCount } = space;
  const fluxes = withValues(weights ?? cellPattern(space));
  const { rowStart, columns, values } = fluxes;
  const residual = new Float64Array(dofCount);
  for (let slot = 0; slot < demands.length; slot++) residual[cellDofs[slot]] += demands[slot];
  for (let i = 0; weights && i < dofCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      residual[i] += values[k] = weights.values[k] * (u[i] - u[columns[k]]);
  }

  const { order, parents } = spanningTrees(fluxes, constraints.fixed);
  for (let at = dofCount - 1; at >= 0; at--) {
    const i = order[at];
    if (parents[i] < 0) continue;
    values[findEntry(fluxes, i, parents[i])] -= residual[i];
    values[findEntry(fluxes, parents[i], i)] += residual[i];
    residual[parents[i]] += residual[i];
  }

  const { edges, vertices } = referenceCells[mesh.cellShapes[0]];
  const entries = new Int32Array(edges.length * mesh.cellCount);
  const sharers = new Int32Array(values.length);
  for (let first = 0, at = 0; first < demands.length; first += vertices.length) {
    for (let e = 0; e < edges.length; e++, at++) {
      const i = cellDofs[first + edges[e][0]];
      const j = cellDofs[first + edges[e][1]];
      sharers[(entries[at] = findEntry(fluxes, Math.min(i, j), Math.max(i, j)))]++;
    }
  }
  for (let first = 0, at = 0; first < demands.length; first += vertices.length) {
    for (let e = 0; e < edges.length; e++, at++) {
      const from = first + edges[e][0];
      const to = first + edges[e][1];
      const sign = Math.sign(cellDofs[to] - cellDofs[from]);
      const share = (sign * values[entries[at]]) / sharers[entries[at]];
      demands[from] += share;
      demands[to] -= share;
    }
  }
}
