import { referenceCells, type ReferenceCell } from '@fem/mesh';
import { facetQuadrature, type Quadrature, type Space } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';
import type { Patches } from './patches.js';

/**
 * Rules on the facets of `facetPatches`, in which both cells have the same points in the same order.
 * It keeps what `make` gives for each rule that occurs.
 */
export class FacetRules<T> {
  /** The most that any shape asks for, since a triangle and a quad may share a facet. */
  readonly degree: number;
  private readonly made: T[] = [];

  constructor(
    private readonly space: Space,
    private readonly patches: Patches,
    degreeOf: (shape: ReferenceCell) => number,
    private readonly make: (shape: ReferenceCell, rule: Quadrature) => T,
  ) {
    this.degree = byShape(space.mesh, degreeOf).reduce((most, own) => Math.max(most, own));
  }

  /** What was made for the rule of an entry of `patches.cells`, which belongs to patch `index`. */
  of(index: number, member: number): T {
    const shape = referenceCells[this.space.mesh.cellShapes[this.patches.cells[member]]];
    const digits = this.facetCorners(index, member);
    const key = 2 * digits + +shape.isSimplex;
    if (!this.made[key]) {
      const facets = [Array.from(digits.toString(8).slice(1), Number)];
      const rule = facetQuadrature({ ...shape, facets }, 0, this.degree);
      this.made[key] = this.make(shape, rule);
    }
    return this.made[key];
  }

  /** The corners of a cell on the facet, in the first cell's order, as octal digits after a 1. */
  private facetCorners(index: number, member: number): number {
    const { mesh, cellStart, cellNodes, cellDofs } = this.space;
    const { start, cells, anchors } = this.patches;
    const first = start[index];
    const { facets } = referenceCells[mesh.cellShapes[cells[first]]];
    let side = 0;
    for (let k = 0; k < facets[side].length; k++) {
      if (!((anchors[first] >> facets[side][k]) & 1)) [side, k] = [side + 1, -1];
    }
    let digits = 1;
    for (let k = 0; k < facets[side].length; k++) {
      const wanted = cellStart[cells[first]] + facets[side][k];
      let match = -1;
      for (let v = 0, at = cellStart[cells[member]]; v < 8; v++, at++) {
        if (!((anchors[member] >> v) & 1) || cellDofs[at] !== cellDofs[wanted]) continue;
        if (match < 0 || cellNodes[at] === cellNodes[wanted]) match = v;
      }
      digits = 8 * digits + match;
    }
    return digits;
  }
}
