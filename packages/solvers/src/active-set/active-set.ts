import { maxAbs } from '@fem/core';
import { unlessUnsolvable } from '../unsolvable.js';
import type { BoxProblem } from './box-problem.js';
import { descend } from './descent.js';
import { followCentralPath } from './interior-point.js';
import { relax } from './relax.js';

/** The linear tolerance while the set is still moving. */
const ROUGH = 1e-4;
/** Newton's method is given up when `WINDOW` steps fail to cut the defect to `LEAST_GAIN`. */
const WINDOW = 6;
const LEAST_GAIN = 0.1;
/** With no tolerance named, up to `POLISH_STEPS` further steps aim for that of a linear solve. */
const POLISHED = 1e-12;
const POLISH_STEPS = 2;
/** A bound that is passed by less than this part of max |u| is passed by rounding. */
const ROUNDING = 1e-14;

/**
 * One semismooth Newton step: hold each unknown that a Jacobi step would take out of the box on
 * that bound, and solve for the others.
 */
function newtonStep(problem: BoxProblem, u: Float64Array, tolerance?: number): Float64Array {
  const { scales, run } = problem;
  const { lower, upper } = problem.box;
  run.step('active-set', problem.best.measure);
  const r = problem.residual(u);
  const slack = ROUNDING * maxAbs(u);
  const held = problem.box.held.slice();
  const start = u.slice();
  for (let i = 0; i < u.length; i++) {
    const z = u[i] + r[i] * scales[i];
    if (z >= lower[i] - slack && z <= upper[i] + slack) continue;
    held[i] = 1;
    start[i] = z < lower[i] ? lower[i] : upper[i];
  }
  const next = problem.solveFree(start, held, tolerance);
  problem.offer(
    next,
    next.map((value, i) => value - u[i]),
  );
  return next;
}

/** Newton steps while they pay. They end in finitely many for an M-matrix, but may cycle for others. */
function iterate(problem: BoxProblem, start: Float64Array): void {
  const sizes: number[] = [];
  let u = start;
  while (!problem.isOver) {
    const { size } = problem.best;
    if (size >= LEAST_GAIN * (sizes.at(-WINDOW) ?? Infinity)) return;
    sizes.push(size);
    u = newtonStep(problem, u, ROUGH);
  }
}

/** A small defect can hide a larger error where diffusion dominates; an exact step removes it. */
function polish(problem: BoxProblem): void {
  const { run } = problem;
  if (run.options.nonlinear?.tolerance !== undefined || run.criterion !== 'scaled') return;
  let { u } = problem.best;
  for (let k = 0; k < POLISH_STEPS && problem.best.measure > POLISHED && !run.isExhausted; k++)
    u = newtonStep(problem, u, Math.min(0.1, (0.01 * POLISHED) / problem.best.measure));
}

/**
 * Solves a box problem, cheapest means first: local sweeps, the primal-dual active-set method, the
 * central path, and for a symmetric matrix a descent that cannot fail. If `isCold`, it starts from
 * the solution without bounds.
 */
export function activeSet(problem: BoxProblem, isCold: boolean): void {
  const { run, box } = problem;
  let start = problem.best.u;
  if (isCold) {
    run.step('active-set', problem.best.measure);
    start = problem.solveFree(start, box.held);
    // However large its defect, it is the nearer to the solution.
    problem.best = problem.offer(start);
  }
  if (problem.best.measure > POLISHED) {
    const before = problem.best;
    const relaxed = problem.offer(relax(problem, before.u));
    if (relaxed.size < before.size) start = relaxed.u;
  }
  unlessUnsolvable(() => iterate(problem, start));
  if (!problem.isOver) {
    unlessUnsolvable(() => followCentralPath(problem));
    unlessUnsolvable(() => iterate(problem, problem.best.u));
  }
  if (!problem.isOver && problem.isSymmetric()) unlessUnsolvable(() => descend(problem));
  if (problem.isSolved && run.system.kind === 'linear') unlessUnsolvable(() => polish(problem));
}
