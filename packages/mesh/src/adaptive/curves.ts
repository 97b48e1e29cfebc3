import { roundParts } from '../circles.js';
import type { Circle, Mesh } from '../mesh.js';
import { referenceCells, type ReferenceCell } from '../reference-cell.js';
import { centreOf, quadraticWeights } from '../second-order.js';
import { packSide } from '../topology/sides.js';

/** The weights of a cell's second-order nodes at those of the child that has lost corner `lost`. */
function childWeights(shape: ReferenceCell, edge: readonly number[], lost: number): number[] {
  const corners = shape.vertices.with(lost, centreOf(shape.vertices, edge));
  return shape.secondOrderNodes.flatMap((node) => quadraticWeights(shape, centreOf(corners, node)));
}

/** The second-order nodes of a curved root cell and of its descendants, one cell for each level. */
export class Curves {
  /** The nodes of the current cell of each level. */
  readonly nodes: Float64Array[] = [];
  private readonly shape: ReferenceCell;
  private readonly weights: number[][][];
  private readonly circles = new Map<number, Circle>();
  private cell = 0;

  constructor(private readonly root: Mesh) {
    const shape = (this.shape = referenceCells[root.cellShapes[0]]);
    this.weights = shape.edges.map((edge) => [1, 0].map((k) => childWeights(shape, edge, edge[k])));
    for (const { circle, cells, sides } of roundParts(root))
      cells.forEach((cell, f) => this.circles.set(packSide(cell, sides[f]), circle));
  }

  /** Moves to a root cell, and says whether it is curved. */
  start(cell: number): boolean {
    const { dimension, curved } = this.root;
    const { start, points } = curved!;
    if (start[cell] === start[cell + 1]) return false;
    this.cell = cell;
    this.nodes[0] = points.subarray(dimension * start[cell], dimension * start[cell + 1]);
    return true;
  }

  /** Makes the nodes of a child of the cell at `level`. `onRoot` has a bit for each side of the child that lies in the root's. */
  descend(level: number, edge: number, child: number, onRoot: number): void {
    const { dimension } = this.root;
    const parent = this.nodes[level];
    const nodes = (this.nodes[level + 1] ??= new Float64Array(parent.length));
    const weights = this.weights[edge][child];
    const count = parent.length / dimension;
    for (let node = 0; node < count; node++) {
      for (let m = 0; m < dimension; m++) {
        let sum = 0;
        // Offsets keep a coordinate exact that all the nodes of an edge share.
        const origin = parent[dimension * this.heaviest(weights, node * count, count) + m];
        for (let k = 0; k < count; k++)
          sum += weights[node * count + k] * (parent[dimension * k + m] - origin);
        nodes[dimension * node + m] = origin + sum;
      }
    }
    for (let side = 0; dimension === 2 && side < 3; side++) {
      const circle = (onRoot >> side) & 1 && this.circles.get(packSide(this.cell, side));
      if (circle) this.bend(nodes, side, circle);
    }
  }

  private heaviest(weights: readonly number[], first: number, count: number): number {
    let best = 0;
    for (let k = 1; k < count; k++) if (weights[first + k] > weights[first + best]) best = k;
    return best;
  }

  /** Moves the node of a triangle's side onto a circle. */
  private bend(nodes: Float64Array, side: number, { center, radius }: Circle): void {
    const at = 2 * (this.shape.vertices.length + ((side + 1) % 3));
    const scale = radius / Math.hypot(nodes[at] - center[0], nodes[at + 1] - center[1]);
    for (let m = 0; m < 2; m++) nodes[at + m] = center[m] + scale * (nodes[at + m] - center[m]);
  }
}
