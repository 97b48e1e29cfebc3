import { checkPositive, checkWhole } from '@fem/core';
import { adaptMesh, type MeshChanges, type MeshHierarchy } from '@fem/mesh';
import { lagrangeSpace, type Space } from '@fem/spaces';

/** A space on the mesh of a hierarchy. */
export interface AdaptedSpace {
  readonly hierarchy: MeshHierarchy;
  readonly space: Space;
}

/** What no adapted mesh may exceed. */
export interface MeshLimits {
  readonly maxUnknowns?: number;
  readonly maxCells?: number;
  /** A cell that this many bisections have made is not marked again. Neighbours may go a little further. */
  readonly maxLevel?: number;
}

/** Beyond this many halvings of the first mesh's edges, coordinates would run out of digits. */
const MOST_HALVINGS = 40;

export function checkLimits(
  { maxUnknowns, maxCells, maxLevel }: MeshLimits,
  dimension: number,
): void {
  checkPositive(maxUnknowns ?? 1, 'maxUnknowns');
  checkPositive(maxCells ?? 1, 'maxCells');
  checkWhole(maxLevel ?? 0, `In ${dimension}D, maxLevel`, 0, MOST_HALVINGS * dimension);
}

/** The space of the same degree and periodic sides on another hierarchy's mesh. */
export const spaceLike = ({ degree, periodic }: Space, hierarchy: MeshHierarchy): AdaptedSpace => ({
  hierarchy,
  space: lagrangeSpace(hierarchy.mesh, { degree, periodic }),
});

/** By what factor a mesh may still grow, and which limit says so. */
export function roomFor(
  { space }: AdaptedSpace,
  { maxUnknowns = Infinity, maxCells = Infinity }: MeshLimits,
): { factor: number; limit: 'maxUnknowns' | 'maxCells' } {
  const [ofUnknowns, ofCells] = [maxUnknowns / space.dofCount, maxCells / space.mesh.cellCount];
  return ofUnknowns <= ofCells
    ? { factor: ofUnknowns, limit: 'maxUnknowns' }
    : { factor: ofCells, limit: 'maxCells' };
}

/** Keeps the given part of the marks: those with the largest indicators. */
function trimmed(refine: Uint8Array, indicators: Float64Array, part: number): Uint8Array {
  const marked = indicators.filter((_, cell) => refine[cell] > 0).sort();
  const count = Math.floor(part * marked.length);
  const least = marked[marked.length - count] ?? Infinity;
  let ties = count - marked.filter((value) => value > least).length;
  return refine.map((times, cell) => {
    if (times === 0 || indicators[cell] < least) return 0;
    return indicators[cell] > least || ties-- > 0 ? times : 0;
  });
}

/** Each further try aims this much lower, since conformity does not grow in proportion to the marks. */
const CAUTION = 0.9;

/** Makes the changes, or where that would pass a limit on size, only the most urgent refinements. */
export function adaptWithin(
  current: AdaptedSpace,
  changes: MeshChanges & { refine: Uint8Array },
  indicators: Float64Array,
  limits: MeshLimits,
): { next: AdaptedSpace; limit?: 'maxUnknowns' | 'maxCells' } {
  const room = roomFor(current, limits).factor;
  let { refine } = changes;
  let limit: 'maxUnknowns' | 'maxCells' | undefined;
  for (let caution = 1; ; caution *= CAUTION) {
    const isLast = !refine.some(Boolean);
    const hierarchy = adaptMesh(current.hierarchy, {
      ...changes,
      ...(isLast && { delaunay: false }),
      refine,
      periodic: current.space.nodeDofs && vertexLabels(current.space),
    });
    if (hierarchy === current.hierarchy) return { next: current, limit };
    const next = spaceLike(current.space, hierarchy);
    const left = roomFor(next, limits);
    if (left.factor >= 1 || isLast) return { next, limit };
    limit = left.limit;
    const part = room > 1 ? (room - 1) / (room / left.factor - 1) : 0;
    refine = trimmed(refine, indicators, CAUTION * caution * part);
  }
}

/** Vertices come first among the nodes, and so do their dofs. */
const vertexLabels = ({ nodeDofs, mesh }: Space): Int32Array =>
  nodeDofs!.subarray(0, mesh.vertexCount);
