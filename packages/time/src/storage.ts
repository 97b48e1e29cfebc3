import { diagonalOf, multiply, type SparseMatrix } from '@fem/core';
import type { DiscreteSystem, Inequalities } from '@fem/solvers';
import { matrixSum } from './matrices.js';
import { recall } from './recall.js';
import { combine } from './vectors.js';

/** A step adds carried − rate·mass·(u − previous) to the residual of its new level. */
export interface StepParts {
  readonly level: DiscreteSystem & Inequalities;
  readonly carried: Float64Array;
  readonly mass: SparseMatrix;
  /** 1/(θΔt) */
  readonly rate: number;
  readonly previous: Float64Array;
}

/** Adds the time derivative to systems. The same matrix gives the same object, and so keeps its factors. */
export class Storage {
  private readonly lasting = recall(matrixSum);
  private readonly passing = recall(matrixSum);

  /** The matrix of a first linear solve from the old values. */
  firstMatrix({ level, mass, rate, previous }: StepParts): SparseMatrix {
    if (level.kind === 'linear') return this.lasting(level.matrix, rate, mass);
    if (level.lowOrderMatrix) return this.lasting(level.lowOrderMatrix(), rate, mass);
    return this.passing(level.frozenMatrix(previous), rate, mass);
  }

  /** The equations of the step, in the new values. */
  system(parts: StepParts): DiscreteSystem & Inequalities {
    const { level, carried, mass, rate, previous } = parts;
    // The time derivative fixes the level of the solution.
    const frame = { meanWeights: undefined, bounds: boundsOf(parts) };
    if (level.kind === 'linear') {
      const load = combine(1, level.load, 1, combine(1, carried, rate, multiply(mass, previous)));
      return { ...level, ...frame, matrix: this.lasting(level.matrix, rate, mass), load };
    }
    const { rowStart, columns, values } = mass;
    const addedAt = (i: number, u: Float64Array): number => {
      let stored = 0;
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        stored += values[k] * (u[columns[k]] - previous[columns[k]]);
      return carried[i] - rate * stored;
    };
    const { jacobian, lowOrderMatrix, linearized, partialResidual } = level;
    return {
      ...level,
      ...frame,
      starts: undefined,
      guess: () => previous.slice(),
      residual(u, out) {
        level.residual(u, out);
        for (let i = 0; i < out.length; i++) out[i] += addedAt(i, u);
      },
      partialResidual:
        partialResidual &&
        ((u, rows, out) => {
          level.partialResidual!(u, rows, out);
          for (let k = 0; k < rows.length; k++) out[rows[k]] += addedAt(rows[k], u);
        }),
      frozenMatrix: (u) => this.passing(level.frozenMatrix(u), rate, mass),
      jacobian: jacobian && ((u) => matrixSum(level.jacobian!(u), rate, mass)),
      lowOrderMatrix: lowOrderMatrix && (() => this.lasting(level.lowOrderMatrix!(), rate, mass)),
      linearized:
        linearized &&
        ((u) => {
          const inner = { ...level.linearized!(u), constraints: level.constraints };
          return new Storage().system({ ...parts, level: inner });
        }),
    };
  }
}

/** Richardson's weights stand for the diagonal, so they grow with it. */
function boundsOf({ level: { bounds }, mass, rate }: StepParts): Inequalities['bounds'] {
  if (!bounds?.richardson) return bounds;
  const weights = combine(1, bounds.richardson.weights, rate, diagonalOf(mass));
  return { ...bounds, richardson: { ...bounds.richardson, weights } };
}
