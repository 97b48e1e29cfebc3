// Tested with its local Green's functions ψ, a piece of a cell from x₀ to x₁ gives its two ends
//   c₀ (u₀ − u₁) + (r, ψ₀) u₀ = (f, ψ₀)   and   c₁ (u₁ − u₀) + (r, ψ₁) u₁ = (f, ψ₁),
// where ψ solves εψ′ + bψ = const and r is the reaction. Two pieces join exactly into one, so a cell
// is halved wherever that still changes these numbers: in layers, at jumps and at turning points.
import type { Cell, Term } from '@fem/assembly';
import { PointBuffer, sample } from '@fem/assembly/parts';
import { FemError, maxAbs } from '@fem/core';
import { lobatto, solveStages, STAGES, WIDTH } from './lobatto.js';

/** Where a piece keeps c, (f, ψ) and (r, ψ): each for its first end, and then for its second. */
const [COUPLING, LOAD, REACTION, ENTRIES] = [0, 2, 4, 6];

const TOLERANCE = 1e-12;
/** The ∫ b/ε of a piece above which its layer is taken apart from the rest. */
const THIN_LAYER = 8;
/** The place in `rows` of the first solution at the last point. */
const LAST = STAGES * WIDTH - 2;
const DEEPEST = 46;
const MOST_PIECES = 20_000;
/** Data are taken this far inside a cell, as a part of it, so that a jump at a node does not show. */
const INSIDE = 1e-15;

/** Joins two pieces by eliminating the value between them. */
function join(first: Float64Array, second: Float64Array, out: Float64Array): void {
  const middle = first[COUPLING + 1] + second[COUPLING];
  const toFirst = first[COUPLING] / middle;
  const toSecond = second[COUPLING + 1] / middle;
  out[COUPLING] = toFirst * second[COUPLING];
  out[COUPLING + 1] = toSecond * first[COUPLING + 1];
  for (let k = LOAD; k < ENTRIES; k += 2) {
    const shared = first[k + 1] + second[k];
    out[k] = first[k] + toFirst * shared;
    out[k + 1] = second[k + 1] + toSecond * shared;
  }
}

class GreenIntegrator {
  private readonly rule = lobatto();
  private readonly points: PointBuffer;
  private readonly eps = new Float64Array(STAGES);
  private readonly b = new Float64Array(STAGES);
  private readonly source = new Float64Array(STAGES);
  private readonly reaction = new Float64Array(STAGES);
  private readonly rows = new Float64Array(STAGES * WIDTH);
  /** For each depth: the two halves, and what they join into. */
  private readonly levels = Array.from({ length: DEEPEST + 1 }, () =>
    [0, 1, 2].map(() => new Float64Array(ENTRIES)),
  );
  private readonly result = new Float64Array(ENTRIES);
  /** The sizes that errors in a piece's entries are measured against. */
  private readonly scales = new Float64Array(ENTRIES);
  private start = 0;
  /** From the first corner to the second; it may be negative. */
  private span = 0;
  private pieces = 0;

  constructor(private readonly cell: Cell) {
    this.points = new PointBuffer(cell.points.mesh, STAGES, cell.model.time);
  }

  /** The entries of the current cell. */
  integrate(): Float64Array {
    const { result, scales, points } = this;
    const { coordinates, cellVertices } = points.mesh;
    points.cell = this.cell.values.cell;
    this.start = coordinates[cellVertices[2 * points.cell]];
    this.span = coordinates[cellVertices[2 * points.cell + 1]] - this.start;
    this.pieces = 0;
    scales.fill(0);
    this.collocate(0, 1, result);
    this.refine(0, 1, 0, result);
    if (result.every(Number.isFinite)) return result;
    throw this.failure(
      'overflows: the flow leaves a point in both directions, with next to no diffusion, or stands still with none',
    );
  }

  private failure(fault: string): FemError {
    const place = +(this.start + this.span / 2).toPrecision(6);
    return new FemError('unsupported', `In the cell at x = ${place}, local-green ${fault}.`);
  }

  /** Improves the entries of the part of the cell from `from` to `to`. */
  private refine(from: number, to: number, depth: number, piece: Float64Array): void {
    if (++this.pieces > MOST_PIECES) throw this.failure('finds the data too rough to integrate');
    const [first, second, joined] = this.levels[depth];
    const middle = (from + to) / 2;
    this.collocate(from, middle, first);
    this.collocate(middle, to, second);
    join(first, second, joined);
    let isSettled = true;
    for (let k = 0; k < ENTRIES; k++) {
      const size = this.scales[k] + Math.abs(joined[k]);
      isSettled &&= Math.abs(joined[k] - piece[k]) <= TOLERANCE * size;
    }
    if (!isSettled && depth < DEEPEST) {
      this.refine(from, middle, depth + 1, first);
      this.refine(middle, to, depth + 1, second);
      join(first, second, joined);
    }
    piece.set(joined);
  }

  private sampleData(from: number, to: number): void {
    const { points, rule, scales, span } = this;
    const { u, data } = this.cell;
    for (let q = 0; q < STAGES; q++) {
      const t = Math.min(1 - INSIDE, Math.max(INSIDE, from + (to - from) * rule.points[q]));
      points.reference[q] = t;
      points.x[q] = this.start + t * span;
      points.u[q] = u[0] + t * (u[1] - u[0]);
    }
    sample(data.material.diffusion[0], points, this.eps);
    sample(data.material.velocity[0], points, this.b);
    sample(data.material.source, points, this.source);
    sample(data.material.reaction, points, this.reaction);
    const length = Math.abs(span * (to - from));
    for (let end = 0; end < 2; end++) {
      scales[COUPLING + end] = Math.max(scales[COUPLING + end], maxAbs(this.b));
      scales[LOAD + end] = Math.max(scales[LOAD + end], length * maxAbs(this.source));
      scales[REACTION + end] = Math.max(scales[REACTION + end], length * maxAbs(this.reaction));
    }
  }

