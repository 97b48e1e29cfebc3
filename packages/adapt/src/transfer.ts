import { checkKeys, FemError } from '@fem/core';
import { referenceCells } from '@fem/mesh';
import { forEachOverlap } from '@fem/mesh/parts';
import { elementOf, type FiniteElement } from '@fem/spaces';
import { restoreMass } from './mass.js';
import type { AdaptedSpace } from './refinement.js';

/** What a transfer between meshes must keep. */
export interface TransferOptions {
  /**
   * Keeps the new nodal values within the range of the old ones. Degree 1 does so anyway; at higher
   * degrees it cuts off a peak between the old nodes. Default true.
   */
  readonly keepBounds?: boolean;
  /** Also keeps the integral, which coarsening and curved boundaries change. Default false. */
  readonly keepMass?: boolean;
  /** 1 for each new dof that `keepMass` must leave alone. */
  readonly fixed?: Uint8Array;
}

/** Carries a function of one space to the other. */
export type Transfer = (u: Float64Array, options?: TransferOptions) => Float64Array;

/** How far outside a cell, in barycentric coordinates, rounding can put one of its nodes. */
const OUTSIDE = 1e-9;

/** Writes the values of an element's basis at a point, given by its barycentric coordinates, from `out[at]` on. */
function basisAt(
  { nodes }: FiniteElement,
  point: Float64Array,
  out: Float64Array,
  at: number,
): void {
  for (let i = 0; i < nodes.length; i++) {
    const { factors } = nodes[i];
    let value = 1;
    for (let k = 0; k < factors.length; k++) {
      const { constant, slope } = factors[k];
      let factor = constant;
      for (let m = 1; m < point.length; m++) factor += slope[m - 1] * point[m];
      value *= factor;
    }
    out[at + i] = value;
  }
}

/** For each new dof: an old cell that holds its node, and the weights of that cell's dofs there. */
function locateNodes(from: AdaptedSpace, to: AdaptedSpace) {
  const { cellDofs, dofCount, mesh } = to.space;
  const element = elementOf(to.space, referenceCells[mesh.cellShapes[0]]);
  const size = element.nodes.length;
  const n = mesh.dimension + 1;
  const nodes = Float64Array.from(
    element.nodes.flatMap(({ point }) => [point.reduce((rest, x) => rest - x, 1), ...point]),
  );
  const cells = new Int32Array(dofCount).fill(-1);
  const weights = new Float64Array(size * dofCount);
  const point = new Float64Array(n);
  forEachOverlap(from.hierarchy, to.hierarchy, (old, cell, depth, map) => {
    for (let node = 0; node < size; node++) {
      const dof = cellDofs[size * cell + node];
      if (cells[dof] >= 0) continue;
      let least = 0;
      for (let i = 0; depth !== 0 && i < n; i++) {
        point[i] = 0;
        for (let j = 0; j < n; j++) point[i] += map[i * n + j] * nodes[n * node + j];
        least = Math.min(least, point[i]);
      }
      if (least < -OUTSIDE) continue;
      cells[dof] = old;
      if (depth === 0) weights[size * dof + node] = 1;
      else basisAt(element, point, weights, size * dof);
    }
  });
  return { cells, weights, size };
}

/** Interpolation from a space to that of the same degree on an adapted mesh. Refinement loses nothing. */
export function transferBetween(from: AdaptedSpace, to: AdaptedSpace): Transfer {
  const isFit = ({ space, hierarchy }: AdaptedSpace): boolean =>
    space.mesh === hierarchy.mesh && space.degree === from.space.degree && !space.plain;
  if (!isFit(from) || !isFit(to)) {
    const need = 'two Lagrange spaces of one degree, each on the mesh of its hierarchy';
    throw new FemError('invalid-input', `A transfer needs ${need}.`);
  }
  const { cells, weights, size } = locateNodes(from, to);
  const { cellDofs, dofCount } = from.space;
  return (u, options = {}) => {
    checkKeys(options, ['keepBounds', 'keepMass', 'fixed'], 'the options of a transfer');
    const { keepBounds = true, keepMass = false, fixed } = options;
    if (u.length !== dofCount) {
      const counts = `${u.length} values, but its space has ${dofCount} dofs`;
      throw new FemError('invalid-input', `The function to transfer has ${counts}.`);
    }
    let [lower, upper] = [Infinity, -Infinity];
    for (let i = 0; i < dofCount; i++) {
      lower = Math.min(lower, u[i]);
      upper = Math.max(upper, u[i]);
    }
    const out = new Float64Array(cells.length);
    for (let dof = 0; dof < out.length; dof++) {
      let value = 0;
      for (let i = 0; i < size; i++)
        value += weights[size * dof + i] * u[cellDofs[size * cells[dof] + i]];
      out[dof] = keepBounds ? Math.min(upper, Math.max(lower, value)) : value;
    }
    if (keepMass) restoreMass({ ...from, u }, { ...to, u: out }, [lower, upper], fixed);
    return out;
  };
}
