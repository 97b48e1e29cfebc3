import { setsAroundDofs } from '@fem/assembly/parts';
import { referenceCells, type ReferenceCell } from '@fem/mesh';
import type { Space } from '@fem/spaces';

/** The cells round one dof of a degree-1 space after another, in coordinates relative to the dof. */
export class Star {
  /** The dofs that share a cell with this one. */
  readonly neighbours: number[] = [];
  /** Three numbers for each of them. */
  readonly offsets: number[] = [];
  /** The sides of the cells that do not touch the dof: `dimension` places in `neighbours` each. */
  readonly farSides: number[] = [];

  private readonly around: ReturnType<typeof setsAroundDofs>;
  private readonly places: number[] = [];

  constructor(private readonly space: Space) {
    this.around = setsAroundDofs(space.dofCount, space.cellStart, space.cellDofs);
  }

  moveTo(dof: number): void {
    const { mesh, cellStart, cellDofs } = this.space;
    const { start, sets } = this.around;
    this.neighbours.length = this.offsets.length = this.farSides.length = 0;
    for (let s = start[dof]; s < start[dof + 1]; s++) {
      const first = cellStart[sets[s]];
      this.addCell(
        referenceCells[mesh.cellShapes[sets[s]]],
        first,
        cellDofs.indexOf(dof, first) - first,
      );
    }
  }

  private addCell(shape: ReferenceCell, first: number, own: number): void {
    const { neighbours, offsets, places } = this;
    const { cellDofs, cellNodes, nodeCoordinates } = this.space;
    const d = shape.dimension;
    for (let v = 0; v < shape.vertices.length; v++) {
      if (v === own) continue;
      places[v] = neighbours.indexOf(cellDofs[first + v]);
      if (places[v] >= 0) continue;
      places[v] = neighbours.push(cellDofs[first + v]) - 1;
      // Offsets within one cell are right across periodic sides too.
      for (let m = 0; m < 3; m++) {
        offsets.push(
          m < d
            ? nodeCoordinates[d * cellNodes[first + v] + m] -
                nodeCoordinates[d * cellNodes[first + own] + m]
            : 0,
        );
      }
    }
    for (const facet of shape.facets) {
      if (!facet.includes(own)) for (let m = 0; m < d; m++) this.farSides.push(places[facet[m]]);
    }
  }
}
