import { append, shown, sortedSet } from '@fem/core/parts';
import type { Boundary, Group, Mesh, Region } from '../mesh.js';
import { Shape } from '../reference-cell.js';
import { sideKey, sortedVertices, type MatchedSides } from '../topology/match.js';
import { facetList } from '../topology/sides.js';
import { invalidMesh, labelIn, type Block, type GroupName } from './input.js';
import { fanTriangle } from './split.js';

/** A group with the blocks that make it up. */
export interface InputGroup {
  readonly group: Group;
  readonly blocks: readonly Block[];
}

/** The groups of one dimension that have cells, by increasing number. Those of one name merge. */
export function inputGroups(
  blocks: readonly Block[],
  groupNames: readonly GroupName[],
  dimension: number,
): InputGroup[] {
  const blocksOf = new Map<number, Block[]>();
  for (const block of blocks) {
    if (block.dimension === dimension) block.groups?.forEach((n) => append(blocksOf, n, block));
  }
  const named = groupNames.filter((entry) => entry.dimension === dimension && entry.name !== '');
  const names = new Map(named.map(({ number, name }) => [number, name.normalize()]));
  const taken = new Set(names.values());
  const numbersOf = new Map<string, number[]>();
  for (const number of [...blocksOf.keys()].sort((a, b) => a - b)) {
    const standIn = taken.has(`${number}`) ? `${number} (unnamed)` : `${number}`;
    append(numbersOf, names.get(number) ?? standIn, number);
  }
  return [...numbersOf].map(([name, numbers]) => ({
    group: { name, number: numbers[0], ...(numbers.length > 1 && { mergedNumbers: numbers }) },
    blocks: numbers.flatMap((number) => blocksOf.get(number)!),
  }));
}

/** The region of a group. `pieceStart` is given if the cells were cut into tetrahedra. */
export function regionOf(
  { group, blocks }: InputGroup,
  cellOfSource: Int32Array,
  pieceStart?: Int32Array,
): Region {
  const cells: number[] = [];
  for (const { first, count } of blocks) {
    for (let source = first; source < first + count; source++) {
      const cell = cellOfSource[source];
      if (!pieceStart) cells.push(cell);
      else for (let i = pieceStart[cell]; i < pieceStart[cell + 1]; i++) cells.push(i);
    }
  }
  return { ...group, cells: sortedSet(cells) };
}

const FIRST_CORNERS = [[], [0], [0, 1], [0, 1, 2], [0, 1, 2, 3]];
const corners = new Int32Array(4);
const triangle = new Int32Array(3);
const wanted = new Int32Array(4);
const key = new Int32Array(4);

/** The first packed side that has the first `count` of these vertices, or -1. */
function findSide(
  mesh: Mesh,
  { start, sides }: MatchedSides,
  vertices: Int32Array,
  count: number,
): number {
  sortedVertices(vertices, 0, FIRST_CORNERS[count], wanted);
  if (wanted[0] < 0) return -1;
  for (let entry = start[wanted[0]]; entry < start[wanted[0] + 1]; entry++) {
    sideKey(mesh, sides[entry], key);
    if (key[1] === wanted[1] && key[2] === wanted[2] && key[3] === wanted[3]) return sides[entry];
  }
  return -1;
}

/** The boundary of a group. In a mesh of tetrahedra a quad stands for the two halves of a cut face. */
export function boundaryOf(
  { group, blocks }: InputGroup,
  mesh: Mesh,
  matched: MatchedSides,
  vertexOfPoint: Int32Array,
): Boundary {
  const sides: number[] = [];
  for (const block of blocks) {
    const { nodes, nodesPerCell, cornerCount } = block;
    const isCut = cornerCount === 4 && mesh.cellShapes[0] === Shape.tetrahedron;
    for (let i = 0; i < block.count; i++) {
      for (let k = 0; k < cornerCount; k++) corners[k] = vertexOfPoint[nodes[i * nodesPerCell + k]];
      for (let half = 0; half < (isCut ? 2 : 1); half++) {
        if (isCut) fanTriangle(corners, 0, FIRST_CORNERS[4], half, triangle, 0);
        const side = findSide(mesh, matched, isCut ? triangle : corners, isCut ? 3 : cornerCount);
        if (side < 0) throw strayFacet(labelIn(block, i), group);
        sides.push(side);
      }
    }
  }
  return { ...group, ...facetList(sides) };
}

function strayFacet(label: string, group: Group): Error {
  return invalidMesh(
    `Element ${label} of the group ${shown(group.name)} is not a side of any cell. Take it out of ` +
      'the group, or make it part of the mesh (in Gmsh, embed it, and put the cells beside it in a ' +
      'physical group too).',
  );
}
