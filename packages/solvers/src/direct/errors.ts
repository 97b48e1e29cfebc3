import { FemError } from '@fem/core';

export function singular(unknown: number, evidence: string): FemError {
  return new FemError(
    'singular',
    `The matrix is singular at unknown ${unknown}: ${evidence}. Look for a missing boundary ` +
      'condition, a part of the domain that is cut off from the rest, or equations that repeat others.',
  );
}

function inUnits(bytes: number): string {
  const [size, unit] = bytes < 1e6 ? [1e3, 'kB'] : bytes < 1e9 ? [1e6, 'MB'] : [1e9, 'GB'];
  return `${Number((bytes / size).toPrecision(3))} ${unit}`;
}

export function outOfMemory(needed: number, available?: number, purpose = ''): FemError {
  const limit = available === undefined ? 'that is not' : `only ${inUnits(available)} is`;
  return new FemError(
    'out-of-memory',
    `The factorisation needs about ${inUnits(needed)} of memory${purpose}, but ${limit} ` +
      'available. Use the iterative solver or a coarser mesh, or make more memory available.',
  );
}
