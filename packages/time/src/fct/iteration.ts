import { ALONE, FemError, maxAbs, sumOverUnknowns, type Sharing } from '@fem/core';
import type { NonlinearOptions } from '@fem/solvers';
import { AndersonMixer } from '@fem/solvers/parts';
import type { StepReport } from '../stepper.js';
import { combine } from '../vectors.js';
import type { ResidualNorms } from './sweeps.js';

/** The residual at an iterate, and the change that the fixed-point map makes of it. */
export type FixedPointMap = (x: Float64Array) => ResidualNorms & { change: Float64Array };

/** After so many iterations without a new least residual, the history is dropped. */
const PATIENCE = 10;

/** Refuses what the iteration of a flux-corrected step cannot honour. */
export function checkIteration({ solver, damping, matrix }: NonlinearOptions = {}): void {
  const refused =
    (solver === 'newton' && 'the solver newton') ||
    (damping === 'dynamic' && 'dynamic damping') ||
    (matrix === 'updated' && 'matrix: updated');
  if (!refused) return;
  throw new FemError(
    'unsupported',
    `low-order and fct iterate on the low-order matrix with a fixed damping, so they cannot use ${refused}. Use the solver auto, anderson or fixed-point.`,
  );
}

function measureOf(
  { plain, scaled, change }: ReturnType<FixedPointMap>,
  x: Float64Array,
  criterion: NonlinearOptions['criterion'] = 'scaled',
  sharing?: Sharing,
): number {
  if (criterion === 'scaled') return scaled && scaled / (sharing ?? ALONE).max(maxAbs(x));
  if (criterion === 'residual') return plain;
  const squares = change.map((d) => d * d);
  return Math.sqrt(sumOverUnknowns(squares, sharing));
}

/** Iterates from `u`, and leaves there the last point at which it called `map`. */
export function iterate(
  map: FixedPointMap,
  u: Float64Array,
  time: number,
  options: NonlinearOptions = {},
  sharing?: Sharing,
): StepReport {
  const { solver, criterion, tolerance = 1e-8, maxIterations = 500, depth = 2 } = options;
  const damping = Number(options.damping ?? 1);
  const mixer = solver === 'fixed-point' ? undefined : new AndersonMixer(depth, damping, sharing);
  let x = u;
  const spare = new Float64Array(u.length);
  let step = map(x);
  let residual = measureOf(step, x, criterion, sharing);
  let iterations = 1;
  for (let least = Infinity, idle = 0; residual > tolerance && iterations < maxIterations;) {
    const [last, { change }] = [x, step];
    const into = last === u ? spare : u;
    idle = residual < least ? 0 : idle + 1;
    least = Math.min(least, residual);
    if (idle % PATIENCE === PATIENCE - 1) mixer?.reset();
    try {
      x = mixer ? mixer.next(last, change, into) : combine(1, last, damping, change, into);
      step = sharing ? sharing.together(() => map(x)) : map(x);
    } catch (error) {
      // A combination may leave the domain of a coefficient, where a plain step would not.
      if (!(mixer && error instanceof FemError && error.isBadInput)) throw error;
      mixer.reset();
      step = map((x = combine(1, last, damping / 2, change, into)));
    }
    residual = measureOf(step, x, criterion, sharing);
    iterations++;
  }
  u.set(x);
  const converged = residual <= tolerance;
  const failure = `The step to t = ${+time.toPrecision(6)} did not converge in ${iterations} iterations: its residual is ${residual.toExponential(1)}, and the tolerance is ${tolerance}. Take a shorter step.`;
  return { converged, iterations, residual, warnings: converged ? [] : [failure] };
}
