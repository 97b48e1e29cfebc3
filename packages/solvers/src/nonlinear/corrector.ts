import { FemError, multiply, type SparseMatrix } from '@fem/core';
import type { LinearOptions, LinearSolution, LinearSolver } from '../linear-solver.js';
import { sumOver, type FloatingPart } from './floating.js';
import type { SystemFrame } from './system.js';
import { Workspace } from './workspace.js';

function rowTimes(
  { rowStart, columns, values }: SparseMatrix,
  row: number,
  x: Float64Array,
): number {
  let sum = 0;
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++) sum += values[k] * x[columns[k]];
  return sum;
}

/** Turns residuals into corrections that leave the fixed unknowns, and any free mean, as they are. */
export class Corrector {
  readonly floating: readonly FloatingPart[];
  /** The outcome of the last linear solve. */
  last: LinearSolution | undefined;

  private readonly weights: Float64Array | undefined;
  private readonly held: Uint8Array;
  private readonly rightHandSide: Float64Array;
  private matrix: SparseMatrix | undefined;
  private readonly options: LinearOptions;
  /** With floating parts: the responses to a uniform source, and to lifting the pins by 1. */
  private responses: { toSource: Float64Array; toLift: Float64Array } | undefined;

  /** `typical` is a matrix of the system, from which to tell whether its level floats. */
  constructor(
    private readonly system: SystemFrame,
    typical: SparseMatrix,
    options: LinearOptions,
    private readonly workspace = new Workspace(),
  ) {
    this.options = { positions: system.positions, sharing: system.sharing, ...options };
    const { fixed } = system.constraints;
    this.floating = system.meanWeights
      ? workspace.floatingParts(typical, fixed, system.sharing, system.constant)
      : [];
    this.weights = this.floating.length > 0 ? system.meanWeights!() : undefined;
    this.held = fixed.slice();
    for (const { pin } of this.floating) if (pin >= 0) this.held[pin] = 1;
    this.rightHandSide = new Float64Array(fixed.length);
  }

  /** Takes the matrix for the corrections that follow. The same object again costs nothing. */
  use(matrix: SparseMatrix): void {
    if (matrix === this.matrix) return;
    this.matrix = matrix;
    this.responses = undefined;
  }

  /** Clears what no correction answers for: fixed rows, ghosts, and a uniform source on a floating part. */
  project(residual: Float64Array): void {
    const { fixed } = this.system.constraints;
    for (let i = 0; i < fixed.length; i++) if (fixed[i]) residual[i] = 0;
    for (const part of this.floating) {
      const strength = sumOver(part, residual) / sumOver(part, this.weights!);
      for (const i of part.members) residual[i] -= strength * this.weights![i];
    }
    const { isOwned } = this.system.sharing ?? {};
    if (isOwned) for (let i = 0; i < isOwned.length; i++) if (!isOwned[i]) residual[i] = 0;
  }

  /** Gives an iterate zero mean on floating parts. */
  removeMean(u: Float64Array): void {
    for (const part of this.floating) {
      const mean = sumOver(part, u, this.weights) / sumOver(part, this.weights!);
      for (const i of part.members) if (part.constant?.[i] !== 0) u[i] -= mean;
    }
  }

  /** Solves matrix·δ = residual, to `tolerance` or else that of the linear options. */
  correction(residual: Float64Array, tolerance?: number): Float64Array {
    if (this.floating.length === 0) return this.solveHeld(residual, tolerance);
    this.responses ??= this.respond();
    const delta = this.solveHeld(residual, tolerance);
    for (const part of this.floating) this.release(part, residual, delta);
    return delta;
  }

  /** Asked for anew each time, since an inner solve may have borrowed it. */
  private get solver(): LinearSolver {
    return this.workspace.solver.for(this.matrix!, this.held, this.options);
  }

  private solveHeld(load: Float64Array, tolerance?: number): Float64Array {
    const { held, rightHandSide } = this;
    for (let i = 0; i < held.length; i++) rightHandSide[i] = held[i] ? 0 : load[i];
    const { x } = (this.last = this.solver.solve(rightHandSide, tolerance));
    for (let i = 0; i < held.length; i++) if (held[i]) x[i] = 0;
    return x;
  }

  private respond(): NonNullable<Corrector['responses']> {
    const lift = new Float64Array(this.held.length);
    for (const { pin } of this.floating) if (pin >= 0) lift[pin] = 1;
    const drop = this.solveHeld(multiply(this.matrix!, lift));
    return {
      toSource: this.solveHeld(this.weights!),
      toLift: lift.map((value, i) => value - drop[i]),
    };
  }

  /** Adds the source and the lift with which the pin's own equation holds and the mean stays. */
  private release(part: FloatingPart, residual: Float64Array, delta: Float64Array): void {
    const { toSource, toLift } = this.responses!;
    const { pin, members } = part;
    const [matrix, weights] = [this.matrix!, this.weights!];
    const { sharing } = this.system;
    const atPin = (value: () => number): number =>
      sharing ? sharing.sum(sharing.isOwned[pin] ? value() : 0) : value();
    const a = atPin(() => rowTimes(matrix, pin, toSource) - weights[pin]);
    const b = atPin(() => rowTimes(matrix, pin, toLift));
    const [c, d] = [sumOver(part, toSource, weights), sumOver(part, toLift, weights)];
    const e = atPin(() => residual[pin] - rowTimes(matrix, pin, delta));
    const f = -sumOver(part, delta, weights);
    const [source, lift] = [(e * d - b * f) / (a * d - b * c), (a * f - c * e) / (a * d - b * c)];
    if (!Number.isFinite(source + lift)) {
      throw new FemError(
        'singular',
        'The system is singular, even with the mean of the solution fixed.',
      );
    }
    for (const i of members) delta[i] += source * toSource[i] + lift * toLift[i];
  }
}
