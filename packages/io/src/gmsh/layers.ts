// Gmsh gives groups to entities and not to elements, so each combination of groups is an entity.
import { type Group, type Mesh, type ReferenceCell, referenceCells } from '@fem/mesh';
import { type Block, BlockList, type CellType, cellType } from '../cell-blocks.js';
import type { NodeLayout } from '../node-layout.js';
import { TagIndex } from '../tag-index.js';
import { elementTypes } from './element-types.js';

interface NumberedGroup {
  readonly name: string;
  readonly number: number;
}

/** The cells, or the grouped facets, of a mesh as Gmsh wants them. */
export interface Layer {
  readonly dimension: number;
  readonly groups: readonly NumberedGroup[];
  /** The group numbers of each family of blocks. */
  readonly families: readonly (readonly number[])[];
  /** Nodes are in Gmsh's order. An element's label is its cell, or the cell that it is a side of. */
  readonly blocks: readonly Block[];
}

/** Keeps each group's number if it has a usable one, and gives the others the lowest free ones. */
function numbered(groups: readonly Group[]): NumberedGroup[] {
  const taken = new Set<number>();
  const kept = groups.map(({ number = 0 }) => {
    if (!Number.isInteger(number) || number < 1 || taken.has(number)) return undefined;
    taken.add(number);
    return number;
  });
  let free = 1;
  return groups.map(({ name }, g) => {
    while (taken.has(free)) free++;
    return { name, number: kept[g] ?? free++ };
  });
}

/** Sorts `count` items into families with the same groups; `members` lists each group's items. */
function sortIntoFamilies(
  count: number,
  groups: readonly NumberedGroup[],
  members: readonly Int32Array[],
): { familyOf: Int32Array; families: number[][] } {
  const familyOf = new Int32Array(count);
  const families: number[][] = [[]];
  groups.forEach(({ number }, g) => {
    const successor = new TagIndex(families.length);
    for (const item of members[g]) {
      const old = familyOf[item];
      if (successor.get(old) < 0) successor.set(old, families.push([...families[old], number]) - 1);
      familyOf[item] = successor.get(old);
    }
  });
  return { familyOf, families };
}

/** The element type for the given nodes of a cell, as one that picks them in Gmsh's order. */
function pickingType(shape: CellType['shape'], nodes: readonly number[]): CellType {
  const type = elementTypes.find((it) => it.shape === shape && it.nodeCount === nodes.length)!;
  return { ...type, order: nodes.map((_, place) => nodes[type.order.indexOf(place)]) };
}

function cellTypeOf(cell: ReferenceCell, isCurved: boolean): CellType {
  const nodes = isCurved ? cell.secondOrderNodes : cell.vertices;
  return pickingType(cell.name, [...nodes.keys()]);
}

function facetTypeOf(cell: ReferenceCell, corners: readonly number[], isCurved: boolean): CellType {
  if (corners.length === 1) return pickingType('point', corners);
  const facet = referenceCells.find((shape) => shape.vertices.length === corners.length)!;
  if (!isCurved) return pickingType(facet.name, corners);
  const nodes = facet.secondOrderNodes.map((parents) =>
    cell.secondOrderNodes.findIndex(
      (other) =>
        other.length === parents.length && parents.every((k) => other.includes(corners[k])),
    ),
  );
  return pickingType(facet.name, nodes);
}

/** Copies a cell's nodes to the start of `out`, and returns it. */
function nodesOf({ cellStart, cellNodes }: NodeLayout, cell: number, out: Int32Array): Int32Array {
  for (let at = cellStart[cell], k = 0; at < cellStart[cell + 1]; at++) out[k++] = cellNodes[at];
  return out;
}

export function cellLayer(mesh: Mesh, layout: NodeLayout): Layer {
  const groups = numbered(mesh.regions);
  const members = mesh.regions.map((region) => region.cells);
  const { familyOf, families } = sortIntoFamilies(mesh.cellCount, groups, members);
  const types = referenceCells.map((cell) => cellTypeOf(cell, mesh.curved !== undefined));
  const list = new BlockList();
  const nodes = new Int32Array(27);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const block = list.blockFor(types[mesh.cellShapes[cell]], familyOf[cell]);
    block.add(cell, nodesOf(layout, cell, nodes));
  }
  return { dimension: mesh.dimension, groups, families, blocks: list.blocks };
}

export function facetLayer(mesh: Mesh, layout: NodeLayout): Layer {
  const index = new TagIndex();
  const facets: number[] = [];
  const members = mesh.boundaries.map(({ cells, sides }) =>
    cells.map((cell, i) => {
      const key = 6 * cell + sides[i];
      if (index.get(key) < 0) index.set(key, facets.push(key) - 1);
      return index.get(key);
    }),
  );
  const groups = numbered(mesh.boundaries);
  const { familyOf, families } = sortIntoFamilies(facets.length, groups, members);
  const pickers = referenceCells.map((cell) =>
    cell.facets.map((corners) => facetTypeOf(cell, corners, mesh.curved !== undefined)),
  );
  // Facets from different sides share a block, whose type takes their nodes as they come.
  const plainTypes = elementTypes.map(({ code, shape, nodeCount }) =>
    cellType(code, shape, nodeCount),
  );
  const list = new BlockList();
  const [nodes, picked] = [new Int32Array(27), new Int32Array(9)];
  facets.forEach((key, facet) => {
    const cell = Math.floor(key / 6);
    const { code, order } = pickers[mesh.cellShapes[cell]][key % 6];
    nodesOf(layout, cell, nodes);
    for (let k = 0; k < order.length; k++) picked[k] = nodes[order[k]];
    list.blockFor(plainTypes[code - 1], familyOf[facet]).add(cell, picked);
  });
  return { dimension: mesh.dimension - 1, groups, families, blocks: list.blocks };
}
