// A field q that follows a signal r, which it consumes or makes on the spot, acts on itself like a
// diffusion: a change δq gives δr = κ δq, and so the flux sensitivity · q ∇(κ δq). A plain sweep
// takes that explicitly, and diverges once τ/h² is large. With it in the matrix, the number of
// sweeps hardly depends on the mesh. It changes the path to the solution, and not the solution.
import { bindEquation } from '@fem/assembly';
import { timeLevels } from '@fem/assembly/parts';
import { withValues, type SparseMatrix } from '@fem/core';
import { recall } from '@fem/time/parts';
import type { Context } from './field-equation.js';
import type { Fields } from './fields.js';
import { nodalSampler } from './nodal-sampler.js';

/** That diffusion's matrix at a time, given κ at each dof for each signal. */
export type Feedback = (time: number, slopeOf: (signal: string) => Float64Array) => SparseMatrix;

/** Adds −div(mobility ∇(κ ·)), on the edges where it is a true diffusion. Its columns sum to zero. */
function addDiffusion(
  { rowCount, rowStart, columns, values }: SparseMatrix,
  mobility: Float64Array,
  slope: Float64Array,
  out: Float64Array,
): void {
  const sums = new Float64Array(rowCount);
  const diagonal = new Int32Array(rowCount);
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (; k < rowStart[i + 1]; k++) {
      const j = columns[k];
      if (j === i) diagonal[i] = k;
      const weight = 0.5 * values[k] * (mobility[i] + mobility[j]) * slope[j];
      if (!(values[k] < 0 && weight > 0)) continue;
      out[k] -= weight;
      sums[j] += weight;
    }
  }
  for (let i = 0; i < rowCount; i++) out[diagonal[i]] += sums[i];
}

/** The feedback of a field, if it follows a pointwise one or itself. */
export function taxisFeedback(
  { space, state }: Context,
  name: string,
  fields: Fields,
): Feedback | undefined {
  const signals = (fields[name].taxis ?? [])
    .filter(({ field }) => field === name || fields[field].ode)
    .map(({ field, sensitivity }) => ({
      field,
      sample: nodalSampler(space, sensitivity, 'A sensitivity'),
    }));
  if (signals.length === 0) return undefined;
  const laplacian = recall(() =>
    timeLevels(bindEquation(space, { diffusion: 1 })).matrix(0, new Float64Array(space.dofCount)),
  );
  return (time, slopeOf) => {
    const matrix = withValues(laplacian());
    const q = state.current[name];
    for (const { field, sample } of signals) {
      const mobility = sample(time, (other) => state.current[other]).map((chi, i) => chi * q[i]);
      addDiffusion(laplacian(), mobility, slopeOf(field), matrix.values);
    }
    return matrix;
  };
}
