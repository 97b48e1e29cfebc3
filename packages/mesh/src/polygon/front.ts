// Ruppert (1995), "A Delaunay refinement algorithm for quality 2-dimensional mesh generation", with
// the points of Rebay (1993), "Efficient unstructured mesh generation by means of Delaunay
// triangulation and Bowyer-Watson algorithm": each makes an ideal triangle on the edge of a good one.
import { withRoom } from '@fem/core/parts';
import type { Border } from './border.js';
import { MaxHeap } from './heap.js';
import { checkPolygonCells, type SizeFunction } from './size.js';
import { nextEdge, previousEdge, triangleOf, type Triangulation } from './triangulation.js';

/** The largest circumradius, over the size. An equilateral triangle has 0.58. */
const LARGEST_RADIUS = 0.73;
/** The largest circumradius over the shortest edge, for a smallest angle of 28°. */
const LARGEST_RATIO = 1 / (2 * Math.sin((28 * Math.PI) / 180));
/** The greatest height of a new triangle over its base. It sets how fast cells grow from small features. */
const TALLEST = 1.15;

class Front {
  private readonly mesh: Triangulation;
  private readonly queue = new MaxHeap();
  /** For each triangle 0 if it is good, else its circumradius. */
  private badness = new Float64Array(0);

  constructor(
    private readonly border: Border,
    private readonly size: SizeFunction,
  ) {
    this.mesh = border.mesh;
  }

  advance(): void {
    const { mesh, queue } = this;
    const triangles = mesh.triangles();
    this.review(triangles, triangles.length);
    while (queue.size > 0) {
      const key = queue.topKey;
      const triangle = queue.pop();
      if (this.badness[triangle] !== key) continue;
      const base = this.frontEdge(triangle);
      if (base < 0) continue;
      this.buildOn(base);
      this.review(mesh.cavity, mesh.cavitySize);
      // It has survived if a boundary edge was split instead.
      if (this.badness[triangle] === key) queue.push(triangle, key);
      checkPolygonCells(mesh.triangleCount);
    }
  }

  private sizeIn(triangle: number): number {
    const { mesh } = this;
    const a = 3 * triangle;
    return this.size(
      (mesh.x(a) + mesh.x(a + 1) + mesh.x(a + 2)) / 3,
      (mesh.y(a) + mesh.y(a + 1) + mesh.y(a + 2)) / 3,
    );
  }

  private judge(triangle: number): number {
    const { mesh } = this;
    const first = 3 * triangle;
    let shortest = first;
    let product = 1;
    for (let edge = first; edge < first + 3; edge++) {
      product *= mesh.squaredLength(edge);
      if (mesh.squaredLength(edge) < mesh.squaredLength(shortest)) shortest = edge;
    }
    const radius =
      Math.sqrt(product) / (2 * mesh.leftOf(first, mesh.x(first + 2), mesh.y(first + 2)));
    const isThin =
      radius > LARGEST_RATIO * Math.sqrt(mesh.squaredLength(shortest)) &&
      !this.border.spansCorner(mesh.origins[shortest], mesh.origins[nextEdge(shortest)]);
    return isThin || radius > LARGEST_RADIUS * this.sizeIn(triangle) ? radius : 0;
  }

  /** The shortest edge of a triangle that is on the boundary or beside a good triangle, or -1. */
  private frontEdge(triangle: number): number {
    const { mesh } = this;
    let best = -1;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const twin = mesh.twins[edge];
      if (twin >= 0 && this.badness[triangleOf(twin)] !== 0) continue;
      if (best < 0 || mesh.squaredLength(edge) < mesh.squaredLength(best)) best = edge;
    }
    return best;
  }

  /** Judges new triangles, and queues the bad ones that this brings to the front. */
  private review(triangles: Int32Array, count: number): void {
    const badness = (this.badness = withRoom(this.badness, this.mesh.triangleCount));
    for (let i = 0; i < count; i++) badness[triangles[i]] = this.judge(triangles[i]);
    for (let i = 0; i < count; i++) {
      const triangle = triangles[i];
      if (badness[triangle] !== 0) {
        if (this.frontEdge(triangle) >= 0) this.queue.push(triangle, badness[triangle]);
        continue;
      }
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (this.mesh.twins[edge] < 0) continue;
        const neighbour = triangleOf(this.mesh.twins[edge]);
        if (badness[neighbour] !== 0) this.queue.push(neighbour, badness[neighbour]);
      }
    }
  }

  /** Inserts a point on the bisector of an edge, no further than the circumcentre of its triangle. */
  private buildOn(base: number): void {
    const { mesh } = this;
    const [ax, ay] = [mesh.x(base), mesh.y(base)];
    const [bx, by] = [mesh.x(nextEdge(base)), mesh.y(nextEdge(base))];
    const [cx, cy] = [mesh.x(previousEdge(base)), mesh.y(previousEdge(base))];
    const [mx, my] = [(ax + bx) / 2, (ay + by) / 2];
    // Heights are in units of the base.
    const toCentre =
      ((ax - cx) * (bx - cx) + (ay - cy) * (by - cy)) / (2 * mesh.leftOf(base, cx, cy));
    const side = this.size(mx, my) / Math.sqrt(mesh.squaredLength(base));
    const ideal = Math.sqrt(Math.max(side * side - 0.25, 0.3));
    const height = Math.min(toCentre, ideal, TALLEST);
    this.insert(triangleOf(base), mx - height * (by - ay), my + height * (bx - ax));
  }

  /** Inserts a point in the circumcircle of a triangle, or splits a boundary edge that is in its way. */
  private insert(triangle: number, x: number, y: number): void {
    const { mesh } = this;
    const holder = mesh.walk(triangle, x, y);
    if (mesh.obstacle >= 0) return this.split(mesh.obstacle);
    mesh.dig(holder, x, y);
    for (let i = 0; i < mesh.cavitySize + 2; i++) {
      const edge = mesh.rim[i];
      if (mesh.twins[edge] < 0 && mesh.encroaches(edge, x, y)) return this.split(edge);
    }
    this.fill(mesh.addVertex(x, y), -1);
  }

  private split(edge: number): void {
    const { mesh, border } = this;
    const isArc = border.vertices.get(mesh.origins[edge])!.curve.circle !== undefined;
    const vertex = border.addVertexAfter(mesh.origins[edge]);
    const [x, y] = border.point(vertex);
    mesh.dig(isArc ? mesh.walk(triangleOf(edge), x, y) : triangleOf(edge), x, y);
    this.fill(vertex, edge);
  }

  /** Fills the cavity, after making sure that rounding has not put the vertex outside it. */
  private fill(vertex: number, gap: number): void {
    const { mesh } = this;
    const x = mesh.points[2 * vertex];
    const y = mesh.points[2 * vertex + 1];
    let hasGap = false;
    for (let i = 0; i < mesh.cavitySize + 2; i++) {
      if (mesh.rim[i] === gap) hasGap = true;
      else if (!(mesh.leftOf(mesh.rim[i], x, y) > 0)) throw this.border.tooNarrow(x, y);
    }
    if (gap >= 0 && !hasGap) throw this.border.tooNarrow(x, y);
    mesh.fill(vertex, gap);
  }
}

/** Adds vertices until no triangle is too large, or thinner than a corner forces it to be. */
export function refineToQuality(border: Border, size: SizeFunction): void {
  new Front(border, size).advance();
}
