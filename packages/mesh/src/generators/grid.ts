import { multiples } from '@fem/core/parts';
import type { Mesh } from '../mesh.js';
import type { ReferenceCell } from '../reference-cell.js';
import { knownOuterFacets } from '../topology/outer-facets.js';
import { facetList, packSide } from '../topology/sides.js';

/** The cells of one block of a grid. Corner x + 2y + 4z is the point (x, y, z) of the unit cube. */
export type Cut = readonly (readonly number[])[];

/** The "corner" at the centre of a block. Centres are numbered after all other vertices. */
export const CENTRE = 8;

/** How to fill a grid with cells. */
export interface GridPattern {
  readonly cell: ReferenceCell;
  /** Block (i, j, k) takes `cuts[j % cuts.length][i % cuts[0].length]`. */
  readonly cuts: readonly (readonly Cut[])[];
}

/** The low and the high end of each axis. */
export const SIDE_NAMES = ['left', 'right', 'bottom', 'top', 'back', 'front'];

const cutAt = ({ cuts }: GridPattern, i: number, j: number): Cut =>
  cuts[j % cuts.length][i % cuts[0].length];

/** Writes the points of a tensor grid from `out[at]` on, x fastest. */
function writePoints(lines: Float64Array[], out: Float64Array, at: number): void {
  const [x, y, z] = lines;
  for (let k = 0; k < (z?.length ?? 1); k++) {
    for (let j = 0; j < (y?.length ?? 1); j++) {
      for (let i = 0; i < x.length; i++) {
        out[at++] = x[i];
        if (y) out[at++] = y[j];
        if (z) out[at++] = z[k];
      }
    }
  }
}

function gridCells([nx, ny, nz]: number[], pattern: GridPattern, firstCentre: number): Int32Array {
  const offsets = multiples(8).map(
    (corner) => (corner & 1) + (nx + 1) * (((corner >> 1) & 1) + (ny + 1) * (corner >> 2)),
  );
  const cuts = pattern.cuts.map((row) => row.map((cut) => Int32Array.from(cut.flat())));
  const vertices = new Int32Array(nx * ny * nz * cuts[0][0].length);
  for (let k = 0, at = 0, centre = firstCentre; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const row = cuts[j % cuts.length];
      for (let i = 0; i < nx; i++, centre++) {
        const corners = row[i % row.length];
        const origin = i + (nx + 1) * (j + (ny + 1) * k);
        for (let n = 0; n < corners.length; n++) {
          vertices[at++] = corners[n] === CENTRE ? centre : origin + offsets[corners[n]];
        }
      }
    }
  }
  return vertices;
}

/** The packed sides at the low (0) or high (1) end of an axis. */
function endSides(counts: number[], pattern: GridPattern, axis: number, end: number): number[] {
  const isAtEnd = (corner: number): boolean => corner !== CENTRE && ((corner >> axis) & 1) === end;
  const sidesOf = (cut: Cut): number[] =>
    cut.flatMap((corners, cell) =>
      pattern.cell.facets.flatMap((facet, side) =>
        facet.every((i) => isAtEnd(corners[i])) ? [packSide(cell, side)] : [],
      ),
    );
  const local = new Map(pattern.cuts.flat().map((cut) => [cut, sidesOf(cut)]));
  const from = counts.map((count, k) => (k === axis ? end * (count - 1) : 0));
  const to = counts.map((count, k) => (k === axis ? from[k] + 1 : count));
  const sides: number[] = [];
  for (let k = from[2]; k < to[2]; k++) {
    for (let j = from[1]; j < to[1]; j++) {
      for (let i = from[0]; i < to[0]; i++) {
        const cut = cutAt(pattern, i, j);
        const first = packSide(cut.length * (i + counts[0] * (j + counts[1] * k)), 0);
        for (const side of local.get(cut)!) sides.push(first + side);
      }
    }
  }
  return sides;
}

/** The mesh of a tensor grid, with its sides as boundaries. */
export function gridMesh(lines: Float64Array[], pattern: GridPattern): Mesh {
  const { dimension, code, vertices } = pattern.cell;
  const counts = [0, 1, 2].map((k) => (k < dimension ? lines[k].length - 1 : 1));
  const blockCount = counts[0] * counts[1] * counts[2];
  const cut = cutAt(pattern, 0, 0);
  const cellCount = blockCount * cut.length;
  const cornerCount = lines.reduce((product, axis) => product * axis.length, 1);
  const vertexCount = cornerCount + (cut[0].includes(CENTRE) ? blockCount : 0);

  const coordinates = new Float64Array(dimension * vertexCount);
  writePoints(lines, coordinates, 0);
  if (vertexCount > cornerCount) {
    const centres = lines.map((axis) => axis.subarray(1).map((x, i) => (axis[i] + x) / 2));
    writePoints(centres, coordinates, dimension * cornerCount);
  }

  const names = SIDE_NAMES.slice(0, 2 * dimension);
  const ends = names.map((_, i) => endSides(counts, pattern, i >> 1, i & 1));
  const mesh: Mesh = {
    dimension,
    vertexCount,
    cellCount,
    coordinates,
    cellShapes: new Uint8Array(cellCount).fill(code),
    cellStart: multiples(cellCount + 1, vertices.length),
    cellVertices: gridCells(counts, pattern, cornerCount),
    regions: [],
    boundaries: names.map((name, i) => ({ name, ...facetList(ends[i]) })),
  };
  knownOuterFacets.set(mesh, facetList(([] as number[]).concat(...ends)));
  return mesh;
}