  /** Turns the data round if need be, so that the flow runs to the last point. Returns ∫ b/ε. */
  private orient(length: number): number {
    const { eps, b } = this;
    let drift = 0;
    for (let q = 0; q < STAGES; q++) {
      b[q] *= Math.sign(this.span);
      drift += b[q] && (this.rule.weights[q] * length * b[q]) / eps[q];
    }
    if (drift >= 0) return drift;
    for (let q = 0; q < STAGES; q++) b[q] = -b[q];
    eps.reverse();
    b.reverse();
    this.source.reverse();
    this.reaction.reverse();
    return drift;
  }

  /** Writes the rows of (ε/length) y′ + by, with 1 and 0 as the right-hand sides. */
  private collocationRows(length: number): void {
    const { eps, b, rows } = this;
    const { slopes } = this.rule;
    for (let i = 0; i < STAGES; i++) {
      for (let j = 0; j < STAGES; j++)
        rows[WIDTH * i + j] = (eps[i] / length) * slopes[STAGES * i + j];
      rows[WIDTH * i + i] += b[i];
      rows[WIDTH * i + STAGES] = 1;
      rows[WIDTH * i + STAGES + 1] = 0;
    }
  }

  /** The integral of data times the first (0) or second (1) solution in `rows`. */
  private moment(data: Float64Array, solution: number, length: number): number {
    let sum = 0;
    for (let q = 0; q < STAGES; q++)
      sum += this.rule.weights[q] * data[q] * this.rows[WIDTH * q + STAGES + solution];
    return sum * length;
  }

  /** Where polynomials resolve z: one step of the Lobatto IIIC method. Returns y(end). */
  private solveResolved(length: number, piece: Float64Array, down: number): number {
    const { rows } = this;
    this.collocationRows(length);
    const entry = this.eps[0] / (length * this.rule.weights[0]);
    rows[0] += entry;
    rows[STAGES + 1] = entry;
    solveStages(rows);
    for (let k = LOAD; k < ENTRIES; k += 2) {
      const data = k === LOAD ? this.source : this.reaction;
      piece[k + down] = this.moment(data, 0, length);
      piece[k + 1 - down] = this.moment(data, 1, length);
    }
    return rows[LAST];
  }

  /**
   * Where z is a thin layer. With no initial value, collocation finds the smooth solution Y, and
   * y = Y − Y(0) z. The smooth P with bP − εP′ = εg gives (g, z) = P(0) − P(end) z(end).
   */
  private solveLayered(length: number, piece: Float64Array, down: number, decay: number): number {
    const { rows, eps } = this;
    this.collocationRows(-length);
    for (let q = 0; q < STAGES; q++) {
      rows[WIDTH * q + STAGES] = eps[q] * this.source[q];
      rows[WIDTH * q + STAGES + 1] = eps[q] * this.reaction[q];
    }
    solveStages(rows);
    piece[LOAD + 1 - down] = rows[STAGES] - decay * rows[LAST];
    piece[REACTION + 1 - down] = rows[STAGES + 1] - decay * rows[LAST + 1];
    this.collocationRows(length);
    solveStages(rows);
    for (let k = LOAD; k < ENTRIES; k += 2) {
      const data = k === LOAD ? this.source : this.reaction;
      piece[k + down] = this.moment(data, 0, length) - rows[STAGES] * piece[k + 1 - down];
    }
    return rows[LAST] - rows[STAGES] * decay;
  }

  /**
   * The entries of a piece from its seven points. Along the flow, εy′ + by = 1 from y = 0, and
   * εz′ + bz = 0 from z = 1. Then ψ is y/y(end) for the downstream end, and z − z(end) y/y(end) for
   * the other. The two solvers leave the integrals of the data times y and z in these ends' places.
   */
  private collocate(from: number, to: number, piece: Float64Array): void {
    this.sampleData(from, to);
    const length = Math.abs(this.span * (to - from));
    const drift = this.orient(length);
    const down = drift >= 0 ? 1 : 0;
    const decay = Math.exp(-Math.abs(drift));
    const yAtEnd =
      Math.abs(drift) > THIN_LAYER
        ? this.solveLayered(length, piece, down, decay)
        : this.solveResolved(length, piece, down);
    piece[COUPLING + down] = 1 / yAtEnd;
    piece[COUPLING + 1 - down] = decay / yAtEnd;
    for (let k = LOAD; k < ENTRIES; k += 2) {
      piece[k + down] /= yAtEnd;
      piece[k + 1 - down] -= decay * piece[k + down];
    }
  }
}

/** The whole scheme. The reaction acts on each row's own node, which keeps an M-matrix. */
export const greenTerm: Term = {
  degree: () => 0,
  kernel(cell) {
    const { matrix, load } = cell;
    const integrator = new GreenIntegrator(cell);
    return () => {
      const piece = integrator.integrate();
      for (let i = 0; i < 2; i++) {
        matrix[3 * i] += piece[COUPLING + i] + piece[REACTION + i];
        matrix[1 + i] -= piece[COUPLING + i];
        load[i] += piece[LOAD + i];
      }
    };
  },
};
