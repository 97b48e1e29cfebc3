import { FemError } from '@fem/core';
import { gather } from '@fem/core/parts';
import { buildMesh, type CellBlock, type MeshData, type PolytopeBlock } from '@fem/mesh';
import { BlockList, type Block, type CellType } from '../cell-blocks.js';
import { withPolytopesOfField } from '../polytope-data.js';
import type { MeshFile } from '../reading.js';
import { quoted } from '../text.js';
import { findCellType, stripPart } from './cell-types.js';
import { POLYHEDRON, type Polyhedra } from './polyhedra.js';

/** An unstructured grid, or a piece of one, as both of VTK's formats hold it. */
export interface Grid {
  /** Three numbers a point. */
  readonly points: Float64Array;
  readonly connectivity: Float64Array;
  /** Where each cell's points end in `connectivity`. */
  readonly ends: Float64Array;
  readonly types: Float64Array;
  readonly polyhedra: Polyhedra;
  readonly data: readonly MeshData[];
}

/** The arrays in which meshio and Gmsh save physical groups. */
const GROUP_ARRAYS = ['gmsh:physical', 'CellEntityIds'];
const EMPTY_CELL = 0;

/** Checks that every cell lies within the list of cells, and uses points that exist. */
export function checkCells({ points, connectivity, ends, types }: Grid, firstCell = 0): void {
  const pointCount = points.length / 3;
  for (let cell = 0, at = 0; cell < ends.length; cell++) {
    const end = ends[cell];
    if (!Number.isInteger(end) || end < at || end > connectivity.length) {
      const fault = `has the offset ${end}, outside ${at} to ${connectivity.length}`;
      throw new FemError('invalid-file', `Cell ${firstCell + cell} ${fault}. Export it again.`);
    }
    // The points of a polyhedron are those of its faces.
    if (types[cell] === POLYHEDRON) at = end;
    for (; at < end; at++) {
      const point = connectivity[at];
      if (point >= 0 && point < pointCount && point === (point | 0)) continue;
      throw new FemError(
        'invalid-mesh',
        `Cell ${firstCell + cell} uses point ${point}, but the points are numbered from 0 to ` +
          `${pointCount - 1}. Export the mesh again.`,
      );
    }
  }
}

function groupNumbers(data: readonly MeshData[]): Float64Array | undefined {
  return data.find(
    ({ name, location, components, values }) =>
      GROUP_ARRAYS.includes(name) &&
      location === 'cell' &&
      components === 1 &&
      values.every(Number.isInteger),
  )?.values;
}

function sortIntoBlocks({ connectivity, ends, types, data }: Grid): BlockList {
  const groups = groupNumbers(data);
  const list = new BlockList();
  const listed = new Int32Array(27);
  let type: CellType | undefined;
  for (let cell = 0; cell < ends.length; cell++) {
    const code = types[cell];
    if (code === EMPTY_CELL) continue;
    const start = cell === 0 ? 0 : ends[cell - 1];
    const size = ends[cell] - start;
    if (type?.code !== code || type.nodeCount !== size) {
      type = stripPart(code) ?? findCellType(code, size, cell);
    }
    const block = list.blockFor(type, groups ? Math.max(groups[cell], 0) : 0);
    if (type.nodeCount === 0) {
      block.add(cell, listed);
      continue;
    }
    for (let first = start; first + type.nodeCount <= start + size; first++) {
      for (let k = 0; k < type.nodeCount; k++) listed[k] = connectivity[first + k];
      block.add(cell, listed);
    }
  }
  return list;
}

function meshBlock(
  block: Block,
  { connectivity, ends, polyhedra }: Grid,
): CellBlock | PolytopeBlock {
  const groups = block.family > 0 ? [block.family] : [];
  const { shape } = block.type;
  if (shape !== 'polygon' && shape !== 'polyhedron') return block.toCellBlock(groups);
  const labels = [...block.labels.subarray(0, block.count)];
  const pointsOf = (cell: number): number[] => [
    ...connectivity.subarray(ends[cell - 1] ?? 0, ends[cell]),
  ];
  return shape === 'polygon'
    ? { shape, groups, labels, cells: labels.map(pointsOf) }
    : { shape, groups, labels, cells: labels.map((cell) => polyhedra.get(cell)!) };
}

/** Makes a mesh of a grid that has passed `checkCells`. Messages count from 0, as ParaView does. */
export function gridToMesh(grid: Grid): MeshFile {
  const list = sortIntoBlocks(grid);
  const cells = new Int32Array(list.labels());
  const built = buildMesh({
    reorder: true,
    points: grid.points,
    pointDimension: 3,
    blocks: list.blocks.map((block) => meshBlock(block, grid)),
    data: grid.data.map((field) =>
      field.location === 'cell'
        ? { ...field, values: gather(field.values, field.components, cells) }
        : field,
    ),
  });
  return withPolytopesOfField(built);
}

/** The error for a VTK file that holds some other kind of data set. */
export function notUnstructured(kind: string): FemError {
  return new FemError(
    'unsupported',
    `This VTK file holds ${quoted(kind)}, and only an unstructured grid in one file can be read. ` +
      'Open it in ParaView, apply Merge Blocks or Append Datasets, and save the result as .vtu.',
  );
}
