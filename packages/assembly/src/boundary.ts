import { ALONE, checkKeys, FemError } from '@fem/core';
import {
  facetMidpoint,
  findBoundary,
  outerFacets,
  referenceCells,
  type FacetList,
  type Mesh,
} from '@fem/mesh';
import type { Constraints } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { sample, toField, type Coefficient, type Field } from './coefficient.js';
import { listOf, type BoundaryCondition } from './equation.js';
import { NodalValues } from './nodal-values.js';
import { PointBuffer } from './point-buffer.js';

const KINDS = ['dirichlet', 'neumann', 'robin', 'flux'] as const;

/** A boundary condition with its data as fields. */
export interface Condition {
  readonly kind: (typeof KINDS)[number];
  readonly value: Field;
  /** The transfer coefficient of a Robin condition. */
  readonly coefficient?: Field;
}

/** The outer facets, then the interior ones that carry a condition. */
export interface BoundaryFacets extends FacetList {
  readonly outerCount: number;
  /** 1 for a facet of a periodic side, which is no longer boundary. */
  readonly isPeriodic: Uint8Array;
  readonly conditions: readonly Condition[];
  /** Those that hold on some facet, on any rank. */
  readonly inUse: readonly Condition[];
  /** The index into `conditions` that holds on each facet, or -1. */
  readonly conditionOf: Int32Array;
  /** The `where` of each entry that has one. */
  readonly filters: readonly Field[];
  /** The place of a cell's side in this list, if it has one. */
  indexOf(cell: number, side: number): number | undefined;
}

function toCondition(entry: BoundaryCondition, label: string): Condition {
  checkKeys(entry, ['on', 'where', ...KINDS], label);
  const kinds = KINDS.filter((kind) => kind in entry);
  if (kinds.length !== 1) {
    throw new FemError('invalid-input', `${label} needs exactly one of ${KINDS.join(', ')}.`);
  }
  if ('robin' in entry) {
    checkKeys(entry.robin, ['coefficient', 'value'], `${label}.robin`);
    const { coefficient, value } = entry.robin;
    return {
      kind: 'robin',
      value: toField(value, `${label}.robin.value`),
      coefficient: toField(coefficient, `${label}.robin.coefficient`),
    };
  }
  const [kind] = kinds;
  const value = toField(
    (entry as unknown as Record<string, Coefficient>)[kind],
    `${label}.${kind}`,
  );
  if (kind === 'dirichlet' && value.usesSolution) {
    throw new FemError('invalid-input', `${value.label} cannot depend on u.`);
  }
  return { kind, value };
}

/** A test of whether a facet's midpoint satisfies `where`. */
function midpointTest(
  mesh: Mesh,
  where: Field,
  time: number,
): (cell: number, side: number) => boolean {
  const points = new PointBuffer(mesh, 1, time);
  const midpoint = new Float64Array(3);
  const result = new Float64Array(1);
  return (cell, side) => {
    const { vertices, facets } = referenceCells[mesh.cellShapes[cell]];
    const corners = facets[side];
    const centre = (m: number): number =>
      corners.reduce((sum, v) => sum + vertices[v][m], 0) / corners.length;
    facetMidpoint(mesh, cell, side, midpoint);
    points.cell = cell;
    points.set(
      0,
      midpoint,
      0,
      vertices[0].map((_, m) => centre(m)),
    );
    sample(where, points, result);
    return result[0] !== 0;
  };
}

/** The kind of condition on an entry of the list, if it has one. */
export function kindOn(
  { conditions, conditionOf }: BoundaryFacets,
  facet: number,
): Condition['kind'] | undefined {
  return conditionOf[facet] < 0 ? undefined : conditions[conditionOf[facet]].kind;
}

/** True on a facet with Neumann, Robin or flux data. */
export function isNatural(facets: BoundaryFacets, facet: number): boolean {
  return (kindOn(facets, facet) ?? 'dirichlet') !== 'dirichlet';
}

/** One number for a side of a cell. */
export const facetKey = (cell: number, side: number): number => 8 * cell + side;

