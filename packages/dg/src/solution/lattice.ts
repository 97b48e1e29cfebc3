import { FemError } from '@fem/core';
import { MAX_CELLS, referenceCells, type Mesh, type MeshData } from '@fem/mesh';
import { CellMap, lagrangeSpace, type Space } from '@fem/spaces';
import { cellLattice } from '@fem/spaces/parts';
import { BasisTable, tableKey } from '../space/basis-table.js';
import { basisSize } from '../space/polynomials.js';
import type { DgSpace } from '../space/space.js';

/** What the cells with one `tableKey` share. */
interface Stencil {
  readonly corners: Int32Array;
  readonly pieceCount: number;
  readonly map: CellMap;
  readonly basis: BasisTable;
  readonly values: Float64Array;
}

/**
 * The equally spaced points of each cell's degree, as the vertices of a mesh in which no two cells
 * of the space's mesh share any. So files and pictures show a function with its jumps.
 */
class Lattice {
  /** Degree 1 on that mesh. */
  readonly space: Space;
  /** Cell c of the space's mesh has the points from `pointStart[c]` up to `pointStart[c + 1]`. */
  readonly pointStart: Int32Array;
  /** The element that each small cell lies in. */
  private readonly elementOfPiece: Int32Array;
  private readonly stencils: Stencil[] = [];

  /** `refinement` multiplies the degrees. */
  constructor(
    private readonly source: DgSpace,
    private readonly refinement = 1,
  ) {
    const { cellCount } = source.mesh;
    this.pointStart = new Int32Array(cellCount + 1);
    let [pieceCount, cornerCount] = [0, 0];
    for (let cell = 0; cell < cellCount; cell++) {
      const stencil = this.stencilOf(cell);
      this.pointStart[cell + 1] = this.pointStart[cell] + stencil.map.count;
      pieceCount += stencil.pieceCount;
      cornerCount += stencil.corners.length;
    }
    if (pieceCount > MAX_CELLS) {
      throw new FemError(
        'limit-exceeded',
        `Cut up by their degree, the cells make ${pieceCount} pieces; the limit is ${MAX_CELLS}. Use a coarser mesh or a lower degree.`,
      );
    }
    this.elementOfPiece = new Int32Array(pieceCount);
    this.space = lagrangeSpace(this.makeMesh(pieceCount, cornerCount));
  }

  /** The values of a function at the points. */
  valuesOf(u: Float64Array): Float64Array {
    const out = new Float64Array(this.space.dofCount);
    for (let cell = 0; cell < this.source.mesh.cellCount; cell++) {
      const { map, basis, values } = this.stencilOf(cell);
      map.moveTo(cell);
      basis.moveTo(cell, map);
      basis.combine(u, basis.firstDof, values);
      for (let q = 0, at = this.pointStart[cell]; q < values.length; q++) out[at + q] = values[q];
    }
    return out;
  }

  /** One number an element, as data on the small cells. */
  cellData(name: string, valueOf: (element: number) => number): MeshData {
    const values = new Float64Array(this.elementOfPiece.length);
    for (let k = 0; k < values.length; k++) values[k] = valueOf(this.elementOfPiece[k]);
    return { name, location: 'cell', components: 1, values };
  }

  private stencilOf(cell: number): Stencil {
    return (this.stencils[tableKey(this.source, cell)] ??= this.makeStencil(cell));
  }

  private makeStencil(cell: number): Stencil {
    const { mesh, geometry, elements, degrees } = this.source;
    const shape = referenceCells[mesh.cellShapes[cell]];
    const element = elements.ofCell[cell];
    const { points, corners } = cellLattice(shape, this.refinement * degrees[element]);
    const map = new CellMap(mesh, shape, points, geometry.degree > 1);
    const basis = new BasisTable(this.source, shape, element, points, false);
    const pieceCount = corners.length / shape.vertices.length;
    return { corners, pieceCount, map, basis, values: new Float64Array(map.count) };
  }

  private makeMesh(cellCount: number, cornerCount: number): Mesh {
    const { mesh, elements } = this.source;
    const { dimension } = mesh;
    const vertexCount = this.pointStart[mesh.cellCount];
    const coordinates = new Float64Array(dimension * vertexCount);
    const cellShapes = new Uint8Array(cellCount);
    const cellStart = new Int32Array(cellCount + 1);
    const cellVertices = new Int32Array(cornerCount);
    for (let cell = 0, piece = 0; cell < mesh.cellCount; cell++) {
      const { map, corners, pieceCount } = this.stencilOf(cell);
      const first = this.pointStart[cell];
      map.moveTo(cell);
      map.mapPoints();
      for (let q = 0, at = dimension * first; q < map.count; q++, at += dimension) {
        coordinates[at] = map.x[q];
        if (dimension > 1) coordinates[at + 1] = map.y[q];
        if (dimension > 2) coordinates[at + 2] = map.z[q];
      }
      for (let k = 0, at = cellStart[piece]; k < corners.length; k++)
        cellVertices[at + k] = first + corners[k];
      for (const end = piece + pieceCount; piece < end; piece++) {
        cellShapes[piece] = mesh.cellShapes[cell];
        cellStart[piece + 1] = cellStart[piece] + corners.length / pieceCount;
        this.elementOfPiece[piece] = elements.ofCell[cell];
      }
    }
    const cells = { cellCount, cellShapes, cellStart, cellVertices };
    return { dimension, vertexCount, coordinates, ...cells, regions: [], boundaries: [] };
  }
}

const lattices = new WeakMap<DgSpace, Lattice>();

export function latticeOf(space: DgSpace): Lattice {
  if (!lattices.has(space)) lattices.set(space, new Lattice(space));
  return lattices.get(space)!;
}

/** About as many small cells as a picture can tell apart, and the finest cut that is worth having. */
const PICTURE_PIECES = 60_000;
const MOST_REFINEMENT = 6;
/** The most numbers in the table of one basis at the points of a picture. */
const MOST_TABLE = 1e7;

/** A lattice that shows the curvature inside large cells. It holds the points of the plain one. */
export function pictureLattice(space: DgSpace): Lattice {
  const plain = latticeOf(space);
  const { dimension, cellCount } = plain.space.mesh;
  const table = basisSize(dimension, space.maxDegree, space.isTensor) ** 2;
  const room = Math.min(PICTURE_PIECES / cellCount, MOST_TABLE / table);
  const refinement = Math.min(MOST_REFINEMENT, Math.floor(room ** (1 / dimension)));
  const isLinear = space.maxDegree === 1 && !space.isTensor;
  return refinement > 1 && !isLinear ? new Lattice(space, refinement) : plain;
}
