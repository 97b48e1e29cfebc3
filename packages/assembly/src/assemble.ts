import { multiply, withValues, type SparseMatrix } from '@fem/core';
import type { NonlinearSystem } from '@fem/solvers';
import { patchLoop, wholeLoop, type Loop } from './local-systems.js';
import type { Model } from './model.js';
import type { LocalSystem } from './patch.js';
import { patternOfTerms, type Pattern } from './pattern.js';
import { Scatter } from './scatter.js';
import { isPatchTerm, type PatchTerm, type Terms } from './term.js';

/** A matrix and its load, on all dofs: Dirichlet rows are assembled as if the boundary were natural. */
export interface Assembled {
  readonly matrix: SparseMatrix;
  readonly load: Float64Array;
}

/** Adds the local systems to `matrix`, and returns it with their load. */
function addSystems(loop: Loop, matrix: SparseMatrix, iterate?: Float64Array): Assembled {
  const scatter = new Scatter(matrix);
  const load = new Float64Array(matrix.rowCount);
  loop(iterate, (local, compute) => (dofs, first) => {
    compute();
    const n = local.load.length;
    scatter.add(local.matrix, dofs, first, n);
    for (let i = 0; i < n; i++) load[dofs[first + i]] += local.load[i];
  });
  return { matrix, load };
}

/** The matrix and load of the terms, with whatever depends on the solution frozen at `iterate`. */
export function assemble(model: Model, terms: Terms, iterate?: Float64Array): Assembled {
  return equationsOfTerms(model, terms).assemble(iterate);
}

/** The matrices of a term's patches, one after another, each row-major on the dofs of its patch. */
export function patchMatrices(
  model: Model,
  term: PatchTerm,
  iterate?: Float64Array,
): { start: Int32Array; values: Float64Array } {
  const { count, dofStart } = term.patches;
  const start = new Int32Array(count + 1);
  for (let p = 0; p < count; p++) start[p + 1] = start[p] + (dofStart[p + 1] - dofStart[p]) ** 2;
  const values = new Float64Array(start[count]);
  let index = 0;
  patchLoop(model, [term])(iterate, (local, compute) => () => {
    compute();
    values.set(local.matrix, start[index++]);
  });
  return { start, values };
}

/** Writes the local load minus the local matrix times `u` to `out`. */
function localResidual({ matrix, load }: LocalSystem, u: Float64Array, out: Float64Array): void {
  const n = u.length;
  for (let i = 0; i < n; i++) {
    let sum = load[i];
    for (let j = 0; j < n; j++) sum -= matrix[i * n + j] * u[j];
    out[i] = sum;
  }
}

/** Adds the local residuals to `out`; with a `scatter`, also the local matrices to its own. */
function addResiduals(loop: Loop, u: Float64Array, out: Float64Array, scatter?: Scatter): void {
  loop(u, (local, compute) => {
    const residual = new Float64Array(local.u.length);
    return (dofs, first) => {
      compute();
      localResidual(local, local.u, residual);
      for (let i = 0; i < residual.length; i++) out[dofs[first + i]] += residual[i];
      scatter?.add(local.matrix, dofs, first, residual.length);
    };
  });
}

/** Writes load − matrix·u to `out`, without forming the matrix. */
export function assembleResidual(
  model: Model,
  terms: Terms,
  u: Float64Array,
  out: Float64Array,
): void {
  addResiduals(wholeLoop(model, terms), u, out.fill(0));
}

/** The square root of the unit roundoff, where a forward difference is most accurate. */
const DIFFERENCE_STEP = 2 ** -26;

