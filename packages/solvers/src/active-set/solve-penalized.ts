import { inverseDiagonal } from '../matrices.js';
import type { SystemOptions } from '../nonlinear/options.js';
import { solveEquations, type SystemSolution } from '../nonlinear/solve-equations.js';
import { residualOf, type NonlinearSystem } from '../nonlinear/system.js';
import { unlessUnsolvable } from '../unsolvable.js';
import { euclidean } from '../vectors.js';
import type { Inequalities } from './bounded-system.js';
import { Run } from './run.js';

/** After this many steps without a smaller residual the set is taken to cycle, and steps are halved. */
const PATIENCE = 40;
const SHORTEST_STEP = 1 / 16;

/**
 * Semismooth Newton for a penalised system, from the solution of its first start. Residuals are
 * scaled by that start's matrix, since the penalty would make every one of them look small.
 */
export function solvePenalized(
  system: NonlinearSystem & Inequalities,
  options: SystemOptions,
): SystemSolution {
  const run = new Run(system, options);
  const { fixed, values } = system.constraints;
  const [plain = system] = system.starts?.() ?? [];
  const first =
    options.nonlinear?.initial ??
    solveEquations(plain, { ...options, workspace: run.workspace, nonlinear: {} }).u;
  let u = first.map((value, i) => (fixed[i] ? values[i] : value));
  run.step('active-set', Infinity);
  const scales = inverseDiagonal(plain.kind === 'linear' ? plain.matrix : plain.frozenMatrix(u));
  let best = { u, size: Infinity, measure: Infinity };
  let step: Float64Array | undefined;
  for (let idle = 0, length = 1; length >= SHORTEST_STEP; idle++) {
    const r = residualOf(system, u).map((value, i) => (fixed[i] ? 0 : value));
    const scaled = r.map((value, i) => value * scales[i]);
    const point = { u, size: euclidean(scaled), measure: run.measure(u, scaled, scales, step) };
    if (point.measure <= run.tolerance) return run.solution(u, point.measure, '');
    // The first iterate has felt no penalty yet, so its residual compares with no other.
    if (point.size < best.size || run.count === 1) [best, idle] = [point, 0];
    if (idle >= PATIENCE) [length, idle] = [length / 2, 0];
    if (run.isExhausted || !Number.isFinite(point.size)) break;
    run.step('active-set', point.measure);
    const delta = (step = unlessUnsolvable(() => {
      run.use(system.jacobian?.(u) ?? system.frozenMatrix(u), fixed);
      return run.solve(r);
    }));
    if (!delta) break;
    u = u.map((value, i) => (fixed[i] ? value : value + length * delta[i]));
  }
  return run.solution(best.u, best.measure, 'A weaker penalty makes the problem easier.');
}
