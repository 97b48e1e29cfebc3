// Heydari, Knobloch and Wick (2024), "Flux-corrected transport stabilization of an evolutionary
// cross-diffusion cancer invasion model", integrate two ODEs exactly for data that are linear over
// the step. This is the same for any q' + reaction q = source, with a parabola for the source.
import { combine } from '@fem/time/parts';
import type { Context } from './field-equation.js';
import type { CoupledField } from './fields.js';
import { nodalSampler } from './nodal-sampler.js';
import type { Update } from './update.js';

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);

/** Below this exponent the closed forms cancel, and the series takes over. */
const SERIES_BELOW = 0.5;
/** The coefficients 2/(j + 3)! of E_2 in powers of −ξ, the highest first. */
const SERIES = Float64Array.from({ length: 13 }, (_, k) => 2 / factorial(15 - k));

/**
 * Writes exp(−ξ) and the weights of the source at the start, middle and end of the step. They come
 * from the moments E_k = ∫ s^k exp(−ξ(1 − s)) ds over (0, 1).
 */
function exponentialWeights(xi: number, out: Float64Array): void {
  let e0: number, e1: number, e2: number;
  if (Math.abs(xi) < SERIES_BELOW) {
    e2 = 0;
    for (let k = 0; k < SERIES.length; k++) e2 = SERIES[k] - xi * e2;
    e1 = (1 - xi * e2) / 2;
    e0 = 1 - xi * e1;
    out[0] = 1 - xi * e0;
  } else {
    out[0] = Math.exp(-xi);
    e0 = (1 - out[0]) / xi;
    e1 = (1 - e0) / xi;
    e2 = (1 - 2 * e1) / xi;
  }
  out[1] = e0 - 3 * e1 + 2 * e2;
  out[2] = 4 * (e1 - e2);
  out[3] = 2 * e2 - e1;
}

/** The reaction is given at both ends of the step, and the source in its middle too. */
function integrate(
  length: number,
  old: Float64Array,
  [r0, r1]: readonly Float64Array[],
  [s0, middle, s1]: readonly Float64Array[],
  out: Float64Array,
): void {
  const weights = new Float64Array(4);
  for (let i = 0, known = NaN; i < out.length; i++) {
    const xi = 0.5 * length * (r0[i] + r1[i]);
    if (xi !== known) exponentialWeights((known = xi), weights);
    const supply = weights[1] * s0[i] + weights[2] * middle[i] + weights[3] * s1[i];
    out[i] = weights[0] * old[i] + length * supply;
  }
}

/** The update of a pointwise field, node by node. It does not depend on θ. */
export function exponentialUpdate(context: Context, name: string, field: CoupledField): Update {
  const { state } = context;
  const [reaction, source] = (['reaction', 'source'] as const).map((key) =>
    nodalSampler(context.space, field[key] ?? 0, `fields.${name}.${key}`),
  );
  const atStart = (other: string): Float64Array => state.old[other];
  const atEnd = (other: string): Float64Array => state.current[other];
  const atMiddle = (other: string): Float64Array => combine(0.5, atStart(other), 0.5, atEnd(other));
  return {
    begin({ from, to, length }, old) {
      const [r0, s0] = [reaction(from, atStart), source(from, atStart)];
      const solve = (x: Float64Array): void => {
        const [r1, s1] = [reaction(to, atEnd), source(to, atEnd)];
        const middle = source(from + length / 2, atMiddle);
        integrate(length, old, [r0, r1], [s0, middle, s1], x);
      };
      return { solve, relax: solve };
    },
  };
}
