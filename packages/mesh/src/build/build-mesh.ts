import { checkKeys } from '@fem/core';
import { gather } from '@fem/core/parts';
import type { Mesh, MeshData } from '../mesh.js';
import { joinHangingNodes } from '../polytopes/hanging-nodes.js';
import { Shape } from '../reference-cell.js';
import { knownOuterFacets, unmatchedSides } from '../topology/outer-facets.js';
import { distinctCells, numberVertices } from './cells.js';
import { vertexCoordinates } from './coordinates.js';
import { curvedCells } from './curved.js';
import { boundaryOf, inputGroups, regionOf } from './groups.js';
import {
  blockOf,
  checkBlockKeys,
  checkedBlocks,
  invalidMesh,
  labelIn,
  type CellInput,
  type MeshInput,
} from './input.js';
import { alongCurve, LEAST_CELLS_TO_REORDER } from './locality.js';
import { buildPolytopes, isPolytopeBlock } from './polytope-input.js';
import { splitIntoTetrahedra } from './split.js';
import { checkedOrientations, checkedSides, orientPieces } from './validate.js';

/** A checked mesh, and the input's data on its vertices and cells. */
export interface BuiltMesh {
  readonly mesh: Mesh;
  readonly data: MeshData[];
}

/**
 * Makes a checked mesh from raw arrays, which it neither changes nor keeps.
 *
 * The cells of the highest dimension are the mesh, and their groups its regions; the groups one
 * dimension lower are its boundaries. Unused points and constant coordinates are dropped, and
 * repeated cells merged. A 3D mesh with wedges, pyramids or mixed shapes is cut into straight
 * tetrahedra. Polygons, polyhedra and cells with hanging nodes are cut into simplices, and become
 * the mesh's `polytopes`. Cells that do not form a mesh get an `invalid-mesh` error that names one.
 */
export function buildMesh(input: MeshInput): BuiltMesh {
  checkKeys(
    input,
    ['points', 'pointDimension', 'blocks', 'groupNames', 'data', 'pointLabels', 'reorder'],
    'the input of buildMesh',
  );
  checkBlockKeys(input.blocks);
  if (input.blocks.some(isPolytopeBlock)) {
    return joinHangingNodes(buildPolytopes(input, buildCells));
  }
  return joinHangingNodes(buildCells(input as CellInput));
}

function buildCells(input: CellInput): BuiltMesh {
  const allBlocks = checkedBlocks(input);
  const dimension = allBlocks.reduce((most, block) => Math.max(most, block.dimension), 0);
  if (dimension === 0) {
    throw invalidMesh(
      'The mesh has no cells. Generate them before saving it (in Gmsh, with -2 or -3).',
    );
  }
  const blocks = allBlocks.filter((block) => block.dimension === dimension);
  const distinct = distinctCells(blocks);
  const reorders = input.reorder === true && distinct.cellShapes.length >= LEAST_CELLS_TO_REORDER;
  const whole = reorders ? alongCurve(distinct, input) : distinct;
  const pointCount = input.points.length / input.pointDimension;
  const { vertexOfPoint, pointOfVertex } = numberVertices(whole.cellVertices, pointCount, reorders);
  const mustSplit =
    dimension === 3 &&
    blocks.some(({ code }) => code > Shape.hexahedron || code !== blocks[0].code);
  const pieces = mustSplit ? splitIntoTetrahedra(whole) : undefined;
  const { cellShapes, cellStart, cellVertices, sources } = pieces ?? whole;
  const bare: Mesh = {
    dimension: dimension as Mesh['dimension'],
    vertexCount: pointOfVertex.length,
    cellCount: cellShapes.length,
    coordinates: vertexCoordinates(input, blocks, pointOfVertex),
    cellShapes,
    cellStart,
    cellVertices,
    regions: [],
    boundaries: [],
  };

  const name = (cell: number): string => {
    const block = blockOf(blocks, sources[cell]);
    return labelIn(block, sources[cell] - block.first);
  };
  const signs = checkedOrientations(bare, name);
  if (pieces) orientPieces(bare, signs, pieces.pieceStart, name);
  const matched = checkedSides(bare, signs, name);

  const groups = (rank: number) => inputGroups(allBlocks, input.groupNames ?? [], rank);
  const curved = pieces ? undefined : curvedCells(bare, input, blocks, sources);
  const mesh: Mesh = {
    ...bare,
    regions: groups(dimension).map((group) =>
      regionOf(group, whole.cellOfSource, pieces?.pieceStart),
    ),
    boundaries: groups(dimension - 1).map((group) =>
      boundaryOf(group, bare, matched, vertexOfPoint),
    ),
    ...(curved && { curved }),
  };
  knownOuterFacets.set(mesh, unmatchedSides(matched));
  const data = (input.data ?? []).map((item) => ({
    ...item,
    values: gather(
      item.values,
      item.components,
      item.location === 'point' ? pointOfVertex : sources,
    ),
  }));
  return { mesh, data };
}
