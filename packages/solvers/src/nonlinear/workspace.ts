import { ALONE, FemError, type Sharing, type SparseMatrix } from '@fem/core';
import { areEqual, sharePattern, type Pattern } from '../matrices.js';
import { findFloatingParts, looseParts, type FloatingPart } from './floating.js';
import { HeldSolver } from './held-solver.js';
import { sweepGraph, type SweepGraph } from './sweep-graph.js';

/** What `solveSystem` keeps from one call to the next. It has nothing to read or set. */
export interface SolverWorkspace {
  readonly kind: 'solver workspace';
}

export class Workspace implements SolverWorkspace {
  readonly kind = 'solver workspace';
  readonly solver = new HeldSolver();
  private loose: { pattern: Pattern; fixed: Uint8Array; parts: Int32Array[] } | undefined;
  private swept: { matrix: SparseMatrix; fixed: Uint8Array; graph: SweepGraph } | undefined;

  /** The search depends on the pattern alone. Whether a loose part floats depends on the values. */
  floatingParts(
    matrix: SparseMatrix,
    fixed: Uint8Array,
    sharing?: Sharing,
    constant?: Uint8Array,
  ): FloatingPart[] {
    let { loose } = this;
    const isSame = loose && sharePattern(loose.pattern, matrix) && areEqual(loose.fixed, fixed);
    if (!loose || (sharing ?? ALONE).some(!isSame)) {
      const pattern = { rowStart: matrix.rowStart, columns: matrix.columns };
      loose = this.loose = {
        pattern,
        fixed: fixed.slice(),
        parts: looseParts(matrix, fixed, sharing),
      };
    }
    return findFloatingParts(matrix, fixed, loose.parts, sharing, constant);
  }

  sweepGraph(matrix: SparseMatrix, fixed: Uint8Array): SweepGraph {
    const { swept } = this;
    const isSame =
      swept &&
      sharePattern(swept.matrix, matrix) &&
      areEqual(swept.matrix.values, matrix.values) &&
      areEqual(swept.fixed, fixed);
    if (isSame) return swept.graph;
    return (this.swept = { matrix, fixed: fixed.slice(), graph: sweepGraph(matrix, fixed) }).graph;
  }
}

/**
 * For many calls of `solveSystem` on small changes of one problem, as in time stepping. The
 * ordering is kept while the matrix keeps its pattern, and the factors while it keeps its values.
 * Any system may follow any other.
 */
export function createSolverWorkspace(): SolverWorkspace {
  return new Workspace();
}

/** The caller's workspace, or else one for a single call. */
export function openWorkspace(workspace: SolverWorkspace = new Workspace()): Workspace {
  if (workspace instanceof Workspace) return workspace;
  throw new FemError('invalid-input', 'The workspace must be one made by createSolverWorkspace().');
}
