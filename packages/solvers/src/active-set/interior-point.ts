import { findEntry, withValues, maxAbs } from '@fem/core';
import { multiples } from '@fem/core/parts';
import type { BoxProblem } from './box-problem.js';

const MOST_STEPS = 80;
/** How far inside the box the path starts, and how small its gap may get, relative to max |u|. */
const START = 0.05;
const LEAST_GAP = 1e-14;
/** The part of the way to the boundary that a step may go. */
const REACH = 0.995;
const LINEAR_TOLERANCE = 1e-8;

/** A change of the unknowns, and of the multiplier of each bound. */
interface Direction {
  readonly du: Float64Array;
  readonly dz: Float64Array;
}

/**
 * A point strictly inside the box. Each finite bound has a slack s > 0 and a multiplier z > 0, both
 * in the units of u, and the path leads to r/a_ii + Σ sign z = 0 with s z = 0.
 */
class Path {
  readonly u: Float64Array;
  /** The unknown of each bound, and +1 for a lower or −1 for an upper one. */
  private readonly owner: Int32Array;
  private readonly sign: Int8Array;
  private readonly s: Float64Array;
  private readonly z: Float64Array;

  constructor(
    private readonly problem: BoxProblem,
    margin: number,
  ) {
    const { lower, upper, held } = problem.box;
    const u = (this.u = problem.best.u.map((value, i) => {
      const room = Math.min(margin, (upper[i] - lower[i]) / 4);
      return Math.max(lower[i] + room, Math.min(upper[i] - room, value));
    }));
    // 2i stands for the lower bound of unknown i, and 2i + 1 for the upper one.
    const codes = multiples(2 * u.length).filter(
      (code) => !held[code >> 1] && Number.isFinite((code & 1 ? upper : lower)[code >> 1]),
    );
    this.owner = codes.map((code) => code >> 1);
    this.sign = Int8Array.from(codes, (code) => (code & 1 ? -1 : 1));
    this.s = Float64Array.from(this.owner, (i, b) =>
      this.sign[b] > 0 ? u[i] - lower[i] : upper[i] - u[i],
    );
    const r = problem.residual(u);
    this.z = Float64Array.from(
      this.owner,
      (i, b) => margin + Math.max(0, -this.sign[b] * r[i] * problem.scales[i]),
    );
  }

  /** The mean of s z, here or after a step. */
  gap(direction?: Direction, length = 0): number {
    const { owner, sign, s, z } = this;
    let sum = 0;
    for (let b = 0; b < s.length; b++) {
      const ds = direction ? sign[b] * direction.du[owner[b]] : 0;
      sum += (s[b] + length * ds) * (z[b] + length * (direction ? direction.dz[b] : 0));
    }
    return sum / s.length;
  }

  /** A predictor and a corrector on one matrix. Returns the change of u. */
  advance(): Float64Array {
    const { problem, owner, sign, s, z, u } = this;
    const values = problem.matrix.values.slice();
    for (let b = 0; b < s.length; b++) {
      const i = owner[b];
      values[findEntry(problem.matrix, i, i)] += z[b] / s[b] / problem.scales[i];
    }
    problem.run.use(withValues(problem.matrix, values), problem.box.held);
    const r = problem.residual(u);
    const predictor = this.direction(r, new Float64Array(s.length));
    const reach = this.longestStep(predictor);
    const goal = this.gap(predictor, reach) ** 3 / this.gap() ** 2;
    const targets = s.map(
      (_, b) => goal - reach * sign[b] * predictor.du[owner[b]] * predictor.dz[b],
    );
    const corrector = this.direction(r, targets);
    const length = REACH * this.longestStep(corrector);
    const step = corrector.du.map((value) => length * value);
    for (let i = 0; i < u.length; i++) u[i] += step[i];
    for (let b = 0; b < s.length; b++) {
      s[b] += sign[b] * step[owner[b]];
      z[b] += length * corrector.dz[b];
    }
    return step;
  }

  /** Newton's step towards s z = targets. */
  private direction(r: Float64Array, targets: Float64Array): Direction {
    const { problem, owner, sign, s, z } = this;
    const load = r.slice();
    for (let b = 0; b < s.length; b++)
      load[owner[b]] += (sign[b] * targets[b]) / s[b] / problem.scales[owner[b]];
    const du = problem.correction(load, problem.box.held, LINEAR_TOLERANCE);
    const dz = z.map((value, b) => (targets[b] - value * sign[b] * du[owner[b]]) / s[b] - value);
    return { du, dz };
  }

  private longestStep({ du, dz }: Direction): number {
    const { owner, sign, s, z } = this;
    let length = 1;
    for (let b = 0; b < s.length; b++) {
      const ds = sign[b] * du[owner[b]];
      if (ds < 0) length = Math.min(length, -s[b] / ds);
      if (dz[b] < 0) length = Math.min(length, -z[b] / dz[b]);
    }
    return length;
  }
}

/**
 * Follows the central path, which exists whenever u·Au > 0, symmetric or not. The number of steps
 * hardly depends on the mesh, and only the diagonal of the matrix changes.
 * The steps are those of Mehrotra (1992), "On the implementation of a primal-dual interior point method".
 */
export function followCentralPath(problem: BoxProblem): void {
  const size = maxAbs(problem.best.u) || problem.best.size;
  const path = new Path(problem, START * size);
  for (let k = 0; k < MOST_STEPS && !problem.isOver; k++) {
    if (!(path.gap() > (LEAST_GAP * size) ** 2)) return;
    problem.run.step('interior-point', problem.best.measure);
    const step = path.advance();
    problem.offer(path.u, step);
  }
}
