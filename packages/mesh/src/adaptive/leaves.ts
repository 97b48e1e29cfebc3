import { accumulate, invalidInput, multiples, withRoom } from '@fem/core/parts';
import { orientation } from '../cell-check.js';
import { carriedGroups } from '../groups.js';
import type { FacetList, Mesh } from '../mesh.js';
import { referenceCells } from '../reference-cell.js';
import { tooCurved } from '../refine/curved.js';
import { knownOuterFacets, outerFacets } from '../topology/outer-facets.js';
import { facetList, packSide } from '../topology/sides.js';
import { Curves } from './curves.js';
import { Midpoints } from './midpoints.js';

/** The most bisections that can lie between a cell and its root. */
export const DEEPEST = 255;

/** Checks that the splits are one whole tree for each root cell, and counts their leaves. */
function countLeaves(root: Mesh, splits: Uint8Array): number {
  const { edges } = referenceCells[root.cellShapes[0]];
  let open = root.cellCount;
  let at = 0;
  while (open > 0 && splits[at] <= edges.length) open += splits[at++] ? 1 : -1;
  if (open === 0 && at === splits.length) return (splits.length + root.cellCount) / 2;
  throw invalidInput('These splits do not belong to this mesh.');
}

/** Walks the trees, making vertices on the way down and cells at the leaves. */
class Walk {
  coordinates: Float64Array;
  vertexCount: number;
  readonly cellVertices: Int32Array;
  readonly levels: Uint8Array;
  readonly rootCells: Int32Array;
  /** For each leaf, a bit for each side that lies in the same side of its root cell. */
  readonly onRoot: Uint8Array;
  /** The leaves of root cell c are those from `firstLeaf[c]` up to `firstLeaf[c + 1]`. */
  readonly firstLeaf: Int32Array;
  readonly curvedCounts: Int32Array;
  readonly curvedPoints: number[] = [];

  private at = 0;
  private leaf = 0;
  private readonly corners: Int32Array;
  private readonly edges: readonly (readonly number[])[];
  private readonly midpoints: Midpoints;
  private curves: Curves | undefined;

  constructor(
    private readonly root: Mesh,
    private readonly splits: Uint8Array,
    cellCount: number,
  ) {
    const n = root.dimension + 1;
    this.coordinates = root.coordinates;
    this.vertexCount = root.vertexCount;
    this.cellVertices = new Int32Array(n * cellCount);
    this.levels = new Uint8Array(cellCount);
    this.rootCells = new Int32Array(cellCount);
    this.onRoot = new Uint8Array(cellCount);
    this.firstLeaf = new Int32Array(root.cellCount + 1);
    this.curvedCounts = new Int32Array(root.curved ? cellCount + 1 : 0);
    this.corners = new Int32Array(n);
    this.edges = referenceCells[root.cellShapes[0]].edges;
    this.midpoints = new Midpoints((cellCount - root.cellCount) / root.dimension);

    const curves = root.curved && new Curves(root);
    for (let cell = 0; cell < root.cellCount; cell++) {
      for (let i = 0; i < n; i++) this.corners[i] = root.cellVertices[n * cell + i];
      this.curves = curves?.start(cell) ? curves : undefined;
      this.visit(cell, 0, (1 << n) - 1);
      this.firstLeaf[cell + 1] = this.leaf;
    }
  }

  private visit(cell: number, level: number, onRoot: number): void {
    const edge = this.splits[this.at++] - 1;
    if (edge < 0) return this.addLeaf(cell, level, onRoot);
    if (level === DEEPEST) throw invalidInput(`A cell can be bisected only ${DEEPEST} times.`);
    const { corners } = this;
    const ends = this.edges[edge];
    const midpoint = this.midpointOf(corners[ends[0]], corners[ends[1]], level, edge);
    for (let child = 0; child < 2; child++) {
      const lost = ends[1 - child];
      const old = corners[lost];
      // The cut lies opposite the end that the child keeps.
      const sides = onRoot & ~(1 << ends[child]);
      corners[lost] = midpoint;
      this.curves?.descend(level, edge, child, sides);
      this.visit(cell, level + 1, sides);
      corners[lost] = old;
    }
  }

