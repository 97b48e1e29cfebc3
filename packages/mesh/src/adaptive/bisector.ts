// Rivara (1984), "Algorithms for refining triangular grids suitable for adaptive and multigrid
// techniques": a cell with a vertex in the middle of an edge is cut at its longest edge, until none is left.
import { withRoom } from '@fem/core/parts';
import { checkCellCount } from '../limits.js';
import type { Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { Midpoints } from './midpoints.js';

/**
 * Lengths are measured in a metric that is this slightly skewed. Neighbours then agree on which of
 * two equal edges is the longer, whatever the rounding, and so do periodic sides.
 */
const SKEW = 1e-6;
const SKEW_AXIS = [1, 0.618034, 0.414214];
/** Two edges are periodic images if their directions agree to this part of their length. */
const SAME_EDGE = 0.01;

/** One round of bisections. Its first cells are those of the mesh; children come after them, in pairs. */
export class Bisector {
  cellCount: number;
  /** `dimension + 1` vertices a cell. */
  corners: Int32Array;
  /** New vertices are in the middle of straight edges here, even where the mesh is curved. */
  coordinates: Float64Array;
  /** For each cell, its first child or 0, and the edge at which it is cut. */
  firstChild: Int32Array;
  cutEdge: Int32Array;
  readonly edges: readonly (readonly number[])[];

  private vertexCount: number;
  /** How many more bisections each cell is owed. */
  private owed: Int32Array;
  /** The entries of `corners` that hold a vertex form a chain, from `head` through `next` to -1. */
  private head: Int32Array;
  private next: Int32Array;
  /** For a vertex on periodic sides: all the vertices that are one with it. */
  private readonly twins = new Map<number, number[]>();
  private readonly midpoints = new Midpoints(0);
  private readonly waiting: number[] = [];
  private readonly n: number;

  constructor(
    private readonly mesh: Mesh,
    labels?: ArrayLike<number>,
  ) {
    this.n = mesh.dimension + 1;
    this.edges = referenceCells[mesh.cellShapes[0]].edges;
    this.cellCount = mesh.cellCount;
    this.vertexCount = mesh.vertexCount;
    // `withRoom` copies these before anything is added to them.
    this.corners = mesh.cellVertices;
    this.coordinates = mesh.coordinates;
    this.firstChild = new Int32Array(mesh.cellCount);
    this.cutEdge = new Int32Array(mesh.cellCount);
    this.owed = new Int32Array(mesh.cellCount);
    this.head = new Int32Array(mesh.vertexCount).fill(-1);
    this.next = new Int32Array(this.corners.length);
    for (let slot = 0; slot < this.corners.length; slot++) this.link(slot);
    if (labels) this.findTwins(labels);
  }

  /** How many cells are uncut. */
  get leafCount(): number {
    return (this.cellCount + this.mesh.cellCount) / 2;
  }

  private findTwins(labels: ArrayLike<number>): void {
    const first = new Int32Array(this.vertexCount).fill(-1);
    for (let vertex = 0; vertex < this.vertexCount; vertex++) {
      const other = first[labels[vertex]];
      if (other < 0) first[labels[vertex]] = vertex;
      else this.join(other, vertex);
    }
  }

  private join(old: number, vertex: number): void {
    const all = this.twins.get(old) ?? [old];
    all.push(vertex);
    this.twins.set(old, all).set(vertex, all);
  }

  private link(slot: number): void {
    this.next[slot] = this.head[this.corners[slot]];
    this.head[this.corners[slot]] = slot;
  }

  /** Bisects cell c `counts[c]` times over, and others as often as conformity needs. */
  refine(counts: ArrayLike<number>): void {
    for (let cell = this.mesh.cellCount - 1; cell >= 0; cell--) {
      this.owed[cell] = counts[cell];
      if (this.owed[cell] > 0) this.waiting.push(cell);
    }
    this.close();
  }

  /** Cuts the cells that are waiting. */
  close(): void {
    for (let cell = this.waiting.pop(); cell !== undefined; cell = this.waiting.pop())
      if (!this.firstChild[cell]) this.cut(cell, this.longestEdge(cell));
  }

  private longestEdge(cell: number): number {
    const { corners, coordinates: x, edges, n } = this;
    const d = n - 1;
    let [longest, most] = [0, -1];
    for (let edge = 0; edge < edges.length; edge++) {
      const a = corners[n * cell + edges[edge][0]];
      const b = corners[n * cell + edges[edge][1]];
      let squared = 0;
      let along = 0;
      for (let m = 0; m < d; m++) {
        const step = x[d * a + m] - x[d * b + m];
        squared += step * step;
        along += SKEW_AXIS[m] * step;
      }
      squared += SKEW * along * along;
      const isTieWon = squared === most && a + b > this.sumOfEnds(cell, longest);
      if (squared <= most && !isTieWon) continue;
      longest = edge;
      most = squared;
    }
    return longest;
  }

  /** It differs between any two edges of a face, so it settles a tie alike on both sides. */
  private sumOfEnds(cell: number, edge: number): number {
    const [i, j] = this.edges[edge];
    return this.corners[this.n * cell + i] + this.corners[this.n * cell + j];
  }

  /** Cuts a cell in two at one of its edges. What that leaves nonconforming waits for `close`. */
  cut(cell: number, edge: number): void {
    const { n } = this;
    const ends = this.edges[edge];
    const first = this.cellCount;
    this.makeRoom(first + 2);
    this.firstChild[cell] = first;
    this.cutEdge[cell] = edge;
    const { corners } = this;
    const midpoint = this.halve(corners[n * cell + ends[0]], corners[n * cell + ends[1]]);
    for (let child = first; child < first + 2; child++) {
      for (let i = 0; i < n; i++) {
        corners[n * child + i] = i === ends[first + 1 - child] ? midpoint : corners[n * cell + i];
        this.link(n * child + i);
      }
      this.owed[child] = this.owed[cell] - 1;
      if (this.owed[child] > 0 || this.hasHalvedEdge(child)) this.waiting.push(child);
    }
  }

  private makeRoom(cellCount: number): void {
    this.cellCount = cellCount;
    checkCellCount(this.leafCount, 'The refined mesh', 'Refine fewer cells.');
    if (cellCount <= this.owed.length) return;
    this.owed = withRoom(this.owed, cellCount);
    const { length } = this.owed;
    this.firstChild = withRoom(this.firstChild, length);
    this.cutEdge = withRoom(this.cutEdge, length);
    this.corners = withRoom(this.corners, this.n * length);
    this.next = withRoom(this.next, this.n * length);
  }

  private hasHalvedEdge(cell: number): boolean {
    const { corners, edges, n } = this;
    for (let edge = 0; edge < edges.length; edge++) {
      const a = corners[n * cell + edges[edge][0]];
      if (this.midpoints.get(a, corners[n * cell + edges[edge][1]]) >= 0) return true;
    }
    return false;
  }

  /** Adds the uncut cells that have the edge from a to b to a list. */
  collectAround(a: number, b: number, list: number[]): void {
    const { corners, next, firstChild, n } = this;
    for (let slot = this.head[a], before = -1; slot >= 0; slot = next[slot]) {
      const cell = (slot / n) | 0;
      if (firstChild[cell]) {
        if (before < 0) this.head[a] = next[slot];
        else next[before] = next[slot];
        continue;
      }
      before = slot;
      for (let i = 0; i < n; i++) if (corners[n * cell + i] === b) list.push(cell);
    }
  }

  /** The midpoint of an edge. If it is new, the edge's periodic images get theirs too. */
  private halve(a: number, b: number): number {
    const known = this.midpoints.get(a, b);
    if (known >= 0) return known;
    const midpoint = this.addMidpoint(a, b);
    if (!this.twins.has(a) || !this.twins.has(b)) return midpoint;
    for (const p of this.twins.get(a)!) {
      for (const q of this.twins.get(b)!)
        if (p !== a && this.isImage(a, b, p, q)) this.join(midpoint, this.addMidpoint(p, q));
    }
    return midpoint;
  }

  private isImage(a: number, b: number, p: number, q: number): boolean {
    const { coordinates: x } = this;
    const d = this.n - 1;
    let [length, miss] = [0, 0];
    for (let m = 0; m < d; m++) {
      const step = x[d * b + m] - x[d * a + m];
      length += Math.abs(step);
      miss += Math.abs(x[d * q + m] - x[d * p + m] - step);
    }
    return miss < SAME_EDGE * length;
  }

  private addMidpoint(a: number, b: number): number {
    const d = this.n - 1;
    const vertex = this.vertexCount++;
    const x = (this.coordinates = withRoom(this.coordinates, d * this.vertexCount));
    for (let m = 0; m < d; m++) x[d * vertex + m] = (x[d * a + m] + x[d * b + m]) / 2;
    this.head = withRoom(this.head, this.vertexCount);
    this.head[vertex] = -1;
    this.midpoints.add(a, b, vertex);
    this.collectAround(a, b, this.waiting);
    return vertex;
  }
}
