import { cellMeasure, facetMeasure } from './geometry.js';
import type { Group, Mesh } from './mesh.js';
import { polytopeVertices } from './polytopes/outlines.js';

/** The size of a mesh and of its groups, by corner nodes. If it has polytopes, they are the cells. */
export interface MeshDescription {
  dimension: number;
  nodes: number;
  cells: number;
  measure: number;
  /** The measure of each boundary, by name. */
  boundaries: Record<string, number>;
  /** The measure of each region, by name. */
  regions: Record<string, number>;
}

/** Kahan's compensated sum. */
function sum(count: number, term: (index: number) => number): number {
  let total = 0;
  let lost = 0;
  for (let i = 0; i < count; i++) {
    const value = term(i) - lost;
    const next = total + value;
    lost = next - total - value;
    total = next;
  }
  return total;
}

/** Unlike an assignment, `fromEntries` makes an ordinary key of `__proto__`. */
function byName<T extends Group>(groups: readonly T[], measure: (group: T) => number) {
  return Object.fromEntries(groups.map((group) => [group.name, measure(group)]));
}

/** Counts and measures a mesh and its groups. */
export function describeMesh(mesh: Mesh): MeshDescription {
  const measure = sum(mesh.cellCount, (cell) => cellMeasure(mesh, cell));
  return {
    dimension: mesh.dimension,
    nodes: mesh.polytopes ? polytopeVertices(mesh).length : mesh.vertexCount,
    cells: mesh.polytopes?.count ?? mesh.cellCount,
    measure,
    boundaries: byName(mesh.boundaries, ({ cells, sides }) =>
      sum(cells.length, (i) => facetMeasure(mesh, cells[i], sides[i])),
    ),
    regions: byName(mesh.regions, ({ cells }) =>
      cells.length === mesh.cellCount
        ? measure
        : sum(cells.length, (i) => cellMeasure(mesh, cells[i])),
    ),
  };
}
