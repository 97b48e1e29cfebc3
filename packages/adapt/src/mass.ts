import { bindEquation, forEachCell } from '@fem/assembly';
import { multiples } from '@fem/core/parts';
import { forEachOverlap } from '@fem/mesh/parts';
import type { Space } from '@fem/spaces';
import type { AdaptedSpace } from './refinement.js';

type AdaptedFunction = AdaptedSpace & { readonly u: Float64Array };

/** The integral of a function over each cell, and of each basis function over the mesh. */
function integralsOf(space: Space, u: Float64Array): { cells: Float64Array; dofs: Float64Array } {
  const cells = new Float64Array(space.mesh.cellCount);
  const dofs = new Float64Array(space.dofCount);
  const degree = (): number => space.degree + (space.mesh.curved ? space.mesh.dimension : 0);
  forEachCell(bindEquation(space, {}), { degree }, ({ values }) => () => {
    const { cell, dofCount: n, phi, dx } = values;
    for (let q = 0; q < dx.length; q++) {
      for (let i = 0; i < n; i++) {
        const dof = space.cellDofs[n * cell + i];
        dofs[dof] += phi[q * n + i] * dx[q];
        cells[cell] += u[dof] * phi[q * n + i] * dx[q];
      }
    }
  });
  return { cells, dofs };
}

/** For each new cell: the mass that interpolation has lost in it, and the range of the old values there. */
function lossesOf(from: AdaptedFunction, to: AdaptedFunction, after: Float64Array) {
  const before = integralsOf(from.space, from.u).cells;
  const { cellStart, cellDofs } = from.space;
  const losses = new Float64Array(after.length);
  const lower = new Float64Array(after.length).fill(Infinity);
  const upper = new Float64Array(after.length).fill(-Infinity);
  forEachOverlap(from.hierarchy, to.hierarchy, (old, cell, depth) => {
    if (depth >= 0) return;
    losses[cell] += before[old] - after[cell] * 2 ** depth;
    for (let k = cellStart[old]; k < cellStart[old + 1]; k++) {
      lower[cell] = Math.min(lower[cell], from.u[cellDofs[k]]);
      upper[cell] = Math.max(upper[cell], from.u[cellDofs[k]]);
    }
  });
  return { losses, lower, upper, total: before.reduce((sum, mass) => sum + mass, 0) };
}

/**
 * Gives an interpolated function the integral of the old one, without leaving the old range. Each
 * merged cell first takes back what it has lost; the rest is spread over the mesh.
 */
export function restoreMass(
  from: AdaptedFunction,
  to: AdaptedFunction,
  [least, most]: readonly [number, number],
  fixed?: Uint8Array,
): void {
  const { u, space } = to;
  const { cells, dofs: weights } = integralsOf(space, u);
  const { losses, lower, upper, total } = lossesOf(from, to, cells);

  /** Moves some dofs towards a bound, each in proportion to its room and its `share`, to add up to `mass`. */
  const fill = (dofs: Int32Array, mass: number, bound: number, share?: Float64Array): void => {
    const roomOf = (dof: number): number => {
      const room = bound - u[dof];
      return fixed?.[dof] || weights[dof] <= 0 || room * mass <= 0 ? 0 : room * (share?.[dof] ?? 1);
    };
    let capacity = 0;
    for (const dof of dofs) capacity += weights[dof] * roomOf(dof);
    const part = capacity && Math.min(1, mass / capacity);
    for (const dof of dofs)
      u[dof] = part === 1 && !share && roomOf(dof) ? bound : u[dof] + part * roomOf(dof);
  };

  losses.forEach((loss, cell) => {
    if (loss === 0) return;
    const dofs = space.cellDofs.subarray(space.cellStart[cell], space.cellStart[cell + 1]);
    fill(dofs, loss, loss > 0 ? upper[cell] : lower[cell]);
  });
  const all = multiples(u.length);
  // At first, values at either end of the range stay there, so that a clean background remains so.
  const inner = u.map(
    (value) => Math.max(0, Math.min(value - least, most - value)) / (most - least || 1),
  );
  for (const share of [inner, undefined]) {
    const missing = u.reduce((rest, value, dof) => rest - value * weights[dof], total);
    if (Math.abs(missing) <= Number.EPSILON * u.length ** 0.5 * Math.abs(total)) return;
    fill(all, missing, missing > 0 ? most : least, share);
  }
}
