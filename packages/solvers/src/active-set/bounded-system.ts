import { diagonalOf, FemError, maxAbs } from '@fem/core';
import { residualOf, type DiscreteSystem } from '../nonlinear/system.js';

/** The iteration u ← u + ω A⁻¹(F − A u⁺ − S u⁻), where u⁺ is u clipped and u⁻ is the rest. */
export interface RichardsonOptions {
  /** The diagonal of S. */
  readonly weights: Float64Array;
  /** ω, in (0, 1]. Without it, ω starts at 1 and is halved while the iteration diverges. */
  readonly damping?: number;
}

/**
 * A box for the unknowns. The solution lies in it, and its residual is zero strictly inside, at most
 * zero on a lower bound and at least zero on an upper one.
 */
export interface Bounds {
  /** One number an unknown; -Infinity for none. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Takes this iteration in place of the active-set solver. */
  readonly richardson?: RichardsonOptions;
}

/** What a system may add to be solved with inequalities. */
export interface Inequalities {
  readonly bounds?: Bounds;
  /**
   * True for a nonlinear system whose frozen matrix holds a set of active penalties. It is solved by
   * full Newton steps, since a line search would stop at every change of that set.
   */
  readonly isPenalized?: boolean;
  /** The norm that `criterion: increment` takes for these two kinds. Default: the Euclidean one. */
  incrementNorm?(step: Float64Array): number;
}

/** A system whose solution must keep within bounds. */
export type BoundedSystem = DiscreteSystem & Inequalities & { readonly bounds: Bounds };

/** Given values may miss a bound by this part of the solution's size, as sin(π) misses 0. */
const ROUNDING = 1e-12;

function placeOf({ positions }: DiscreteSystem, i: number): string {
  if (!positions) return `unknown ${i}`;
  const { dimension, coordinates } = positions;
  const point = coordinates.subarray(dimension * i, dimension * (i + 1));
  return `(${Array.from(point, (value) => +value.toPrecision(6)).join(', ')})`;
}

/** A size that the solution is sure to reach, roughly: that of the data and of one Jacobi step. */
function sizeOfData(system: DiscreteSystem): number {
  const { fixed, values } = system.constraints;
  const u = system.kind === 'linear' ? values : (system.guess?.() ?? values);
  const diagonal = diagonalOf(system.kind === 'linear' ? system.matrix : system.frozenMatrix(u));
  const step = residualOf(system, u).map((r, i) =>
    fixed[i] || !diagonal[i] ? 0 : r / diagonal[i],
  );
  return Math.max(maxAbs(values), maxAbs(step));
}

/** Refuses bounds that leave no room, or that contradict the fixed values. */
export function checkBounds(system: BoundedSystem): void {
  const { fixed, values } = system.constraints;
  const { lower, upper, richardson } = system.bounds;
  const refusal = (message: string): FemError => new FemError('invalid-input', message);
  if ([lower, upper, richardson?.weights ?? lower].some(({ length }) => length !== fixed.length))
    throw refusal(`The bounds need one value for each of the ${fixed.length} unknowns.`);
  let slack: number | undefined;
  for (let i = 0; i < fixed.length; i++) {
    if (!(lower[i] <= upper[i] && lower[i] < Infinity && upper[i] > -Infinity)) {
      throw refusal(
        `No value lies within the bounds [${lower[i]}, ${upper[i]}] at ${placeOf(system, i)}. Give the lower bound first.`,
      );
    }
    const excess = fixed[i] ? Math.max(lower[i] - values[i], values[i] - upper[i]) : 0;
    if (excess <= 0 || excess <= (slack ??= ROUNDING * sizeOfData(system))) continue;
    throw refusal(
      `The bounds contradict the Dirichlet data: at ${placeOf(system, i)} the value ${values[i]} lies outside [${lower[i]}, ${upper[i]}]. Widen the bounds, or change the data.`,
    );
  }
}
