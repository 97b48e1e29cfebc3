import type { SparseMatrix } from '@fem/core';
import { singular } from '../direct/errors.js';
import { findFloatingParts } from '../nonlinear/floating.js';
import { createResidualCheck, type ResidualCheck } from '../residual.js';
import { orderAlongFlow } from './downstream-order.js';
import { flowGraph, signedScale } from './flow-graph.js';
import { localOrder } from './local-order.js';
import { splitMatrix, type SplitMatrix } from './split-matrix.js';

/** With a smaller skew share, regular aggregates gain more than sweeping downstream does. */
const LEAST_ORDERED_SKEW = 0.25;

/** A matrix, and the copy of it on which iterations work. */
export interface WorkingSystem {
  readonly check: ResidualCheck;
  readonly split: SplitMatrix;
  /** Row i of the matrix, times `scale[i]`, is row `rank[i]` of `split`. */
  readonly scale: Float64Array;
  readonly rank: Int32Array;
  readonly isSymmetric: boolean;
  /** The share of the flow that runs against the downstream order. */
  readonly backwardShare: number;
}

/** An unknown whose row or column holds only zeros, or -1. */
function findEmpty({ rowCount, rowStart, columns, values }: SparseMatrix): number {
  const isUsed = new Uint8Array(rowCount);
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (values[k] === 0) continue;
      isUsed[i] |= 1;
      isUsed[columns[k]] |= 2;
    }
  }
  return isUsed.findIndex((uses) => uses !== 3);
}

/** Iterations would return one of the many solutions of these systems, and never notice. */
function refusePlainlySingular(matrix: SparseMatrix, split: SplitMatrix): void {
  const empty = split.diagonal.includes(0) ? findEmpty(matrix) : -1;
  if (empty >= 0) throw singular(empty, 'its row or its column holds only zeros');
  const [floating] = findFloatingParts(matrix, new Uint8Array(matrix.rowCount));
  if (floating) throw singular(floating.pin, 'nothing fixes its level and that of its neighbours');
}

export function createWorkingSystem(matrix: SparseMatrix): WorkingSystem {
  const check = createResidualCheck(matrix);
  const scale = signedScale(matrix, check.rowScale);
  const flow = orderAlongFlow(flowGraph(matrix, scale));
  const order = flow.skewShare < LEAST_ORDERED_SKEW ? localOrder(matrix) : flow.order;
  const rank = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) rank[order[i]] = i;
  const split = splitMatrix(matrix, scale, rank);
  refusePlainlySingular(matrix, split);
  return {
    check,
    split,
    scale,
    rank,
    isSymmetric: flow.skewShare === 0,
    backwardShare: flow.backwardShare,
  };
}
