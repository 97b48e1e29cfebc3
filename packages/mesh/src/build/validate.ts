import { DEGENERATE, orientation, TANGLED } from '../cell-check.js';
import { shownCell } from '../geometry.js';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { matchSides, type MatchedSides } from '../topology/match.js';
import { cellOf, sideOf } from '../topology/sides.js';
import { invalidMesh } from './input.js';

type Namer = (cell: number) => string;

/** The orientation of each cell, 1 or -1. Refuses a cell that has none. */
export function checkedOrientations(mesh: Mesh, name: Namer): Int8Array {
  const signs = new Int8Array(mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    signs[cell] = orientation(mesh, cell);
    if (signs[cell] !== DEGENERATE && signs[cell] !== TANGLED) continue;
    const fault =
      signs[cell] === DEGENERATE
        ? `is degenerate: nodes coincide, or it has no ${['length', 'area', 'volume'][mesh.dimension - 1]}`
        : `is ${mesh.dimension === 2 ? 'not convex, or crosses itself' : 'tangled'}`;
    throw invalidMesh(
      `Cell ${name(cell)}, ${shownCell(mesh, cell)}, ${fault}. Check its nodes and their order, or mesh ` +
        'that part again.',
    );
  }
  return signs;
}

/** Makes the tetrahedra of split cells positive. Refuses a cell whose pieces disagree. */
export function orientPieces(
  mesh: Mesh,
  signs: Int8Array,
  pieceStart: Int32Array,
  name: Namer,
): void {
  const { cellVertices } = mesh;
  for (let cell = 0; cell + 1 < pieceStart.length; cell++) {
    const sign = signs[pieceStart[cell]];
    for (let piece = pieceStart[cell]; piece < pieceStart[cell + 1]; piece++) {
      if (signs[piece] !== sign) {
        throw invalidMesh(
          `Cell ${name(piece)}, ${shownCell(mesh, piece)}, is tangled, or too warped to be cut into ` +
            'tetrahedra. Check the order of its nodes, or mesh that part with tetrahedra.',
        );
      }
      if (sign > 0) continue;
      const last = cellVertices[4 * piece + 3];
      cellVertices[4 * piece + 3] = cellVertices[4 * piece + 2];
      cellVertices[4 * piece + 2] = last;
    }
  }
  signs.fill(1);
}

/** 1 or -1: which way round a cell lists the vertices of a side. */
function direction(mesh: Mesh, packed: number): number {
  const { cellVertices } = mesh;
  const base = mesh.cellStart[cellOf(packed)];
  const corners = referenceCells[mesh.cellShapes[cellOf(packed)]].facets[sideOf(packed)];
  const n = corners.length;
  if (n === 1) return corners[0] === 0 ? -1 : 1;
  let lowest = 0;
  for (let i = 1; i < n; i++) {
    if (cellVertices[base + corners[i]] < cellVertices[base + corners[lowest]]) lowest = i;
  }
  if (n === 2) return lowest === 0 ? 1 : -1;
  const next = cellVertices[base + corners[(lowest + 1) % n]];
  return next < cellVertices[base + corners[(lowest + n - 1) % n]] ? 1 : -1;
}

/** Pairs the sides, and refuses two cells that lie on the same side of their common facet. */
export function checkedSides(mesh: Mesh, signs: Int8Array, name: Namer): MatchedSides {
  const matched = matchSides(mesh, { name });
  const { sides, partners } = matched;
  for (let entry = 0; entry < sides.length; entry++) {
    if (partners[entry] < entry) continue;
    const a = sides[entry];
    const b = sides[partners[entry]];
    if (signs[cellOf(a)] * direction(mesh, a) !== signs[cellOf(b)] * direction(mesh, b)) continue;
    throw invalidMesh(
      `Cells ${name(cellOf(a))} and ${name(cellOf(b))}, ${shownCell(mesh, cellOf(a))}, are folded over ` +
        'each other: both lie on the same side of the facet that they share. Look for a misplaced ' +
        'node or overlapping parts, and mesh that part again.',
    );
  }
  return matched;
}
