import { FemError, multiply, type SparseMatrix } from '@fem/core';
import { inverseDiagonal } from '../matrices.js';
import type { SystemOptions } from '../nonlinear/options.js';
import type { SystemSolution } from '../nonlinear/solve-equations.js';
import { residualOf, type NonlinearSystem } from '../nonlinear/system.js';
import { unlessUnsolvable } from '../unsolvable.js';
import { activeSet } from './active-set.js';
import { checkBounds, type BoundedSystem } from './bounded-system.js';
import { Box, BoxProblem, judge, type BoxPoint } from './box-problem.js';
import { richardson } from './richardson.js';
import { Run } from './run.js';

/** The part of the present defect that the linear problem of a Newton step may leave. */
const FORCING = 1e-3;
const MOST_HALVINGS = 10;
/** Steps without a better point, after which a nonlinear iteration is given up. */
const PATIENCE = 20;

interface Step {
  readonly point: BoxPoint | undefined;
  readonly isBetter: boolean;
}

function checkLevel({ system, workspace }: Run, matrix: SparseMatrix): void {
  if (!system.meanWeights || workspace.floatingParts(matrix, system.constraints.fixed).length === 0)
    return;
  throw new FemError(
    'unsupported',
    'Nothing fixes the level of the solution, so bounds on it have no meaning. Add a Dirichlet or Robin condition, or a reaction.',
  );
}

function solveBox(problem: BoxProblem, isCold: boolean): BoxPoint {
  const options = problem.run.system.bounds!.richardson;
  if (options) richardson(problem, options);
  else activeSet(problem, isCold);
  return problem.best;
}

/**
 * Solves the box problem of `matrix` at a point, and searches the way to its solution for a smaller
 * defect. If there is none, it gives the longest step that makes sense, as not `isBetter`.
 */
function linearizedStep(run: Run, box: Box, from: BoxPoint, matrix: SparseMatrix): Step {
  const { u, r } = from;
  const load = multiply(matrix, u).map((value, i) => value + r[i]);
  const tolerance =
    run.criterion === 'increment' ? run.tolerance : Math.max(FORCING * from.measure, 1e-14);
  const problem = new BoxProblem(run, box, matrix, load, u, tolerance);
  const before = problem.best.size;
  const target = solveBox(problem, false).u;
  const full = target.map((value, i) => value - u[i]);
  let longest: BoxPoint | undefined;
  for (let k = 0; k <= MOST_HALVINGS; k++) {
    const next = box.clip(u.map((value, i) => value + full[i] / 2 ** k));
    const point = judge(problem, next, residualOf(run.system, next), full);
    if (point.size < before || point.measure <= run.tolerance) return { point, isBetter: true };
    if (Number.isFinite(point.size)) longest ??= point;
  }
  return { point: longest, isBetter: false };
}

/**
 * Newton's method for a variational inequality: each step is a linear box problem, so no iterate
 * leaves the bounds. Where it finds no descent, a step with the frozen matrix is taken on trust.
 */
function solveNonlinear(
  run: Run,
  box: Box,
  system: NonlinearSystem,
  start: Float64Array,
): BoxPoint {
  const scales = inverseDiagonal(system.frozenMatrix(start));
  let point = judge({ run, box, scales }, start, residualOf(system, start));
  let best = point;
  for (let idle = 0; idle < PATIENCE && !run.isExhausted; idle++) {
    if (best.measure <= run.tolerance) break;
    const { u } = point;
    const { count } = run;
    const attempt = (matrix?: SparseMatrix): Step | undefined =>
      matrix && unlessUnsolvable(() => linearizedStep(run, box, point, matrix));
    let step = attempt(system.jacobian?.(u));
    if (!step?.isBetter) step = attempt(system.frozenMatrix(u));
    if (run.count === count) run.step('active-set', point.measure);
    if (!step?.point) break;
    point = step.point;
    if (point.measure < best.measure) [best, idle] = [point, 0];
  }
  return best;
}

/** Solves a system within its bounds. The result keeps them, converged or not. */
export function solveBounded(system: BoundedSystem, options: SystemOptions): SystemSolution {
  const { solver = 'auto', initial } = options.nonlinear ?? {};
  if (solver !== 'auto' && solver !== 'newton') {
    throw new FemError(
      'unsupported',
      `The nonlinear solver ${solver} cannot keep bounds. Use auto or newton.`,
    );
  }
  checkBounds(system);
  const run = new Run(system, options);
  const box = new Box(system);
  const guess = initial ?? (system.kind === 'nonlinear' ? system.guess?.() : undefined);
  const start = box.clip(guess ?? system.constraints.values);
  checkLevel(run, system.kind === 'linear' ? system.matrix : system.frozenMatrix(start));
  const { u, measure } =
    system.kind === 'linear'
      ? solveBox(new BoxProblem(run, box, system.matrix, system.load, start), !initial)
      : solveNonlinear(run, box, system, start);
  const advice = system.bounds.richardson
    ? 'Lower alpha or omega, or take the active-set solver.'
    : 'The result keeps the bounds, but does not solve the equations.';
  return run.solution(u, measure, advice);
}
