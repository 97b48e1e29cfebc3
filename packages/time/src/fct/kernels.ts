import { kernelModule } from '@fem/core/parts';
import { KERNELS } from '../generated/kernels.js';

/** A triangle as the kernels take it: its number of rows, and the addresses of its arrays. */
export type TriangleArguments = [
  count: number,
  rows: number,
  start: number,
  columns: number,
  values: number,
];

/** The active nodes, their edges, and the limiter's work arrays. */
export type EdgeArguments = [
  count: number,
  active: number,
  start: number,
  ends: number,
  fluxes: number,
  shares: number,
];

/** The exports of assembly/index.ts. */
export interface Kernels {
  multiply(...given: [...TriangleArguments, x: number, out: number]): void;
  sweep(
    ...given: [...TriangleArguments, x: number, lag: number, right: number, least: number]
  ): number;
  correct(
    ...given: [...Parameters<Kernels['sweep']>, inverse: number, out: number, norms: number]
  ): void;
  sumFluxes(
    ...given: [
      ...EdgeArguments,
      weight: number,
      u: number,
      oldWeight: number,
      old: number,
      state: number,
      least: number,
    ]
  ): void;
  findShares(nodeCount: number, shares: number, room: number): void;
  addLimited(...given: [...EdgeArguments, out: number]): void;
}

export const withKernels = kernelModule<Kernels>(KERNELS);
