import { withRoom } from '@fem/core/parts';
import { incircle, orient2d } from 'robust-predicates';

/** Half-edge 3t + i of triangle t runs from its vertex i to the next, anticlockwise. */
export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const previousEdge = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);
export const triangleOf = (edge: number): number => (edge / 3) | 0;

/**
 * A Delaunay triangulation that grows by Bowyer and Watson's insertion, with exact predicates.
 * Its only constraints are its boundary edges, so it needs no flags for them.
 */
export class Triangulation {
  vertexCount = 0;
  triangleCount = 0;
  /** x and y of each vertex. */
  points = new Float64Array(64);
  /** A half-edge that leaves each vertex. */
  edgeFrom = new Int32Array(32);
  /** The vertex that each half-edge leaves; -1 in a removed triangle. */
  origins = new Int32Array(96);
  /** The opposite half-edge, or -1 on the boundary. */
  twins = new Int32Array(96);
  /** The triangles that the last `dig` took out or, after `fill`, those that it made. */
  cavity = new Int32Array(32);
  cavitySize = 0;
  /** The half-edges around the cavity, anticlockwise. There are `cavitySize + 2`. */
  rim = new Int32Array(32);
  /** After `walk`, the boundary edge that was in the way, or -1. */
  obstacle = -1;
  private scratch = new Int32Array(96);

  /** Starts as one triangle, well clear of the unit square. */
  constructor() {
    this.addVertex(-4, -2);
    this.addVertex(5, -2);
    this.addVertex(0.5, 5);
    this.origins.set([0, 1, 2]);
    this.twins.fill(-1);
    this.triangleCount = 1;
  }

  /** Adds a vertex that no triangle has yet. */
  addVertex(x: number, y: number): number {
    const vertex = this.vertexCount++;
    this.points = withRoom(this.points, 2 * vertex + 2);
    this.edgeFrom = withRoom(this.edgeFrom, vertex + 1);
    this.points[2 * vertex] = x;
    this.points[2 * vertex + 1] = y;
    return vertex;
  }

  x(edge: number): number {
    return this.points[2 * this.origins[edge]];
  }

  y(edge: number): number {
    return this.points[2 * this.origins[edge] + 1];
  }

  squaredLength(edge: number): number {
    const next = nextEdge(edge);
    return (this.x(next) - this.x(edge)) ** 2 + (this.y(next) - this.y(edge)) ** 2;
  }

  /** Twice the area of the triangle of a half-edge and a point: positive if that is on its left. */
  leftOf(edge: number, x: number, y: number): number {
    const next = nextEdge(edge);
    // The library's y axis points down.
    return -orient2d(this.x(edge), this.y(edge), this.x(next), this.y(next), x, y);
  }

  /** Whether a point lies in the circle that has a half-edge as its diameter. */
  encroaches(edge: number, x: number, y: number): boolean {
    const next = nextEdge(edge);
    return (this.x(edge) - x) * (this.x(next) - x) + (this.y(edge) - y) * (this.y(next) - y) < 0;
  }

  isInCircumcircle(triangle: number, x: number, y: number): boolean {
    const a = 3 * triangle;
    return (
      incircle(
        this.x(a),
        this.y(a),
        this.x(a + 1),
        this.y(a + 1),
        this.x(a + 2),
        this.y(a + 2),
        x,
        y,
      ) > 0
    );
  }

  /** Walks from a triangle to the one that holds a point, or up to an `obstacle`. */
  walk(triangle: number, x: number, y: number): number {
    this.obstacle = -1;
    for (let edge = 3 * triangle, left = 3; left > 0; edge = nextEdge(edge), left--) {
      if (this.leftOf(edge, x, y) >= 0) continue;
      if (this.twins[edge] < 0) {
        this.obstacle = edge;
        break;
      }
      edge = this.twins[edge];
      triangle = triangleOf(edge);
      left = 3;
    }
    return triangle;
  }

