import { referenceCells, type FacetList, type ReferenceCell } from '@fem/mesh';
import { isGhostCell } from '@fem/mesh/parts';
import { cellQuadrature, elementOf, facetQuadrature, MAX_QUADRATURE_DEGREE } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';
import { Cell } from './cell.js';
import type { Model } from './model.js';
import { defaultRuleDegree } from './rule-degree.js';

/** Given a `Cell` object, once, returns what to do each time that the object has moved. */
export type Visitor = (cell: Cell) => () => void;

/** The options of `forEachCell` and `forEachFacet`. */
export interface LoopOptions {
  /** The degree of the quadrature rule; by default the model's. */
  readonly degree?: (shape: ReferenceCell) => number;
  /** A function of the space, whose local part is then in `cell.u`. */
  readonly iterate?: Float64Array;
  /** Visits only the cells, or the entries of the facet list, for which this is true. */
  readonly only?: (index: number) => boolean;
  /** On one part of a mesh, passes over the ghost cells, so that integrals add up over the ranks. */
  readonly isOwnedOnly?: boolean;
}

/** Raises a rule for the bubbles of a space, unless it is the centre alone or the equation fixes it. */
function allowForBubbles(
  { space, quadrature }: Model,
  shape: ReferenceCell,
  degree: number,
): number {
  const { bubbles } = elementOf(space, shape);
  if (!bubbles || degree === 0 || quadrature !== undefined) return degree;
  return Math.min(
    degree + 2 * (bubbles.degree - space.degree),
    Math.max(degree, MAX_QUADRATURE_DEGREE),
  );
}

/** Visits cells, by default all of them. */
export function forEachCell(
  model: Model,
  { degree, iterate, only, isOwnedOnly, cells: list }: LoopOptions & { cells?: Int32Array },
  visitor: Visitor,
): void {
  const { mesh } = model.space;
  const cells = byShape(mesh, (shape) => {
    return new Cell(
      model,
      shape,
      cellQuadrature(
        shape,
        allowForBubbles(model, shape, degree?.(shape) ?? defaultRuleDegree(model)),
      ),
    );
  });
  const visits = cells.map(visitor);
  for (let k = 0, count = list?.length ?? mesh.cellCount; k < count; k++) {
    const c = list ? list[k] : k;
    if ((only && !only(c)) || (isOwnedOnly && isGhostCell(mesh, c))) continue;
    const shape = mesh.cellShapes[c];
    cells[shape].moveTo(c, iterate);
    visits[shape]();
  }
}

/** Visits facets, by default those of the model, each as a side of its cell. */
export function forEachFacet(
  model: Model,
  {
    degree,
    iterate,
    only,
    isOwnedOnly,
    facets = model.facets,
  }: LoopOptions & { facets?: FacetList },
  visitor: Visitor,
): void {
  const { mesh } = model.space;
  const { cells, sides } = facets;
  const made: { side: Cell; visit: () => void }[][] = referenceCells.map(() => []);
  const make = (shape: ReferenceCell, index: number): (typeof made)[0][0] => {
    const quadrature = facetQuadrature(shape, index, degree?.(shape) ?? defaultRuleDegree(model));
    const side = new Cell(model, shape, quadrature);
    return { side, visit: visitor(side) };
  };
  for (let f = 0; f < cells.length; f++) {
    if ((only && !only(f)) || (isOwnedOnly && isGhostCell(mesh, cells[f]))) continue;
    const shape = mesh.cellShapes[cells[f]];
    const { side, visit } = (made[shape][sides[f]] ??= make(referenceCells[shape], sides[f]));
    side.facet = f;
    side.moveTo(cells[f], iterate);
    visit();
  }
}
