import type { Border } from './border.js';
import { nextEdge, previousEdge, triangleOf, type Triangulation } from './triangulation.js';

const PASSES = 3;

/** The next half-edge that leaves the same interior vertex. */
const turn = (mesh: Triangulation, edge: number): number => mesh.twins[previousEdge(edge)];

/** The squared sine of the smallest angle around an interior vertex; 0 if a triangle is inverted. */
function quality(mesh: Triangulation, vertex: number): number {
  let worst = 1;
  let edge = mesh.edgeFrom[vertex];
  do {
    const a = mesh.squaredLength(edge);
    const b = mesh.squaredLength(nextEdge(edge));
    const c = mesh.squaredLength(previousEdge(edge));
    const area = Math.max(0, mesh.leftOf(nextEdge(edge), mesh.x(edge), mesh.y(edge)));
    worst = Math.min(worst, (area * area) / Math.max(a * b, b * c, c * a));
    edge = turn(mesh, edge);
  } while (edge !== mesh.edgeFrom[vertex]);
  return worst;
}

function isDelaunay(mesh: Triangulation, edge: number): boolean {
  const twin = mesh.twins[edge];
  const apex = previousEdge(edge);
  return twin < 0 || !mesh.isInCircumcircle(triangleOf(twin), mesh.x(apex), mesh.y(apex));
}

function isDelaunayAround(mesh: Triangulation, vertex: number): boolean {
  let edge = mesh.edgeFrom[vertex];
  do {
    if (!isDelaunay(mesh, edge) || !isDelaunay(mesh, nextEdge(edge))) return false;
    edge = turn(mesh, edge);
  } while (edge !== mesh.edgeFrom[vertex]);
  return true;
}

function relax(mesh: Triangulation, vertex: number): void {
  const { points } = mesh;
  const x = points[2 * vertex];
  const y = points[2 * vertex + 1];
  let dx = 0;
  let dy = 0;
  let count = 0;
  let edge = mesh.edgeFrom[vertex];
  do {
    dx += mesh.x(nextEdge(edge)) - x;
    dy += mesh.y(nextEdge(edge)) - y;
    count++;
    edge = turn(mesh, edge);
  } while (edge !== mesh.edgeFrom[vertex]);
  // Most vertices lie in a perfect lattice already.
  if (dx * dx + dy * dy < 1e-3 * mesh.squaredLength(edge)) return;

  const before = quality(mesh, vertex);
  for (let share = 1; share >= 0.5; share /= 2) {
    points[2 * vertex] = x + (share * dx) / count;
    points[2 * vertex + 1] = y + (share * dy) / count;
    if (quality(mesh, vertex) > before && isDelaunayAround(mesh, vertex)) return;
  }
  points[2 * vertex] = x;
  points[2 * vertex + 1] = y;
}

/**
 * Moves interior vertices towards the mean of their neighbours, where that widens the smallest angle
 * and keeps the mesh Delaunay, which schemes with a maximum principle rely on.
 */
export function smooth({ mesh, vertices }: Border): void {
  const isFree = new Uint8Array(mesh.vertexCount);
  for (const vertex of mesh.origins.subarray(0, 3 * mesh.triangleCount))
    if (vertex >= 0) isFree[vertex] = 1;
  for (const vertex of vertices.keys()) isFree[vertex] = 0;
  for (let pass = 0; pass < PASSES; pass++) {
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++)
      if (isFree[vertex]) relax(mesh, vertex);
  }
}