  /** Finds the `cavity` and `rim` of a point in a triangle, and changes nothing else. */
  dig(triangle: number, x: number, y: number): void {
    this.cavity[0] = triangle;
    this.cavitySize = 1;
    for (let i = 0; i < 3; i++) this.scratch[i] = 3 * triangle + 2 - i;
    for (let top = 3, count = 0; top > 0;) {
      const edge = this.scratch[--top];
      const twin = this.twins[edge];
      if (twin < 0 || !this.isInCircumcircle(triangleOf(twin), x, y)) {
        this.rim[count++] = edge;
        continue;
      }
      this.cavity = withRoom(this.cavity, this.cavitySize + 3);
      this.rim = withRoom(this.rim, this.cavitySize + 3);
      this.scratch = withRoom(this.scratch, 3 * this.cavitySize + 9);
      this.cavity[this.cavitySize++] = triangleOf(twin);
      this.scratch[top++] = previousEdge(twin);
      this.scratch[top++] = nextEdge(twin);
    }
  }

  /** Joins a vertex to the rim. If it splits a boundary edge, that `gap` gets no triangle. */
  fill(vertex: number, gap = -1): void {
    const { cavity, rim, scratch } = this;
    const rimSize = this.cavitySize + 2;
    const count = gap < 0 ? rimSize : rimSize - 1;
    const first = gap < 0 ? 0 : rim.indexOf(gap) + 1;
    for (let i = 0; i < count; i++) {
      const edge = rim[(first + i) % rimSize];
      scratch[3 * i] = this.origins[edge];
      scratch[3 * i + 1] = this.origins[nextEdge(edge)];
      scratch[3 * i + 2] = this.twins[edge];
    }
    while (this.cavitySize < count) cavity[this.cavitySize++] = this.triangleCount++;
    const origins = (this.origins = withRoom(this.origins, 3 * this.triangleCount));
    const twins = (this.twins = withRoom(this.twins, 3 * this.triangleCount));
    for (let i = 0; i < count; i++) {
      const edge = 3 * cavity[i];
      origins[edge] = scratch[3 * i];
      origins[edge + 1] = scratch[3 * i + 1];
      origins[edge + 2] = vertex;
      twins[edge] = scratch[3 * i + 2];
      if (twins[edge] >= 0) twins[twins[edge]] = edge;
      twins[edge + 1] = gap >= 0 && i === count - 1 ? -1 : 3 * cavity[(i + 1) % count] + 2;
      twins[edge + 2] = gap >= 0 && i === 0 ? -1 : 3 * cavity[(i + count - 1) % count] + 1;
      for (let k = edge; k < edge + 3; k++) this.edgeFrom[origins[k]] = k;
    }
  }

  /** Inserts a vertex, searching from one that is `near` it. For a convex triangulation only. */
  insert(vertex: number, near: number): void {
    const x = this.points[2 * vertex];
    const y = this.points[2 * vertex + 1];
    this.dig(this.walk(triangleOf(this.edgeFrom[near]), x, y), x, y);
    this.fill(vertex);
  }

  /** Removes all but what these half-edges enclose on their left, and makes them the boundary. */
  keepInside(boundary: readonly number[]): void {
    const { origins, twins } = this;
    const isKept = new Uint8Array(this.triangleCount);
    for (const edge of boundary) twins[edge] = -1;
    for (const stack = [triangleOf(boundary[0])]; stack.length > 0;) {
      const triangle = stack.pop()!;
      if (isKept[triangle]) continue;
      isKept[triangle] = 1;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (twins[edge] >= 0) stack.push(triangleOf(twins[edge]));
        this.edgeFrom[origins[edge]] = edge;
      }
    }
    isKept.forEach((kept, triangle) => kept || origins.fill(-1, 3 * triangle, 3 * triangle + 3));
  }

  /** The triangles that have not been removed. */
  triangles(): Int32Array {
    return new Int32Array(this.triangleCount)
      .map((_, t) => t)
      .filter((t) => this.origins[3 * t] >= 0);
  }
}
