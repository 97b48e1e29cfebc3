// Ainsworth and Oden (2000), "A posteriori error estimation in finite element analysis", chapter 6.
import { setsAroundDofs } from '@fem/assembly/parts';
import type { Space } from '@fem/spaces';
import type { Balance } from './balance.js';
import { DIRICHLET } from '../sides-across.js';

/** The pivots of a patch's matrix are either 0 or far above this. */
const NO_PIVOT = 1e-9;

/** Solves a symmetric, semidefinite system in place, from its upper half. An unknown that is free becomes 0. */
function solveSemidefinite(matrix: Float64Array, z: Float64Array, size: number): void {
  for (let p = 0; p < size; p++) {
    const pivot = matrix[p * size + p];
    if (pivot < NO_PIVOT) continue;
    for (let i = p + 1; i < size; i++) {
      const factor = matrix[p * size + i] / pivot;
      if (factor === 0) continue;
      for (let j = i; j < size; j++) matrix[i * size + j] -= factor * matrix[p * size + j];
      z[i] -= factor * z[p];
    }
  }
  for (let p = size - 1; p >= 0; p--) {
    for (let j = p + 1; j < size; j++) z[p] -= matrix[p * size + j] * z[j];
    z[p] = matrix[p * size + p] < NO_PIVOT ? 0 : z[p] / matrix[p * size + p];
  }
}

/** Meets the demands at each vertex by the least change of the fluxes through the sides round it. */
export function equilibrate({ data, demands }: Balance, across: Int32Array, space: Space): void {
  const { cellDofs, dofCount, mesh } = space;
  const n = mesh.dimension + 1;
  const { start, sets: cells } = setsAroundDofs(dofCount, space.cellStart, cellDofs);
  let most = 0;
  for (let dof = 0; dof < dofCount; dof++) most = Math.max(most, start[dof + 1] - start[dof]);
  const matrix = new Float64Array(most * most);
  const z = new Float64Array(most);
  const slots = new Int32Array(most);
  const placeOf = new Int32Array(mesh.cellCount);

  for (let dof = 0; dof < dofCount; dof++) {
    const size = start[dof + 1] - start[dof];
    for (let k = 0; k < size * size; k++) matrix[k] = 0;
    for (let p = 0; p < size; p++) {
      const cell = cells[start[dof] + p];
      placeOf[cell] = p;
      for (slots[p] = n * cell; cellDofs[slots[p]] !== dof;) slots[p]++;
      z[p] = demands[slots[p]];
    }
    for (let p = 0; p < size; p++) {
      const first = n * cells[start[dof] + p];
      for (let side = first; side < first + n; side++) {
        if (side === slots[p]) continue;
        if (across[side] === DIRICHLET) matrix[p * size + p] += 1;
        if (across[side] < 0) continue;
        matrix[p * size + p] += 0.5;
        matrix[p * size + placeOf[(across[side] / n) | 0]] -= 0.5;
      }
    }
    solveSemidefinite(matrix, z, size);
    for (let p = 0; p < size; p++) {
      const first = n * cells[start[dof] + p];
      for (let side = first; side < first + n; side++) {
        if (side === slots[p]) continue;
        const entry = n * side + slots[p] - first;
        if (across[side] === DIRICHLET) data[entry] += z[p];
        else if (across[side] >= 0) data[entry] += (z[p] - z[placeOf[(across[side] / n) | 0]]) / 2;
      }
    }
  }
}
