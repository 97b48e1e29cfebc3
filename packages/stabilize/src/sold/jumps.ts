import type { Cell, Model } from '@fem/assembly';
import { cellNeighbour } from '@fem/mesh';
import type { Space } from '@fem/spaces';

/** The same for a side and its periodic image: its two dofs, in the order of its main direction. */
function periodicKey({ mesh, cellDofs }: Space, cell: number, side: number): string {
  const { coordinates, cellVertices } = mesh;
  const [a, b] = [1, 2].map((step) => 3 * cell + ((side + step) % 3));
  const [dx, dy] = [0, 1].map(
    (m) => coordinates[2 * cellVertices[b] + m] - coordinates[2 * cellVertices[a] + m],
  );
  // An irrational direction, so that no edge of a regular mesh is at a right angle to it.
  const ends = dx + Math.SQRT2 * dy > 0 ? [a, b] : [b, a];
  return ends.map((corner) => cellDofs[corner]).join();
}

function findNeighbours({ space, facets }: Model): Int32Array {
  const { mesh } = space;
  const neighbours = new Int32Array(3 * mesh.cellCount).map((_, entry) =>
    cellNeighbour(mesh, Math.floor(entry / 3), entry % 3),
  );
  const unmatched = new Map<string, number>();
  facets.cells.forEach((cell, f) => {
    if (!facets.isPeriodic[f]) return;
    const key = periodicKey(space, cell, facets.sides[f]);
    const image = unmatched.get(key);
    if (image === undefined) return void unmatched.set(key, f);
    neighbours[3 * cell + facets.sides[f]] = facets.cells[image];
    neighbours[3 * facets.cells[image] + facets.sides[image]] = cell;
  });
  return neighbours;
}

const knownNeighbours = new WeakMap<Space, Int32Array>();

/** The jumps of the iterate's gradient across the three sides of a triangle, periodic ones too. */
export class GradientJumps {
  readonly sizes = new Float64Array(3);
  private readonly neighbours: Int32Array;
  private readonly inside = new Float64Array(3);

  /** On the boundary the jump is |n·∇u| if `atBoundary` holds, and otherwise 0. */
  constructor(
    private readonly cell: Cell,
    private readonly atBoundary: boolean,
  ) {
    const { model } = cell;
    this.neighbours = knownNeighbours.get(model.space) ?? findNeighbours(model);
    knownNeighbours.set(model.space, this.neighbours);
  }

  /** Fills `sizes` for the current cell, and returns the largest. */
  measure(): number {
    const { sizes, inside } = this;
    const { values, u } = this.cell;
    values.gradientAt(0, u, inside);
    for (let side = 0; side < 3; side++) {
      const other = this.neighbours[3 * values.cell + side];
      if (other >= 0) sizes[side] = this.jumpTo(other);
      else if (this.atBoundary) {
        // The function of the opposite vertex has its gradient along the normal.
        const x = values.gradX[side];
        const y = values.gradY[side];
        sizes[side] = Math.abs(x * inside[0] + y * inside[1]) / Math.sqrt(x * x + y * y);
      } else sizes[side] = 0;
    }
    return Math.max(sizes[0], sizes[1], sizes[2]);
  }

  private jumpTo(other: number): number {
    const u = this.cell.iterate!;
    const { cellDofs, mesh } = this.cell.model.space;
    const { coordinates, cellVertices } = mesh;
    const k = 3 * other;
    const a = 2 * cellVertices[k];
    const x1 = coordinates[2 * cellVertices[k + 1]] - coordinates[a];
    const y1 = coordinates[2 * cellVertices[k + 1] + 1] - coordinates[a + 1];
    const x2 = coordinates[2 * cellVertices[k + 2]] - coordinates[a];
    const y2 = coordinates[2 * cellVertices[k + 2] + 1] - coordinates[a + 1];
    const rise1 = u[cellDofs[k + 1]] - u[cellDofs[k]];
    const rise2 = u[cellDofs[k + 2]] - u[cellDofs[k]];
    const determinant = x1 * y2 - x2 * y1;
    const x = (rise1 * y2 - rise2 * y1) / determinant - this.inside[0];
    const y = (rise2 * x1 - rise1 * x2) / determinant - this.inside[1];
    return Math.sqrt(x * x + y * y);
  }
}
