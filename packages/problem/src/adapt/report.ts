import { energyErrors, type AdaptiveSolution, type Estimate } from '@fem/adapt';
import type { EstimatorName, EstimatorOptions, MeshRecord } from '@fem/adapt';
import type { Interpretation, Model } from '@fem/assembly';

const NORMS = {
  'equilibrated-flux': 'energy',
  'supg-norm': 'supg',
  'residual-h1': 'h1Semi',
  'residual-l2': 'l2',
  'multiscale-l2': 'l2',
} as const;

/** What a report says of the error estimate, and of the meshes of an adaptive run. */
export interface EstimateReport {
  /** On the last mesh; in time, of the last step. */
  readonly estimate: number;
  readonly estimator: {
    readonly name: EstimatorName;
    readonly mu0?: number;
    /** The key of `errors` that it estimates. */
    readonly norm: (typeof NORMS)[EstimatorName];
    /** True if the estimate is a proven upper bound for this problem. Otherwise `caveats` says why not. */
    readonly guaranteed: boolean;
    readonly caveats: readonly string[];
  };
  readonly adapt?: readonly MeshRecord[];
  /** For a steady problem: the key of `adapt` that ended the refinement. */
  readonly stoppedBy?: AdaptiveSolution['stoppedBy'];
}

export function estimateReport(
  { name, mu0 }: EstimatorOptions,
  estimate: Estimate,
): EstimateReport {
  const caveats = estimate.caveats();
  return {
    estimate: estimate.value,
    estimator: { name, mu0, norm: NORMS[name], guaranteed: caveats.length === 0, caveats },
  };
}

/** A solution whose errors are also measured in the norms of the estimators. */
export function withEnergyErrors(meaning: Interpretation, model: Model): Interpretation {
  return {
    ...meaning,
    errors: (exact, quadrature) => ({
      ...meaning.errors?.(exact, quadrature),
      ...energyErrors(model, meaning.u, exact, quadrature),
    }),
  };
}