/** The keys of the facets on periodic sides. */
export function periodicFacets({ mesh, periodic }: Space): Set<number> {
  const keys = new Set<number>();
  for (const name of periodic.flat()) {
    const { cells, sides } = findBoundary(mesh, name);
    cells.forEach((cell, f) => keys.add(facetKey(cell, sides[f])));
  }
  return keys;
}

/** Decides which condition holds on each facet. Adds a warning for an entry that selects none. */
export function resolveBoundary(
  space: Space,
  entries: readonly BoundaryCondition[],
  time: number,
  warnings: string[],
): BoundaryFacets {
  const { mesh, sharing: ranks = ALONE } = space;
  const periodic = periodicFacets(space);
  const outer = outerFacets(mesh);
  const index = new Map<number, number>();
  outer.cells.forEach((cell, f) => index.set(facetKey(cell, outer.sides[f]), f));
  const conditionOf: number[] = Array(index.size).fill(-1);
  const conditions = entries.map((entry, e) => toCondition(entry, `boundary[${e}]`));
  const filters: Field[] = [];

  entries.forEach(({ on, where }, e) => {
    const { kind, value } = conditions[e];
    const filter =
      where === undefined ? undefined : toField(where as Coefficient, `boundary[${e}].where`);
    if (filter?.usesSolution)
      throw new FemError('invalid-input', `${filter.label} cannot depend on u.`);
    if (filter) filters.push(filter);
    const passes = filter && midpointTest(mesh, filter, time);
    let selected = 0;
    for (const name of listOf(on, `boundary[${e}].on`)) {
      const { cells, sides } = findBoundary(mesh, name);
      cells.forEach((cell, f) => {
        const key = facetKey(cell, sides[f]);
        // Periodic sides are no longer boundary, so `all` passes over them.
        if (periodic.has(key) && name === 'all') return;
        if (passes && !passes(cell, sides[f])) return;
        if (!index.has(key)) index.set(key, conditionOf.push(-1) - 1);
        const facet = index.get(key)!;
        if (kind === 'flux' && facet >= outer.cells.length) {
          const reason = `"${name}" has facets inside the mesh, where there is no inflow to prescribe`;
          throw new FemError(
            'invalid-input',
            `${value.label} cannot hold: ${reason}. Use neumann for a source on them.`,
          );
        }
        if (kind === 'dirichlet' || conditions[conditionOf[facet]]?.kind !== 'dirichlet') {
          conditionOf[facet] = e;
        }
        selected++;
      });
    }
    if (!ranks.some(selected > 0))
      warnings.push(
        `${filter?.label ?? value.label} selects no facet, so the entry has no effect.`,
      );
  });

  const keys = [...index.keys()];
  return {
    cells: Int32Array.from(keys, (key) => Math.floor(key / 8)),
    sides: Int32Array.from(keys, (key) => key % 8),
    outerCount: outer.cells.length,
    isPeriodic: Uint8Array.from(keys, (key) => Number(periodic.has(key))),
    conditions,
    inUse: conditions.filter((_, e) => ranks.some(conditionOf.includes(e))),
    conditionOf: Int32Array.from(conditionOf),
    filters,
    indexOf: (cell, side) => index.get(facetKey(cell, side)),
  };
}

/** Interpolates the Dirichlet data at the nodes. Where entries meet, the later one holds. */
export function dirichletConstraints(
  space: Space,
  facets: BoundaryFacets,
  time: number,
): Constraints {
  const nodal = new NodalValues(space, time);
  // Last entry first, so that data are never evaluated at a node where they do not hold.
  for (let e = facets.conditions.length - 1; e >= 0; e--) {
    const { kind, value } = facets.conditions[e];
    if (kind !== 'dirichlet') continue;
    facets.cells.forEach((cell, f) => {
      if (facets.conditionOf[f] === e) nodal.take(value, cell, facets.sides[f]);
    });
  }
  const { isSet: fixed, values } = nodal;
  if (space.sharing && facets.conditions.length > 0) {
    // The facet that fixes an outermost ghost may lie beyond this rank's cells.
    const marks = Float64Array.from(fixed);
    space.sharing.update(marks);
    space.sharing.update(values);
    fixed.set(marks);
  }
  return { fixed, values };
}
