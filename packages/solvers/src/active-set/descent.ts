import { multiply } from '@fem/core';
import type { BoxPoint, BoxProblem } from './box-problem.js';
import { relax } from './relax.js';

const MOST_HALVINGS = 30;
/** Steps without a better point, after which only rounding is left. */
const PATIENCE = 200;

/** The first of ever shorter steps towards `target`, projected onto the box, that lowers the energy. */
function projectedSearch(
  problem: BoxProblem,
  { u, r }: BoxPoint,
  target: Float64Array,
): Float64Array {
  for (let k = 0; k < MOST_HALVINGS; k++) {
    const trial = problem.box.clip(u.map((value, i) => value + (target[i] - value) / 2 ** k));
    const step = trial.map((value, i) => value - u[i]);
    const image = multiply(problem.matrix, step);
    const rise = step.reduce((sum, value, i) => sum + value * (image[i] / 2 - r[i]), 0);
    if (rise < 0) return trial;
  }
  return u;
}

/**
 * Minimises ½ u·Au − F·u over the box. A projected Gauss–Seidel sweep converges by itself for every
 * symmetric positive definite A, and the Newton step after it never raises the energy, so the two
 * together converge as well.
 */
export function descend(problem: BoxProblem): void {
  const { lower, upper } = problem.box;
  let { u } = problem.best;
  for (let idle = 0; !problem.isOver && idle < PATIENCE; idle++) {
    const { best } = problem;
    problem.run.step('descent', best.measure);
    const point = problem.offer(relax(problem, u));
    const held = Uint8Array.from(
      point.u,
      (value, i) => +(value === lower[i] || value === upper[i]),
    );
    const next = projectedSearch(problem, point, problem.solveFree(point.u, held));
    problem.offer(
      next,
      next.map((value, i) => value - u[i]),
    );
    u = next;
    if (problem.best !== best) idle = 0;
  }
}
