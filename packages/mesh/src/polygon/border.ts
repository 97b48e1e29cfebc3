import { FemError } from '@fem/core';
import { cross, distance, ontoCircle, placeText, type Curve, type Point } from './domain.js';
import type { UnitFrame } from './frame.js';
import { checkPolygonCells, divideCurve, type SizeFunction } from './size.js';
import { nextEdge, previousEdge, Triangulation } from './triangulation.js';

/** A vertex on the boundary, and the edge that leaves it with the domain on its left. */
interface BorderVertex {
  readonly curve: Curve;
  next: number;
  /** Whether it is an input corner whose sides are less than a right angle apart. */
  readonly isSharp: boolean;
}

/** Whether two sides in a row are less than a right angle apart, inside or outside. */
function isSharp({ from: a, to: b }: Curve, { to: c }: Curve): boolean {
  const dot = (a[0] - b[0]) * (c[0] - b[0]) + (a[1] - b[1]) * (c[1] - b[1]);
  return dot > 0.01 * Math.abs(cross(a, b, c));
}

/** A constrained Delaunay triangulation of a domain, and what its boundary vertices lie on. */
export class Border {
  readonly mesh: Triangulation;
  readonly vertices = new Map<number, BorderVertex>();

  /** Triangulates the boundary, cut into edges of the given size. */
  constructor(
    private readonly frame: UnitFrame,
    size: SizeFunction,
  ) {
    this.mesh = new Triangulation();
    const first = this.mesh.vertexCount;
    for (const loop of frame.loops) {
      const start = this.mesh.vertexCount;
      loop.forEach((curve, i) => {
        divideCurve(curve, size).forEach((point, n) => {
          const vertex = this.mesh.addVertex(...point);
          const sharp = n === 0 && isSharp(loop.at(i - 1)!, curve);
          this.vertices.set(vertex, { curve, next: vertex + 1, isSharp: sharp });
        });
      });
      this.vertices.get(this.mesh.vertexCount - 1)!.next = start;
    }
    // Coarse to fine: points inserted in a row along a side would each redo a long fan.
    const count = this.vertices.size;
    this.mesh.insert(first, 0);
    for (let stride = 2 ** Math.floor(Math.log2(count)); stride >= 1; stride /= 2) {
      for (let i = stride; i < count; i += 2 * stride)
        this.mesh.insert(first + i, first + i - stride);
    }
    this.mesh.keepInside(this.recoverEdges());
  }

  point(vertex: number): Point {
    return [this.mesh.points[2 * vertex], this.mesh.points[2 * vertex + 1]];
  }

  /** Splits boundary edges until the triangulation has them all, and returns their half-edges. */
  private recoverEdges(): number[] {
    for (;;) {
      const found = new Map<number, number>();
      const { origins, triangleCount } = this.mesh;
      for (let edge = 0; edge < 3 * triangleCount; edge++) {
        const vertex = this.vertices.get(origins[edge]);
        if (vertex?.next !== origins[nextEdge(edge)]) continue;
        if (!vertex.curve.circle || this.isClear(edge)) found.set(origins[edge], edge);
      }
      const missing = [...this.vertices.keys()].filter((vertex) => !found.has(vertex));
      if (missing.length === 0) return [...found.values()];
      for (const vertex of missing) this.mesh.insert(this.addVertexAfter(vertex), vertex);
    }
  }

  /** Whether no vertex encroaches on a chord, so that nothing lies between it and its arc. */
  private isClear(edge: number): boolean {
    const { mesh } = this;
    const apexes = [previousEdge(edge), previousEdge(mesh.twins[edge])];
    return !apexes.some((apex) => mesh.encroaches(edge, mesh.x(apex), mesh.y(apex)));
  }

  /**
   * Adds the vertex that splits the boundary edge from `from`. Next to a sharp corner it lies a power
   * of two from it, so that the two sides stop splitting each other: Ruppert's concentric shells.
   */
  addVertexAfter(from: number): number {
    const start = this.vertices.get(from)!;
    const { curve, next } = start;
    const [a, b] = [this.point(from), this.point(next)];
    const length = distance(a, b);
    if (length < this.frame.resolution / 16) throw this.tooNarrow(...a);
    let t = 0.5;
    if (start.isSharp !== this.vertices.get(next)!.isSharp) {
      const shell = 2 ** Math.round(Math.log2(length / 2)) / length;
      t = start.isSharp ? shell : 1 - shell;
    }
    const point: Point = [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
    start.next = this.mesh.addVertex(...(curve.circle ? ontoCircle(point, curve.circle) : point));
    this.vertices.set(start.next, { curve, next, isSharp: false });
    checkPolygonCells(this.vertices.size);
    return start.next;
  }

  /**
   * Whether two vertices face each other across a corner, at the same distance from it. Splitting
   * a thin triangle on such an edge would only make another, nearer to the corner: Miller, Pav and
   * Walkington (2003), "When and why Ruppert's algorithm works".
   */
  spansCorner(u: number, v: number): boolean {
    const first = this.vertices.get(u)?.curve;
    const second = this.vertices.get(v)?.curve;
    if (!first || !second || first === second) return false;
    const corner = first.to === second.from ? first.to : second.to === first.from && second.to;
    if (!corner) return false;
    const radius = distance(corner, this.point(u));
    const isLevel = Math.abs(distance(corner, this.point(v)) - radius) < 1e-3 * radius;
    return isLevel && distance(this.point(u), this.point(v)) < radius;
  }

  /** The error for a feature that double precision cannot resolve. */
  tooNarrow(x: number, y: number): FemError {
    return new FemError(
      'invalid-input',
      `The polygon has a gap or corner near ${placeText(...this.frame.place([x, y]))} that is too ` +
        'narrow to mesh. Widen it.',
    );
  }
}
