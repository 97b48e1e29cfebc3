import { FemError } from '@fem/core';
import type { Mesh } from '../mesh.js';
import { cross, distance, type Point } from '../polygon/domain.js';
import { outerFacets } from '../topology/outer-facets.js';
import { packSide } from '../topology/sides.js';
import { sideVertices } from '../topology/vertices.js';

/** The border of a mesh as a polygon. */
export interface MeshOutline {
  /** Its corners, anticlockwise. A point at which the boundary's name changes is one too. */
  readonly outline: (readonly [number, number])[];
  /** For each side, the first boundary that holds it, if any does. */
  readonly names: (string | undefined)[];
}

/** Two facets lie in line if the sine between them is below this. Files may be in single precision. */
const IN_LINE = 1e-5;

/** The outline of a 2D mesh that is in one piece and has no holes. */
export function meshOutline(mesh: Mesh): MeshOutline {
  const { dimension, coordinates, cellStart, cellVertices } = mesh;
  const refusal = (fault: string): FemError =>
    new FemError('unsupported', `The domain must be one polygon, but the mesh ${fault}.`);
  if (dimension !== 2) throw refusal(`is ${dimension}D`);
  const pointOf = (vertex: number): Point => [coordinates[2 * vertex], coordinates[2 * vertex + 1]];
  const nameOf = new Map<number, string>();
  for (const { name, cells, sides } of mesh.boundaries.toReversed())
    cells.forEach((cell, f) => nameOf.set(packSide(cell, sides[f]), name));

  const { cells, sides } = outerFacets(mesh);
  const onward = new Map<number, { next: number; name?: string }>();
  cells.forEach((cell, f) => {
    const corner = (k: number): number => cellVertices[cellStart[cell] + k];
    const ends = sideVertices(mesh, cell, sides[f]);
    if (cross(pointOf(corner(0)), pointOf(corner(1)), pointOf(corner(2))) < 0) ends.reverse();
    onward.set(ends[0], { next: ends[1], name: nameOf.get(packSide(cell, sides[f])) });
  });
  const ring = new Set<number>();
  for (let [vertex] = onward.keys(); !ring.has(vertex); vertex = onward.get(vertex)!.next)
    ring.add(vertex);
  if (ring.size < cells.length) throw refusal('has holes or several parts');

  const corners = [...ring].filter((vertex, k, all) => {
    const { next, name } = onward.get(vertex)!;
    const [a, b, c] = [all.at(k - 1)!, vertex, next].map(pointOf);
    const bends = Math.abs(cross(a, b, c)) > IN_LINE * distance(a, b) * distance(b, c);
    return bends || name !== onward.get(all.at(k - 1)!)!.name;
  });
  return {
    outline: corners.map(pointOf),
    names: corners.map((vertex) => onward.get(vertex)!.name),
  };
}
