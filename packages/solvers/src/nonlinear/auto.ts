import { anderson } from './anderson.js';
import { acceleratedSweeps } from './band-strategy.js';
import { fixedPoint, fixedPointMap, laggedMap, type Step } from './fixed-point.js';
import type { Iteration } from './iteration.js';
import { newtonStrategy, type InnerSolve } from './newton.js';
import { regularisedNewton } from './regularised-newton.js';
import { persevering, repeating, type Strategy } from './strategy.js';
import { sweeps } from './sweep-strategy.js';
import { Sweeper } from './sweeper.js';
import { isLimited } from './system.js';

/**
 * The fall of log(residual) for each unit of work that a strategy is credited with until it has run.
 * Where the flow dominates, sweeps and Newton's method leave little for the others to do.
 */
const PROMISE = {
  convective: { lowOrder: 1e-3, frozen: 1e-4 },
  other: { lowOrder: 0.5, frozen: 0.01 },
};

/** Sweeps need a partial residual, and cannot keep the mean of a floating part. */
function sweeperFor(iteration: Iteration): Sweeper | undefined {
  const { system, corrector } = iteration;
  return system.partialResidual && system.lowOrderMatrix && corrector.floating.length === 0
    ? new Sweeper(iteration)
    : undefined;
}

/** The form of Newton's method that suits the system, if it has a derivative. */
export function newtonStrategies(
  iteration: Iteration,
  solveInner: InnerSolve,
  sweeper = sweeperFor(iteration),
): Strategy[] {
  const { jacobian, linearized } = iteration.system;
  if (jacobian && sweeper) return [regularisedNewton(iteration, sweeper)];
  return jacobian || linearized ? [newtonStrategy(iteration, solveInner)] : [];
}

/**
 * Iterations on the frozen matrix, from the boldest to the most careful. No one of them solves all
 * the edge variants of John and Knobloch (2007), "On spurious oscillations at layers diminishing
 * (SOLD) methods for convection–diffusion equations: Part I".
 */
function frozenStrategies(iteration: Iteration, promise: number): Strategy[] {
  const name = 'anderson with updated matrix';
  // Long rounds are dear, and a limited scheme has better things to try.
  const lastResort = promise / (isLimited(iteration.system) ? 10_000 : 10);
  const mixed = (depth: number, damping: number): Step =>
    anderson(iteration, laggedMap(iteration), depth, damping);
  const dynamic = fixedPoint(iteration, fixedPointMap(iteration, 'updated'), 'dynamic');
  const plain = fixedPoint(iteration, laggedMap(iteration), 0.25);
  return [
    repeating(iteration, { name, promise, steps: 30 }, mixed(10, 0.6)),
    persevering(iteration, { name, promise: lastResort, from: iteration.current }, mixed(20, 0.3)),
    repeating(iteration, { name: 'fixed-point', promise: promise / 5, steps: 20 }, dynamic),
    persevering(iteration, { name: 'fixed-point', promise: lastResort / 4 }, plain),
  ];
}

/** The strategies that a system allows. Their promises set the order in which they are first tried. */
export function autoStrategies(iteration: Iteration, solveInner: InnerSolve): Strategy[] {
  const sweeper = sweeperFor(iteration);
  const newtons = newtonStrategies(iteration, solveInner, sweeper);
  if (!iteration.system.lowOrderMatrix)
    return [...newtons, ...frozenStrategies(iteration, PROMISE.other.frozen)];

  const promise = sweeper?.isLikeSolve ? PROMISE.convective : PROMISE.other;
  return [
    ...(sweeper ? [sweeps(iteration, sweeper), acceleratedSweeps(iteration, sweeper)] : []),
    repeating(
      iteration,
      { name: 'anderson', promise: promise.lowOrder, steps: 15 },
      anderson(iteration, fixedPointMap(iteration, 'fixed'), 10, 1),
    ),
    ...newtons,
    ...frozenStrategies(iteration, promise.frozen),
  ];
}
