import { sumEach } from '@fem/core';
import { cellMeasure, describeMesh, type Mesh, type MeshDescription } from '@fem/mesh';
import { isGhostCell } from '@fem/mesh/parts';
import { probeValue, type Probe, type Space } from '@fem/spaces';

/** The description of the cells that a part owns, made without a copy of them. */
function describeOwned(mesh: Mesh): MeshDescription {
  const isOwned = (cell: number): boolean => !isGhostCell(mesh, cell);
  const regions = mesh.regions.map((region) => ({
    ...region,
    cells: region.cells.filter(isOwned),
  }));
  const boundaries = mesh.boundaries.map(({ name, cells, sides }) => ({
    name,
    cells: cells.filter(isOwned),
    sides: sides.filter((_, f) => isOwned(cells[f])),
  }));
  const all = describeMesh({ ...mesh, regions, boundaries });
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (isOwned(cell)) continue;
    all.cells--;
    all.measure -= cellMeasure(mesh, cell);
  }
  return all;
}

/** The description of a space's mesh; of the whole mesh, if that is one part of it. */
export function describeWhole({ mesh, sharing }: Space): MeshDescription {
  if (!sharing) return describeMesh(mesh);
  // The first dofs are the vertices.
  const nodes = sharing.isOwned.subarray(0, mesh.vertexCount).reduce((a, b) => a + b, 0);
  const parts = sharing.gather({ ...describeOwned(mesh), nodes });
  const total = (pick: (part: MeshDescription) => number): number =>
    parts.reduce((sum, part) => sum + pick(part), 0);
  const byName = (key: 'boundaries' | 'regions'): Record<string, number> =>
    Object.fromEntries(mesh[key].map(({ name }) => [name, total((part) => part[key][name])]));
  return {
    dimension: mesh.dimension,
    nodes: total((part) => part.nodes),
    cells: total((part) => part.cells),
    measure: total((part) => part.measure),
    boundaries: byName('boundaries'),
    regions: byName('regions'),
  };
}

/** A point that another rank answers for. */
const ELSEWHERE: Probe = { dofs: new Int32Array(0), weights: new Float64Array(0) };

/**
 * Gives each point that some rank has found to just one. A rank claims it only in a cell with a dof
 * of its own: further out, a point might have been taken for one on the boundary.
 */
export function shareProbes(
  { sharing }: Space,
  found: (Probe | undefined)[],
): (Probe | undefined)[] {
  if (!sharing) return found;
  const claims = found.flatMap((probe, k) =>
    probe?.dofs.some((i) => sharing.isOwned[i]) ? k : [],
  );
  const shared: (Probe | undefined)[] = found.map(() => undefined);
  sharing.gather(claims).forEach((points, rank) => {
    for (const k of points) shared[k] ??= rank === sharing.rank ? found[k] : ELSEWHERE;
  });
  return shared;
}

/** The values at such probes, on every rank; undefined where there is no probe. */
export function valuesAtProbes<P extends Probe | undefined>(
  { sharing }: Space,
  probes: readonly P[],
  u: Float64Array,
): (number | Exclude<P, Probe>)[] {
  const values = Float64Array.from(probes, (probe) => (probe ? probeValue(probe, u) : 0));
  if (probes.length > 0) sumEach(values, sharing);
  return probes.map((probe, k) => (probe ? values[k] : (probe as Exclude<P, Probe>)));
}