function addJacobians(loop: Loop, matrix: SparseMatrix, u: Float64Array): SparseMatrix {
  const scatter = new Scatter(matrix);
  const size = u.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  loop(u, (local, compute) => {
    const n = local.u.length;
    const [held, before, after] = [0, 1, 2].map(() => new Float64Array(n));
    const jacobian = new Float64Array(n * n);
    return (dofs, first) => {
      compute();
      held.set(local.u);
      jacobian.set(local.matrix);
      localResidual(local, held, before);
      for (let j = 0; j < n; j++) {
        // Away from zero, where a power or a root of u is likely to end its domain.
        const step =
          DIFFERENCE_STEP * Math.max(Math.abs(held[j]), 1e-3 * size) * (held[j] < 0 ? -1 : 1);
        local.u[j] += step;
        compute();
        local.u[j] = held[j];
        localResidual(local, held, after);
        for (let i = 0; i < n; i++) jacobian[i * n + j] += (before[i] - after[i]) / step;
      }
      scatter.add(jacobian, dofs, first, n);
    };
  });
  return matrix;
}

/**
 * The derivative of matrix·u − load. It is the frozen matrix, plus the effect that each local dof
 * has through the coefficients, taken by a difference. So no term needs a derivative of its own.
 */
export function assembleJacobian(model: Model, terms: Terms, u: Float64Array): SparseMatrix {
  return equationsOfTerms(model, terms).jacobian(u);
}

/** The equations that a loop gives, on a pattern. A method with a basis of its own brings its own loop. */
export function equationsOfLoop(
  loop: Loop,
  pattern: Pattern,
): {
  assemble(iterate?: Float64Array): Assembled;
  residual(u: Float64Array, out: Float64Array): void;
  jacobian(u: Float64Array): SparseMatrix;
} {
  return {
    assemble: (iterate) => addSystems(loop, withValues(pattern), iterate),
    residual: (u, out) => addResiduals(loop, u, out.fill(0)),
    jacobian: (u) => addJacobians(loop, withValues(pattern), u),
  };
}

const equationsOfTerms = (model: Model, terms: Terms): ReturnType<typeof equationsOfLoop> =>
  equationsOfLoop(wholeLoop(model, terms), patternOfTerms(model.space, terms));

/** The equations where only patch terms depend on the solution: all the rest is assembled once. */
export function withConstantPart(
  model: Model,
  terms: Terms,
): Pick<NonlinearSystem, 'residual' | 'frozenMatrix' | 'jacobian'> {
  const constant = wholeLoop(
    model,
    terms.filter((term) => !term.usesSolution),
  );
  const varying = patchLoop(
    model,
    terms.filter(isPatchTerm).filter((term) => term.usesSolution),
  );
  const { matrix, load } = addSystems(constant, withValues(patternOfTerms(model.space, terms)));
  const copy = (): SparseMatrix => withValues(matrix, matrix.values.slice());
  return {
    residual(u, out) {
      multiply(matrix, u, out);
      for (let i = 0; i < out.length; i++) out[i] = load[i] - out[i];
      addResiduals(varying, u, out);
    },
    frozenMatrix: (u) => addSystems(varying, copy(), u).matrix,
    jacobian: (u) => addJacobians(varying, copy(), u),
  };
}

/**
 * The residual and the frozen matrix from one pass over the cells, kept for the last iterate: a
 * solver mostly wants both, and more than once. The data must not change while this is in use.
 */
export function withLastIterate(
  model: Model,
  terms: Terms,
): Pick<NonlinearSystem, 'residual' | 'frozenMatrix'> {
  const loop = wholeLoop(model, terms);
  const matrix = withValues(patternOfTerms(model.space, terms));
  const residual = new Float64Array(matrix.rowCount);
  let last: Float64Array | undefined;
  const moveTo = (u: Float64Array): void => {
    if (last?.every((value, i) => value === u[i])) return;
    // The loop throws where u lies outside the domain of a coefficient.
    last = undefined;
    matrix.values.fill(0);
    addResiduals(loop, u, residual.fill(0), new Scatter(matrix));
    last = u.slice();
  };
  return {
    residual(u, out) {
      moveTo(u);
      out.set(residual);
    },
    frozenMatrix(u) {
      moveTo(u);
      return withValues(matrix, matrix.values.slice());
    },
  };
}
