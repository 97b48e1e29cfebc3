import { measureDivergence, type Divergence, type Model } from '@fem/assembly';
import type { Problem } from '../problem.js';
import { isDataFile } from './coefficients.js';

/** Below this part, a divergence is within what interpolating a solenoidal field on a coarse mesh gives. */
const FAR_FROM_SOLENOIDAL = 0.1;
const FORM_MATTERS = 0.01;

const matters = ({ ofFlow, ofAllRates }: Divergence): boolean =>
  ofFlow >= FAR_FROM_SOLENOIDAL && ofAllRates >= FORM_MATTERS;

/** Warns where the convective form does not conserve u, because the flow has a divergence. */
export function divergenceWarnings({ spec }: Problem, model: Model): string[] {
  if (model.isConservative) return [];
  let divergence = measureDivergence(model);
  const isFromFile = [spec.equation, ...spec.regions].some(({ velocity }) =>
    [velocity].flat().some(isDataFile),
  );
  // Cell data gain and lose flow at each of their jumps, whatever field they sample.
  if (isFromFile && matters(divergence))
    divergence = measureDivergence(model, { isAveraged: true });
  if (!matters(divergence)) return [];
  return [
    `The velocity is far from divergence-free: across the domain it gains or loses about ${Math.round(100 * divergence.ofFlow)}% of its flow. ` +
      'The convective form, velocity·∇u, then does not conserve u. If u is an amount per volume, set equation.form to conservative.',
  ];
}
