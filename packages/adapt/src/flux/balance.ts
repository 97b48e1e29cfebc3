import type { Model, Term } from '@fem/assembly';
import { galerkinTerm } from '@fem/assembly';
import { cellWithRule } from '@fem/assembly/parts';
import { referenceCells } from '@fem/mesh';
import { cellQuadrature } from '@fem/spaces';
import { DataResidual } from './data-residual.js';

/**
 * The local conservation of a solution, as the estimator works it out. With n corners a cell, slot
 * n K + i stands for corner i of cell K, and for the side opposite it.
 */
export interface Balance {
  /** For each slot: what the sides through the corner must still supply to the corner's equation. */
  readonly demands: Float64Array;
  /** n numbers for each slot: the data of `FieldNorm`. */
  readonly data: Float64Array;
  /** For each side: the moment of the discrete flux Ā∇u·n against the hat function of any of its corners. */
  readonly outflows: Float64Array;
  /** For each cell: its edges from corner 0, in the metric of the diffusion and divided by √|K|. */
  readonly edges: Float64Array;
  /** For each cell: the part of η_K that comes from data that are not linear. */
  readonly oscillations: Float64Array;
}

/** Stores the edges of the current cell, and returns its diameter in the metric of the diffusion. */
function takeEdges(residual: DataResidual, corners: Float64Array, edges: Float64Array): number {
  const { cell } = residual.cell.values;
  const { dimension: d, coordinates: x, cellVertices } = residual.cell.model.space.mesh;
  const origin = cellVertices[(d + 1) * cell];
  const scale = 1 / Math.sqrt(residual.volume);
  let longest = 0;
  for (let e = 0; e < d; e++) {
    const vertex = cellVertices[(d + 1) * cell + e + 1];
    for (let m = 0; m < d; m++) corners[3 * e + m] = x[d * vertex + m] - x[d * origin + m];
    longest = Math.max(longest, residual.metric.whiten(corners, 3 * e));
    for (let m = 0; m < d; m++) edges[d * (d * cell + e) + m] = scale * corners[3 * e + m];
    for (let other = 0; other < e; other++) {
      let squared = 0;
      for (let m = 0; m < d; m++) squared += (corners[3 * e + m] - corners[3 * other + m]) ** 2;
      longest = Math.max(longest, squared);
    }
  }
  return Math.sqrt(longest);
}

/** The balance of the Galerkin terms inside the cells. The sides have yet to be added. */
export function cellBalance(model: Model, u: Float64Array): Balance {
  const { cellCount, dimension: d } = model.space.mesh;
  const n = d + 1;
  const demands = new Float64Array(n * cellCount);
  const data = new Float64Array(n * n * cellCount);
  const outflows = new Float64Array(n * cellCount);
  const edges = new Float64Array(d * d * cellCount);
  const oscillations = new Float64Array(cellCount);
  const residual = new DataResidual(model, u);
  const { moments, flux } = residual;
  const corners = new Float64Array(9);
  for (let cell = 0; cell < cellCount; cell++) {
    residual.moveTo(cell);
    const { gradX, gradY, gradZ } = residual.cell.values;
    let total = 0;
    for (let i = 0; i < n; i++) total += moments[i];
    for (let i = 0, slot = n * cell; i < n; i++, slot++) {
      demands[slot] = -moments[i];
      data[n * slot + i] = (n + 1) * (n * moments[i] - total);
      outflows[slot] =
        -residual.volume * (flux[0] * gradX[i] + flux[1] * gradY[i] + flux[2] * gradZ[i]);
    }
    // The Poincaré constant of a convex cell is its diameter over π (Payne and Weinberger 1960).
    const poincare = takeEdges(residual, corners, edges) / Math.PI;
    const constant = Math.min(poincare, 1 / Math.sqrt(residual.leastReaction));
    oscillations[cell] = constant * residual.oscillation + residual.fluxOscillation;
  }
  return { demands, data, outflows, edges, oscillations };
}

/** Adds what a method's own terms in the cells ask of each corner beyond the Galerkin ones. */
export function addTerms(
  { demands }: Balance,
  model: Model,
  u: Float64Array,
  terms: readonly Term[],
): void {
  const { mesh } = model.space;
  const shape = referenceCells[mesh.cellShapes[0]];
  const cell = cellWithRule(model, shape, cellQuadrature(shape, model.quadrature ?? 4));
  const own = terms.map((term) => term.kernel(cell));
  const galerkin = galerkinTerm().kernel(cell);
  const { matrix, load } = cell;
  const n = load.length;
  const extra = new Float64Array(n);
  for (let c = 0; c < mesh.cellCount; c++) {
    cell.moveTo(c, u);
    cell.evaluate();
    matrix.fill(0);
    load.fill(0);
    galerkin();
    for (let k = 0; k < matrix.length; k++) matrix[k] *= -1;
    for (let i = 0; i < n; i++) load[i] *= -1;
    for (let k = 0; k < own.length; k++) own[k]();
    let mean = 0;
    for (let i = 0; i < n; i++) {
      extra[i] = -load[i];
      for (let j = 0; j < n; j++) extra[i] += matrix[i * n + j] * cell.u[j];
      mean += extra[i] / n;
    }
    // The bound needs a term that vanishes on constants. Any other part counts as a residual.
    for (let i = 0; i < n; i++) demands[n * c + i] += extra[i] - mean;
  }
}
