import { checkWhole, FemError } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import { partStart, spatialOrder } from '../locate/cell-order.js';
import type { Mesh, MeshData } from '../mesh.js';
import { refineMesh } from '../refine/uniform.js';
import { outerFacets } from '../topology/outer-facets.js';
import { GHOST_LAYERS, type MeshPart } from './part.js';
import { submesh, markVertices, type Submesh } from './submesh.js';

/** Which part owns each cell of a mesh. */
export type Partition = Pick<MeshPart, 'count' | 'owners' | 'places'>;

/** Cuts a mesh into compact parts of equal size, by halving it again and again across its longest axis. */
export function partitionMesh(mesh: Mesh, count: number): Partition {
  const { cellCount } = mesh;
  checkWhole(count, 'The number of parts', 1);
  if (count > cellCount) {
    throw invalidInput(
      `The mesh has too few cells, ${cellCount}, for ${count} parts. Use fewer ranks, or a finer mesh.`,
    );
  }
  if (mesh.polytopes)
    throw new FemError('unsupported', 'A mesh of polygons or polyhedra cannot be cut into parts.');
  const order = spatialOrder(mesh, count);
  const owners = new Int32Array(cellCount);
  for (let part = 0, k = 0; part < count; part++)
    for (const end = partStart(cellCount, count, part + 1); k < end; k++) owners[order[k]] = part;
  const taken = new Int32Array(count);
  return { count, owners, places: owners.map((owner) => taken[owner]++) };
}

/** Marks the cells of `span` parts, from `index` on. */
function markOwned(owners: Int32Array, index: number, span = 1): Uint8Array {
  const marks = new Uint8Array(owners.length);
  for (let cell = 0; cell < marks.length; cell++)
    marks[cell] = +(owners[cell] >= index && owners[cell] < index + span);
  return marks;
}

/** Also marks each cell that shares a vertex with a marked one. */
function addLayer(mesh: Mesh, isKept: Uint8Array): void {
  const { cellStart, cellVertices } = mesh;
  const isTouched = markVertices(mesh, isKept);
  for (let cell = 0; cell < isKept.length; cell++) {
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++)
      isKept[cell] |= isTouched[cellVertices[k]];
  }
}

function cutOut(
  whole: Mesh,
  { count, owners, places }: Partition,
  index: number,
  span: number,
): Submesh {
  if (owners.length !== whole.cellCount) {
    throw invalidInput(
      `The partition is of ${owners.length} cells, but the mesh has ${whole.cellCount}.`,
    );
  }
  const isKept = markOwned(owners, index, span);
  for (let layer = 0; layer < GHOST_LAYERS; layer++) addLayer(whole, isKept);
  const kept = submesh(whole, isKept);
  const part: MeshPart = {
    index,
    count,
    owners: kept.cells.map((cell) => owners[cell]),
    places: kept.cells.map((cell) => places[cell]),
    outer: kept.facets(outerFacets(whole)),
  };
  return { ...kept, mesh: { ...kept.mesh, part } };
}

/** One part of a mesh, with its ghost cells. */
export function meshPart(whole: Mesh, partition: Partition, index: number): Submesh {
  checkWhole(index, 'The index of a part', 0, partition.count - 1);
  return cutOut(whole, partition, index, 1);
}

/** Each part in turn, with its share of `data`. Parts are cut from halves, so many cost little more than few. */
export function meshParts(
  whole: Mesh,
  partition: Partition,
  data: readonly MeshData[] = [],
): Generator<{ mesh: Mesh; data: MeshData[] }> {
  function* within(
    from: Mesh,
    cut: Partition,
    fields: readonly MeshData[],
    index: number,
    span: number,
  ): ReturnType<typeof meshParts> {
    const { mesh, data: cutDown } = cutOut(from, cut, index, span);
    const kept = fields.map(cutDown);
    if (span === 1) return yield { mesh, data: kept };
    const half = Math.floor(span / 2);
    yield* within(mesh, mesh.part!, kept, index, half);
    yield* within(mesh, mesh.part!, kept, index + half, span - half);
  }
  return within(whole, partition, data, 0, partition.count);
}

/** A part without its ghost cells. The results of all parts cover the whole mesh once. */
export function withoutGhosts(mesh: Mesh): Submesh {
  const { part, cellCount } = mesh;
  return submesh(
    mesh,
    part ? markOwned(part.owners, part.index) : new Uint8Array(cellCount).fill(1),
  );
}

/** The same part of the refined mesh, as `refineMesh` would make that. */
export function refinePart(mesh: Mesh, times: number): Mesh {
  checkWhole(times, 'The number of refinements', 0);
  if (!mesh.part) throw invalidInput('This mesh is no part of another. Use refineMesh.');
  for (let level = 0; level < times; level++) {
    const { index, count, owners, places } = mesh.part!;
    const fine = refineMesh(mesh);
    const children = 2 ** mesh.dimension;
    const ofChildren = (value: (parent: number, child: number) => number): Int32Array =>
      new Int32Array(fine.cellCount).map((_, c) => value(Math.floor(c / children), c % children));
    const partition = {
      count,
      owners: ofChildren((parent) => owners[parent]),
      places: ofChildren((parent, child) => children * places[parent] + child),
    };
    mesh = meshPart(fine, partition, index).mesh;
  }
  return mesh;
}
