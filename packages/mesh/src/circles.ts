import type { Circle, FacetList, Mesh } from './mesh.js';
import { straightNodes } from './second-order.js';
import { sideVertices } from './topology/vertices.js';

const edgeKey = (mesh: Mesh, a: number, b: number): number =>
  Math.min(a, b) * mesh.vertexCount + Math.max(a, b);

/** The parts of the boundaries that lie on a circle. */
export function roundParts({ boundaries }: Mesh): (FacetList & { readonly circle: Circle })[] {
  return boundaries.flatMap(
    ({ arcs, circle, cells, sides }) => arcs ?? (circle ? { circle, cells, sides } : []),
  );
}

/** The circle of each round edge, and a mark on the vertices of those edges. */
function roundEdges(mesh: Mesh): { circles: Map<number, Circle>; isOnCircle: Uint8Array } {
  const circles = new Map<number, Circle>();
  const isOnCircle = new Uint8Array(mesh.vertexCount);
  for (const { circle, cells, sides } of roundParts(mesh)) {
    cells.forEach((cell, i) => {
      const [a, b] = sideVertices(mesh, cell, sides[i]);
      circles.set(edgeKey(mesh, a, b), circle);
      isOnCircle[a] = isOnCircle[b] = 1;
    });
  }
  return { circles, isOnCircle };
}

/** Moves the node of an edge to the middle of its arc, and the centre of a quad half as far. */
function bendEdge(nodes: Float64Array, cornerCount: number, edge: number, circle: Circle): void {
  const { center, radius } = circle;
  const next = (edge + 1) % cornerCount;
  const outward = center.map((c, k) => nodes[2 * edge + k] - c + (nodes[2 * next + k] - c));
  const scale = radius / Math.hypot(...outward);
  for (let k = 0; k < 2; k++) {
    const at = 2 * (cornerCount + edge) + k;
    const target = center[k] + scale * outward[k];
    if (cornerCount === 4) nodes[16 + k] += (target - nodes[at]) / 2;
    nodes[at] = target;
  }
}

/** The mesh with its cells curved to follow the boundaries that have a `circle`. */
export function followCircles(mesh: Mesh): Mesh {
  if (mesh.dimension !== 2 || !mesh.boundaries.some(({ circle, arcs }) => circle ?? arcs))
    return mesh;
  const { cellStart, cellVertices, curved } = mesh;
  const { circles, isOnCircle } = roundEdges(mesh);
  const start = new Int32Array(mesh.cellCount + 1);
  const points: number[] = [];
  const nodes = new Float64Array(18);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    let count = curved ? curved.start[cell + 1] - curved.start[cell] : 0;
    for (let i = 0; i < 2 * count; i++) nodes[i] = curved!.points[2 * curved!.start[cell] + i];
    const cornerCount = cellStart[cell + 1] - cellStart[cell];
    for (let edge = 0; edge < cornerCount; edge++) {
      const a = cellVertices[cellStart[cell] + edge];
      const b = cellVertices[cellStart[cell] + ((edge + 1) % cornerCount)];
      const circle = isOnCircle[a] && isOnCircle[b] && circles.get(edgeKey(mesh, a, b));
      if (!circle) continue;
      count ||= straightNodes(mesh, cell, nodes);
      bendEdge(nodes, cornerCount, edge, circle);
    }
    for (let i = 0; i < 2 * count; i++) points.push(nodes[i]);
    start[cell + 1] = start[cell] + count;
  }
  return { ...mesh, curved: { start, points: Float64Array.from(points) } };
}
