import { errors, type Errors, type Model } from '@fem/assembly';
import { energyErrors, type EnergyErrors, type ExactOptions } from './energy-errors.js';
import type { Estimate } from './estimate.js';

/** What an adaptive run notes of each mesh. */
export interface MeshRecord {
  readonly unknowns: number;
  readonly cells: number;
  readonly estimate: number;
  /** Given an exact solution. */
  readonly errors?: Errors & EnergyErrors;
  /** For a steady problem: nonlinear iterations. */
  readonly iterations?: number;
  /** In time: that of the last step on this mesh. */
  readonly time?: number;
}

export function meshRecord(
  model: Model,
  u: Float64Array,
  estimate: Estimate,
  { exact, errorQuadrature: quadrature }: ExactOptions,
): MeshRecord {
  const { space, time } = model;
  const record = { unknowns: u.length, cells: space.mesh.cellCount, estimate: estimate.value };
  if (exact === undefined) return record;
  const plain = errors(space, u, exact, { quadrature, time });
  return { ...record, errors: { ...plain, ...energyErrors(model, u, exact, quadrature) } };
}

const FIGURES = ['unknowns', 'cells', 'estimate', 'time'] as const;
const ERRORS = ['l2', 'h1Semi', 'maxNodal', 'energy', 'supg'] as const;
const WIDTH = FIGURES.length + ERRORS.length;

/** The records of a run in time as numbers, for its saved state. Errors that are unknown are -1. */
export const packRecords = (records: readonly MeshRecord[]): Float64Array =>
  Float64Array.from(
    records.flatMap((record) => [
      ...FIGURES.map((key) => record[key]!),
      ...ERRORS.map((key) => record.errors?.[key] ?? -1),
    ]),
  );

export function unpackRecords(numbers: Float64Array): MeshRecord[] {
  return Array.from({ length: numbers.length / WIDTH }, (_, row) => {
    const [unknowns, cells, estimate, time, ...rest] = numbers.subarray(
      WIDTH * row,
      WIDTH * (row + 1),
    );
    const [l2, h1Semi, maxNodal, energy, supg] = rest;
    const errors = { l2, h1Semi, maxNodal, energy, supg };
    return { unknowns, cells, estimate, ...(l2 >= 0 && { errors }), time };
  });
}
