import { multiples, packLists } from '@fem/core/parts';
import { carriedGroups } from '../groups.js';
import { checkCellCount } from '../limits.js';
import type { FacetList, Mesh, Polytopes } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { facetList, packSide } from '../topology/sides.js';

/** Lists of vertices, packed as `Polytopes.corners` holds them. */
export function packedCorners(lists: readonly (readonly number[])[]): Polytopes['corners'] {
  const { start, items } = packLists(lists);
  return { start, vertices: items };
}

/** How the pieces lie in the mesh that they were cut from. */
interface Placement {
  /** The coordinates of the mesh's vertices, followed by any new ones. */
  readonly coordinates: Float64Array;
  /** The test of whether a vertex lies on a side of one of the mesh's cells. */
  readonly onSide: (cell: number, side: number) => (vertex: number) => boolean;
  /** The part that each of the mesh's cells lies in. By default each cell is a part. */
  readonly partOf?: Int32Array;
}

/** Gathers the cells that the parts of a mesh are cut into, and carries the mesh's groups over. */
export class Pieces {
  /** The part that each piece comes from. */
  readonly parts: number[] = [];
  private readonly shapes: number[] = [];
  private readonly starts = [0];
  private readonly vertices: number[] = [];

  constructor(private readonly source: Mesh) {}

  /** Adds a piece. The parts must come in order, and each must get one or more. */
  add(part: number, shape: number, vertices: readonly number[]): void {
    checkCellCount(this.parts.push(part), 'Cut up, the mesh', 'Use a coarser one.');
    this.shapes.push(shape);
    this.starts.push(this.vertices.push(...vertices));
  }

  /** The pieces as a mesh of straight cells. */
  finish({ coordinates, onSide, partOf = multiples(this.source.cellCount) }: Placement): Mesh {
    const { source, parts, shapes, starts, vertices } = this;
    const first = new Int32Array(parts.at(-1)! + 2);
    parts.forEach((part, piece) => (first[part + 1] = piece + 1));

    const piecesIn = (cells: Int32Array): Int32Array => {
      const isIn = new Uint8Array(first.length);
      for (const cell of cells) isIn[partOf[cell]] = 1;
      return multiples(parts.length).filter((piece) => isIn[parts[piece]]);
    };
    const sidesOn = ({ cells, sides }: FacetList): FacetList => {
      const packed: number[] = [];
      cells.forEach((cell, i) => {
        const isOn = onSide(cell, sides[i]);
        for (let piece = first[partOf[cell]]; piece < first[partOf[cell] + 1]; piece++) {
          referenceCells[shapes[piece]].facets.forEach((corners, side) => {
            if (corners.every((corner) => isOn(vertices[starts[piece] + corner])))
              packed.push(packSide(piece, side));
          });
        }
      });
      return facetList(packed);
    };
    return {
      dimension: source.dimension,
      vertexCount: coordinates.length / source.dimension,
      cellCount: parts.length,
      coordinates,
      cellShapes: Uint8Array.from(shapes),
      cellStart: Int32Array.from(starts),
      cellVertices: Int32Array.from(vertices),
      ...carriedGroups(source, piecesIn, sidesOn),
    };
  }
}
