import type { Model } from '@fem/assembly';
import { kindOn } from '@fem/assembly/parts';
import { meshFacets, polytopeCells } from '@fem/mesh';
import { periodicFacets } from '@fem/spaces/parts';

/**
 * The facets that carry integrals: those between elements, on the boundary, or with a condition.
 * Arrays with two entries a face have the side that the normal leaves first.
 */
export interface Faces {
  readonly count: number;
  /** Two a face; the second is -1 on the boundary. A Dirichlet facet inside is boundary on each side. */
  readonly cells: Int32Array;
  /** Which side the face is of each entry of `cells`. */
  readonly sides: Int32Array;
  /** The face's place in `model.facets`, or -1. */
  readonly facets: Int32Array;
}

/** The faces of a model's mesh, with its periodic sides joined. Of two elements the lower is first. */
export function facesOf({ space: { mesh, periodic }, facets: known }: Model): Faces {
  const { ofCell } = polytopeCells(mesh);
  const all = meshFacets(mesh);
  const room = all.count + known.cells.length;
  const [cells, sides] = [new Int32Array(2 * room), new Int32Array(2 * room)];
  const facets = new Int32Array(room);
  let count = 0;

  const add = (facet: number, a: number, aSide: number, b = -1, bSide = -1): void => {
    const first = b >= 0 && ofCell[b] < ofCell[a] ? 1 : 0;
    cells[2 * count + first] = a;
    sides[2 * count + first] = aSide;
    cells[2 * count + 1 - first] = b;
    sides[2 * count + 1 - first] = bSide;
    facets[count++] = facet;
  };
  const conditionOn = (cell: number, side: number): number | undefined => {
    const facet = known.indexOf(cell, side);
    return facet !== undefined && kindOn(known, facet) ? facet : undefined;
  };
  const join = (a: number, aSide: number, b: number, bSide: number, isPeriodic = false): void => {
    const mayHaveCondition = isPeriodic || known.cells.length > known.outerCount;
    const facet = mayHaveCondition ? (conditionOn(a, aSide) ?? conditionOn(b, bSide) ?? -1) : -1;
    if (facet >= 0 && kindOn(known, facet) === 'dirichlet') {
      add(facet, a, aSide);
      add(facet, b, bSide);
    } else if (facet >= 0 || isPeriodic || ofCell[a] !== ofCell[b]) add(facet, a, aSide, b, bSide);
  };

  for (let slot = 0; slot < 2 * all.count; slot += 2) {
    const cell = all.cells[slot];
    const side = all.sides[slot];
    if (all.cells[slot + 1] >= 0) join(cell, side, all.cells[slot + 1], all.sides[slot + 1]);
    else if (!known.isPeriodic[known.indexOf(cell, side)!])
      add(known.indexOf(cell, side)!, cell, side);
  }
  for (const pair of periodicFacets(mesh, periodic)) join(...pair, true);
  return {
    count,
    cells: cells.subarray(0, 2 * count),
    sides: sides.subarray(0, 2 * count),
    facets: facets.subarray(0, count),
  };
}
