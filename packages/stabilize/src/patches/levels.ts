import type { Patches } from '@fem/assembly';
import { patchesOf, perSpace } from '@fem/assembly/parts';
import { FemError } from '@fem/core';
import { multiples } from '@fem/core/parts';
import { MAX_CELLS, referenceCells, refineMesh } from '@fem/mesh';
import type { CurvedCells, FacetList, Mesh, ReferenceCell } from '@fem/mesh';
import { CellMap, lagrangeSpace, type Space } from '@fem/spaces';

const meanOf = (points: readonly (readonly number[])[]): number[] =>
  points[0].map((_, m) => points.reduce((sum, point) => sum + point[m], 0) / points.length);

/** The images in each cell, one cell after another, of some reference points. */
function mapPoints(mesh: Mesh, shape: ReferenceCell, points: number[][]): Float64Array {
  const d = mesh.dimension;
  const map = new CellMap(mesh, shape, Float64Array.from(points.flat()), true);
  const axes = [map.x, map.y, map.z];
  const images = new Float64Array(mesh.cellCount * points.length * d);
  for (let cell = 0, at = 0; cell < mesh.cellCount; cell++) {
    map.moveTo(cell);
    map.mapPoints();
    for (let q = 0; q < points.length; q++) for (let m = 0; m < d; m++) images[at++] = axes[m][q];
  }
  return images;
}

function curvedChildren(mesh: Mesh, shape: ReferenceCell): CurvedCells {
  const { vertices, secondOrderNodes } = shape;
  const nodes = vertices.flatMap((_, child) => {
    const corners = vertices.with(child, meanOf(vertices));
    return secondOrderNodes.map((node) => meanOf(node.map((v) => corners[v])));
  });
  const start = new Int32Array(mesh.cellCount * vertices.length + 1);
  return {
    start: start.map((_, c) => c * secondOrderNodes.length),
    points: mapPoints(mesh, shape, nodes),
  };
}

/** Cuts each simplex at its barycentre, which replaces vertex i in child i. That child keeps side i. */
function splitAtBarycentres(mesh: Mesh, shape: ReferenceCell): Mesh {
  const n = shape.vertices.length;
  const cellCount = n * mesh.cellCount;
  if (cellCount > MAX_CELLS) {
    throw new FemError(
      'limit-exceeded',
      `Two-level patches would cut the mesh into more than ${MAX_CELLS} cells. Use a coarser one.`,
    );
  }
  const vertexCount = mesh.vertexCount + mesh.cellCount;
  const coordinates = new Float64Array(mesh.dimension * vertexCount);
  coordinates.set(mesh.coordinates);
  coordinates.set(mapPoints(mesh, shape, [meanOf(shape.vertices)]), mesh.coordinates.length);
  const cellVertices = new Int32Array(n * cellCount).map((_, k) => {
    const [parent, corner] = [Math.floor(k / (n * n)), k % n];
    const isCentre = corner === Math.floor(k / n) % n;
    return isCentre ? mesh.vertexCount + parent : mesh.cellVertices[n * parent + corner];
  });
  const onChildren = <List extends FacetList>(list: List): List => ({
    ...list,
    cells: list.cells.map((cell, f) => n * cell + list.sides[f]),
  });
  return {
    dimension: mesh.dimension,
    vertexCount,
    cellCount,
    coordinates,
    cellShapes: new Uint8Array(cellCount).fill(shape.code),
    cellStart: new Int32Array(cellCount + 1).map((_, c) => n * c),
    cellVertices,
    regions: mesh.regions.map((region) => ({
      ...region,
      cells: new Int32Array(n * region.cells.length).map(
        (_, k) => n * region.cells[Math.floor(k / n)] + (k % n),
      ),
    })),
    boundaries: mesh.boundaries.map((boundary) => ({
      ...onChildren(boundary),
      ...(boundary.arcs && { arcs: boundary.arcs.map(onChildren) }),
    })),
    ...(mesh.curved && { curved: curvedChildren(mesh, shape) }),
  };
}

/** The same elements on the mesh whose cells are cut at their centres. The mesh must have one shape. */
export const twoLevelSpace: (space: Space) => Space = perSpace(({ mesh, degree, periodic }) => {
  const shape = referenceCells[mesh.cellShapes[0]];
  // Degree 1 takes cells by their corners, so the barycentre must be that of the straight cell.
  const parents = degree === 1 ? { ...mesh, curved: undefined } : mesh;
  const fine = shape.isSimplex ? splitAtBarycentres(parents, shape) : refineMesh(mesh);
  return lagrangeSpace(fine, { degree, periodic });
});

/** On a `twoLevelSpace`: the children of each coarse cell, of which there is one for each corner. */
export const parentPatches: (space: Space) => Patches = perSpace((space) => {
  const { cellCount, cellShapes } = space.mesh;
  const { vertices, isSimplex } = referenceCells[cellShapes[0]];
  const n = vertices.length;
  const centres = vertices.map((corner, child) =>
    isSimplex ? child : vertices.findIndex((other) => other.every((x, m) => x !== corner[m])),
  );
  return patchesOf(space, {
    start: new Int32Array(cellCount / n + 1).map((_, p) => n * p),
    cells: multiples(cellCount),
    anchors: new Uint8Array(cellCount).map((_, c) => 1 << centres[c % n]),
  });
});

/** Each cell as a patch of its own. */
export const cellPatches: (space: Space) => Patches = perSpace((space) => {
  const { cellCount, cellStart } = space.mesh;
  const start = multiples(cellCount + 1);
  return patchesOf(space, {
    start,
    cells: start.subarray(0, cellCount),
    anchors: new Uint8Array(cellCount).map((_, c) => (1 << (cellStart[c + 1] - cellStart[c])) - 1),
  });
});
