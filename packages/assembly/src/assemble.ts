import { withValues, type SparseMatrix } from '@fem/core';
import { boundaryKernel } from './boundary-term.js';
import { isNatural } from './boundary.js';
import type { Cell } from './cell.js';
import { forEachCell, forEachFacet } from './loops.js';
import type { Model } from './model.js';
import { cellPattern, Scatter } from './pattern.js';
import { ruleDegree } from './rule-degree.js';
import type { Kernel, Term } from './term.js';

/** A matrix and its load, on all dofs: Dirichlet rows are assembled as if the boundary were natural. */
export interface Assembled {
  readonly matrix: SparseMatrix;
  readonly load: Float64Array;
}

/** Like a `Visitor`, with a function that computes the local system for `cell.u` as it then is. */
type Collector = (cell: Cell, compute: () => void) => () => void;

/** The one assembly loop: the terms over the cells, then the boundary integrals. */
function forEachLocalSystem(
  model: Model,
  terms: readonly Term[],
  iterate: Float64Array | undefined,
  collector: Collector,
): void {
  const collect = (cell: Cell, kernels: readonly Kernel[]): (() => void) => {
    const { matrix, load } = cell;
    return collector(cell, () => {
      for (let k = 0; k < matrix.length; k++) matrix[k] = 0;
      for (let i = 0; i < load.length; i++) load[i] = 0;
      cell.evaluate();
      for (let k = 0; k < kernels.length; k++) kernels[k]();
    });
  };
  forEachCell(model, { iterate, degree: (shape) => ruleDegree(model, terms, shape) }, (cell) =>
    collect(
      cell,
      terms.map((term) => term.kernel(cell)),
    ),
  );
  const { facets, isConservative } = model;
  const only = (f: number): boolean =>
    isNatural(facets, f) || (isConservative && !facets.isPeriodic[f]);
  forEachFacet(model, { iterate, only }, (side) => collect(side, [boundaryKernel(side)]));
}

/** The matrix and load of the terms, with whatever depends on the solution frozen at `iterate`. */
export function assemble(model: Model, terms: readonly Term[], iterate?: Float64Array): Assembled {
  const { cellStart, cellDofs, dofCount } = model.space;
  const scatter = new Scatter(withValues(cellPattern(model.space)));
  const load = new Float64Array(dofCount);
  forEachLocalSystem(model, terms, iterate, (cell, compute) => () => {
    compute();
    const first = cellStart[cell.values.cell];
    const n = cell.values.dofCount;
    scatter.add(cell.matrix, cellDofs, first, n);
    for (let i = 0; i < n; i++) load[cellDofs[first + i]] += cell.load[i];
  });
  return { matrix: scatter.matrix, load };
}

/** Writes the local load minus the local matrix times `u` to `out`. */
function localResidual({ matrix, load }: Cell, u: Float64Array, out: Float64Array): void {
  const n = u.length;
  for (let i = 0; i < n; i++) {
    let sum = load[i];
    for (let j = 0; j < n; j++) sum -= matrix[i * n + j] * u[j];
    out[i] = sum;
  }
}

/** Writes load − matrix·u to `out`, without forming the matrix. */
export function assembleResidual(
  model: Model,
  terms: readonly Term[],
  u: Float64Array,
  out: Float64Array,
): void {
  const { cellStart, cellDofs } = model.space;
  out.fill(0);
  forEachLocalSystem(model, terms, u, (cell, compute) => {
    const local = new Float64Array(cell.u.length);
    return () => {
      compute();
      localResidual(cell, cell.u, local);
      const first = cellStart[cell.values.cell];
      for (let i = 0; i < local.length; i++) out[cellDofs[first + i]] += local[i];
    };
  });
}

/** The square root of the unit roundoff, where a forward difference is most accurate. */
const DIFFERENCE_STEP = 2 ** -26;

/**
 * The derivative of matrix·u − load. It is the frozen matrix, plus the effect that each local dof
 * has through the coefficients, taken by a difference. So no term needs a derivative of its own.
 */
export function assembleJacobian(
  model: Model,
  terms: readonly Term[],
  u: Float64Array,
): SparseMatrix {
  const { cellStart, cellDofs } = model.space;
  const scatter = new Scatter(withValues(cellPattern(model.space)));
  const size = u.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  forEachLocalSystem(model, terms, u, (cell, compute) => {
    const n = cell.u.length;
    const [held, before, after] = [0, 1, 2].map(() => new Float64Array(n));
    const jacobian = new Float64Array(n * n);
    return () => {
      compute();
      held.set(cell.u);
      jacobian.set(cell.matrix);
      localResidual(cell, held, before);
      for (let j = 0; j < n; j++) {
        // Away from zero, where a power or a root of u is likely to end its domain.
        const step =
          DIFFERENCE_STEP * Math.max(Math.abs(held[j]), 1e-3 * size) * (held[j] < 0 ? -1 : 1);
        cell.u[j] += step;
        compute();
        cell.u[j] = held[j];
        localResidual(cell, held, after);
        for (let i = 0; i < n; i++) jacobian[i * n + j] += (before[i] - after[i]) / step;
      }
      scatter.add(jacobian, cellDofs, cellStart[cell.values.cell], n);
    };
  });
  return scatter.matrix;
}
