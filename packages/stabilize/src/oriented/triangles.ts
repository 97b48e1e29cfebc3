import { cellNeighbour, type Mesh } from '@fem/mesh';
import type { FlowEdges } from '@fem/mesh/parts';

/** The corners P₁, P₂ and P₃ of a triangle: upwind, off the flow edge, and downwind. */
export const [UP, OFF, DOWN] = [0, 1, 2];

/** A right angle comes out of rounding with a cotangent up to this. */
const RIGHT_ANGLE = 1e-9;

/** A mesh of triangles whose corners are named by the flow. */
export class OrientedTriangles {
  constructor(
    readonly mesh: Mesh,
    private readonly edges: FlowEdges,
  ) {}

  flows(cell: number): boolean {
    return cell >= 0 && this.edges.upwind[cell] >= 0;
  }

  /** The place in the cell of `UP`, `OFF` or `DOWN`. */
  corner(cell: number, role: number): number {
    const up = this.edges.upwind[cell];
    const down = this.edges.downwind[cell];
    return role === UP ? up : role === DOWN ? down : 3 - up - down;
  }

  vertex(cell: number, role: number): number {
    return this.mesh.cellVertices[3 * cell + this.corner(cell, role)];
  }

  /** The cell across the edge that faces a corner, or -1. */
  neighbour(cell: number, role: number): number {
    return cellNeighbour(this.mesh, cell, this.corner(cell, role));
  }

  /** The other cell of the cluster, or -1. */
  partner(cell: number): number {
    const other = this.neighbour(cell, OFF);
    const shares = (role: number): boolean => this.vertex(other, role) === this.vertex(cell, role);
    return this.flows(other) && shares(UP) && shares(DOWN) ? other : -1;
  }

  /** Component m of the edge from one corner of a cell to the `steps`-th after it. */
  private edge(cell: number, corner: number, steps: number, m: number): number {
    const { coordinates: x, cellVertices } = this.mesh;
    const to = cellVertices[3 * cell + ((corner + steps) % 3)];
    return x[2 * to + m] - x[2 * cellVertices[3 * cell + corner] + m];
  }

  /** Twice the area, negative if the corners run clockwise. */
  signedArea(cell: number): number {
    return (
      this.edge(cell, 0, 1, 0) * this.edge(cell, 0, 2, 1) -
      this.edge(cell, 0, 1, 1) * this.edge(cell, 0, 2, 0)
    );
  }

  /** 1 if the cell lies to the left of its flow edge, and otherwise 0. */
  sideOf(cell: number): number {
    const runsForward = (this.corner(cell, UP) + 1) % 3 === this.corner(cell, DOWN);
    return +(runsForward === this.signedArea(cell) > 0);
  }

  /** −½ cot of the angle at a place in a cell: the entry (∇λ_i, ∇λ_j) of the two other corners. */
  stiffness(cell: number, corner: number): number {
    const product =
      this.edge(cell, corner, 1, 0) * this.edge(cell, corner, 2, 0) +
      this.edge(cell, corner, 1, 1) * this.edge(cell, corner, 2, 1);
    const cotangent = product / Math.abs(this.signedArea(cell));
    return Math.abs(cotangent) < RIGHT_ANGLE ? 0 : -cotangent / 2;
  }

  /** −b·∇λ₁, for the cell's entry of `velocities`. */
  rate(cell: number, velocities: Float64Array): number {
    const next = (this.corner(cell, UP) + 1) % 3;
    const across =
      velocities[2 * cell] * this.edge(cell, next, 1, 1) -
      velocities[2 * cell + 1] * this.edge(cell, next, 1, 0);
    return across / this.signedArea(cell);
  }

  /**
   * For each cell, the corner whose ∇λ stands for the normal of the outflow boundary: `UP` (type 1)
   * if the last cell on its side of its streamline has P₂P₃ on the boundary, and else `DOWN`
   * (type 3). It is -1 where nothing flows, and on streamlines that are closed or end inside.
   */
  normalRoles(isOnBoundary: Uint8Array): Int8Array {
    const { cellCount, vertexCount } = this.mesh;
    const leaving = new Int32Array(2 * vertexCount).fill(-1);
    for (let cell = 0; cell < cellCount; cell++)
      if (this.flows(cell)) leaving[2 * this.vertex(cell, UP) + this.sideOf(cell)] = cell;
    const roles = new Int8Array(cellCount).fill(-1);
    const isSeen = new Uint8Array(cellCount);
    for (let first = 0; first < cellCount; first++) {
      if (!this.flows(first) || isSeen[first]) continue;
      const path: number[] = [];
      let next = first;
      for (
        ;
        next >= 0 && !isSeen[next];
        next = leaving[2 * this.vertex(next, DOWN) + this.sideOf(next)]
      ) {
        isSeen[next] = 1;
        path.push(next);
      }
      const last = path[path.length - 1];
      const atEnd = this.neighbour(last, UP) < 0 ? UP : DOWN;
      const role = next >= 0 ? roles[next] : isOnBoundary[this.vertex(last, DOWN)] ? atEnd : -1;
      for (const cell of path) roles[cell] = role;
    }
    return roles;
  }
}
