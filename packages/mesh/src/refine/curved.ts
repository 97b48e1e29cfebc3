import { FemError } from '@fem/core';
import { orientation } from '../cell-check.js';
import { shownCell } from '../geometry.js';
import type { CurvedCells, Mesh } from '../mesh.js';
import { ruleFor } from './rules.js';

/** The parts of each curved cell's quadratic map that its children cover. */
export function curvedChildren(mesh: Mesh, curved: CurvedCells): CurvedCells {
  const { dimension } = mesh;
  const perCell = 2 ** dimension;
  const start = new Int32Array(perCell * mesh.cellCount + 1);
  const points = new Float64Array(perCell * curved.points.length);
  for (let cell = 0, at = 0; cell < mesh.cellCount; cell++) {
    const count = curved.start[cell + 1] - curved.start[cell];
    for (let i = perCell * cell; i < perCell * (cell + 1); i++) start[i + 1] = start[i] + count;
    if (count === 0) continue;
    const { weights } = ruleFor(mesh, cell);
    const first = dimension * curved.start[cell];
    for (let row = 0; row < weights.length; row += count) {
      for (let k = 0; k < dimension; k++, at++) {
        for (let node = 0; node < count; node++) {
          points[at] += weights[row + node] * curved.points[first + dimension * node + k];
        }
      }
    }
  }
  return { start, points };
}

/** The error for a curved cell that refinement has flattened or turned inside out. */
export function tooCurved(mesh: Mesh, cell: number): FemError {
  return new FemError(
    'invalid-mesh',
    `The cell ${shownCell(mesh, cell)} is so ` +
      'strongly curved that refining it turns a part inside out. Make the mesh finer there, ' +
      'or optimise its second-order cells (in Gmsh, Mesh.HighOrderOptimize).',
  );
}

/** Refuses children that a strongly curved parent has flattened or turned inside out. */
export function checkCurvedChildren(mesh: Mesh, { start }: CurvedCells, fine: Mesh): void {
  const perCell = 2 ** mesh.dimension;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (start[cell] === start[cell + 1]) continue;
    const sign = orientation(mesh, cell);
    for (let child = perCell * cell; child < perCell * (cell + 1); child++) {
      if (orientation(fine, child) !== sign) throw tooCurved(mesh, cell);
    }
  }
}