  private midpointOf(a: number, b: number, level: number, edge: number): number {
    const known = this.midpoints.get(a, b);
    if (known >= 0) return known;
    const { dimension: d } = this.root;
    const vertex = this.vertexCount++;
    const x = (this.coordinates = withRoom(this.coordinates, d * this.vertexCount));
    for (let m = 0; m < d; m++) {
      x[d * vertex + m] = this.curves
        ? this.curves.nodes[level][d * (d + 1 + edge) + m]
        : (x[d * a + m] + x[d * b + m]) / 2;
    }
    this.midpoints.add(a, b, vertex);
    return vertex;
  }

  private addLeaf(cell: number, level: number, onRoot: number): void {
    const { corners, curves } = this;
    const leaf = this.leaf++;
    for (let i = 0; i < corners.length; i++)
      this.cellVertices[corners.length * leaf + i] = corners[i];
    this.levels[leaf] = level;
    this.rootCells[leaf] = cell;
    this.onRoot[leaf] = onRoot;
    if (!curves) return;
    this.curvedPoints.push(...curves.nodes[level]);
    this.curvedCounts[leaf + 1] = curves.nodes[level].length / this.root.dimension;
  }
}

function leafFacets({ firstLeaf, onRoot }: Walk, { cells, sides }: FacetList): FacetList {
  const packed: number[] = [];
  cells.forEach((cell, f) => {
    for (let leaf = firstLeaf[cell]; leaf < firstLeaf[cell + 1]; leaf++)
      if ((onRoot[leaf] >> sides[f]) & 1) packed.push(packSide(leaf, sides[f]));
  });
  return facetList(packed);
}

function leafCells({ firstLeaf }: Walk, cells: Int32Array): Int32Array {
  const count = cells.reduce((sum, cell) => sum + firstLeaf[cell + 1] - firstLeaf[cell], 0);
  const leaves = new Int32Array(count);
  let at = 0;
  for (const cell of cells)
    for (let leaf = firstLeaf[cell]; leaf < firstLeaf[cell + 1]; leaf++) leaves[at++] = leaf;
  return leaves;
}

function checkCurvedLeaves(root: Mesh, mesh: Mesh, rootCells: Int32Array): void {
  const { start } = mesh.curved!;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (start[cell] === start[cell + 1]) continue;
    if (orientation(mesh, cell) === orientation(root, rootCells[cell])) continue;
    throw tooCurved(root, rootCells[cell]);
  }
}

/** The mesh of the leaves of some trees, with the groups and the curves of their root. */
export function leavesOf(
  root: Mesh,
  splits: Uint8Array,
): { mesh: Mesh; levels: Uint8Array; rootCells: Int32Array } {
  const { dimension } = root;
  const cellCount = countLeaves(root, splits);
  const walk = new Walk(root, splits, cellCount);
  const { vertexCount, cellVertices, levels, rootCells } = walk;
  accumulate(walk.curvedCounts);
  const mesh: Mesh = {
    dimension,
    vertexCount,
    cellCount,
    coordinates: walk.coordinates.slice(0, dimension * vertexCount),
    cellShapes: new Uint8Array(cellCount).fill(root.cellShapes[0]),
    cellStart: multiples(cellCount + 1, dimension + 1),
    cellVertices,
    ...carriedGroups(
      root,
      (cells) => leafCells(walk, cells),
      (facets) => leafFacets(walk, facets),
    ),
    ...(root.curved && {
      curved: { start: walk.curvedCounts, points: Float64Array.from(walk.curvedPoints) },
    }),
  };
  if (root.curved) checkCurvedLeaves(root, mesh, rootCells);
  knownOuterFacets.set(mesh, leafFacets(walk, outerFacets(root)));
  return { mesh, levels, rootCells };
}
