import { euclidean } from '../vectors.js';
import type { RichardsonOptions } from './bounded-system.js';
import type { BoxProblem } from './box-problem.js';

/** The damping is reviewed after this many steps, or at once if a step is `EXPLOSION` times the first. */
const WINDOW = 12;
const EXPLOSION = 1e3;
const LEAST_DAMPING = 1e-4;

/** Tells from the corrections when the damping is too weak. */
class DivergenceWatch {
  private first = 0;
  private count = 0;
  private last: Float64Array | undefined;

  /** True if the corrections explode, or over a window grow, or swing to and fro and hardly shrink. */
  isDiverging(delta: Float64Array): boolean {
    const { last } = this;
    const size = euclidean(delta);
    this.last = delta;
    if (this.count++ === 0) this.first = size;
    if (!(size <= EXPLOSION * this.first)) return true;
    if (this.count < WINDOW) return false;
    this.count = 0;
    const swings = delta.reduce((sum, value, i) => sum + value * last![i], 0) < 0;
    return size > (swings ? 0.5 : 1) * this.first;
  }
}

/**
 * Barrenechea, Georgoulis, Pryer and Veeser, "A nodally bound-preserving finite element method",
 * eq. (61). It factorises once, and starts from the solution without bounds.
 */
export function richardson(problem: BoxProblem, { weights, damping }: RichardsonOptions): void {
  const { run, box } = problem;
  run.step('richardson', problem.best.measure);
  const start = problem.solveFree(problem.best.u, box.held);
  let u = start;
  let point = (problem.best = problem.offer(u));
  let omega = damping ?? 1;
  let watch = new DivergenceWatch();
  while (!problem.isOver && omega >= LEAST_DAMPING * (damping ?? 1)) {
    run.step('richardson', point.measure);
    const r = point.r.map((value, i) => value - weights[i] * (u[i] - point.u[i]));
    if (!(euclidean(r) < Infinity)) return;
    const delta = problem.correction(r, box.held);
    if (damping === undefined && watch.isDiverging(delta)) {
      [u, omega, watch] = [start, omega / 2, new DivergenceWatch()];
      point = problem.offer(u);
      continue;
    }
    const step = delta.map((value) => omega * value);
    u = u.map((value, i) => value + step[i]);
    point = problem.offer(u, step);
  }
}
