import type { Model } from '@fem/assembly';
import { modelAt, stepFluxes, type Stepping } from '@fem/assembly/parts';
import {
  ALONE,
  diagonalOf,
  multiply,
  sumOverUnknowns,
  withGhosts,
  type Sharing,
  type SparseMatrix,
} from '@fem/core';
import { residualOf, type DiscreteSystem, type SystemSolution } from '@fem/solvers';
import { lumped } from './matrices.js';
import { impose, nodalStep, stepEnds } from './nodal-step.js';
import { ownStep, type Own } from './own-step.js';
import { recall } from './recall.js';
import { StepSolver } from './step-solver.js';
import type { SolverOptions, ThetaInterval, ThetaStep } from './stepper.js';
import { Storage, type StepParts } from './storage.js';
import { combine, flushNegligible } from './vectors.js';

/** A steady method as a time step sees it. */
export interface Levels extends Pick<Stepping, 'isLumped' | 'isMidpoint'> {
  readonly model: Model;
  /** Present if the unknowns are not the dofs of the model's space. */
  readonly own?: Own;
  mass(time: number, u: Float64Array): SparseMatrix;
  /** The system at the end of a step from u, and what the old level adds to its load. */
  ends(interval: ThetaInterval, u: Float64Array): Pick<StepParts, 'level' | 'carried'>;
}

/** What the old level adds to a step, given its residual. Backward Euler does not ask for that. */
export function carriedOver(
  { theta }: ThetaInterval,
  u: Float64Array,
  residual: () => Float64Array,
): Float64Array {
  const carried = new Float64Array(u.length);
  return theta < 1 ? combine(1, carried, (1 - theta) / theta, residual(), carried) : carried;
}

/** For a method whose system depends on the time alone: the end of one step starts the next. */
export function plainEnds(systemAt: (time: number) => DiscreteSystem): Levels['ends'] {
  return (interval, u) => ({
    carried: carriedOver(interval, u, () => residualOf(systemAt(interval.from), u)),
    level: systemAt(interval.to),
  });
}

/** The longest Δt with (1 − θ) Δt a_ii ≤ m_i at the free nodes. */
function positivityLimit(
  system: DiscreteSystem,
  mass: SparseMatrix,
  u: Float64Array,
  theta: number,
  sharing?: Sharing,
): number {
  const diagonal = diagonalOf(
    system.kind === 'linear'
      ? system.matrix
      : (system.lowOrderMatrix?.() ?? system.frozenMatrix(u)),
  );
  const fixed = withGhosts(system.constraints.fixed, sharing);
  return diagonal.reduce(
    (least, a, i) =>
      fixed[i] || a <= 0 ? least : Math.min(least, mass.values[i] / a / (1 - theta)),
    Infinity,
  );
}

/**
 * The θ-step of a steady method: its system at the new level, plus the time derivative and the
 * residual of the old level. The midpoint form is a backward Euler step to t + θΔt, extrapolated.
 */
export function levelStep(levels: Levels, options: SolverOptions): ThetaStep {
  const { model, own, isLumped, isMidpoint } = levels;
  const { sharing } = model.space;
  const ranks = sharing ?? ALONE;
  const solver = new StepSolver(model, options, own?.constant.length);
  const storage = new Storage();
  const lump = recall(lumped);
  const massAt = (time: number, u: Float64Array): SparseMatrix =>
    isLumped ? lump(levels.mass(time, u)) : levels.mass(time, u);

  /** The step that is solved, and how far along the whole one its solution lies. */
  const solved = (whole: ThetaInterval): ThetaInterval & { reach: number } => {
    const { from, length, theta } = whole;
    if (!isMidpoint || theta === 1) return { ...whole, reach: 1 };
    return { from, to: from + theta * length, length: theta * length, theta: 1, reach: theta };
  };

  const partsOf = (whole: ThetaInterval, u: Float64Array): StepParts => {
    const { reach, ...interval } = solved(whole);
    const { level, carried } = levels.ends(interval, u);
    const { fixed, values: last } = (own ? level : modelAt(model, whole.to)).constraints;
    const values = reach === 1 ? last : last.map((g, i) => fixed[i] * (u[i] + reach * (g - u[i])));
    const weight = interval.theta * interval.length;
    // Those of the model are given once, at the start of the run.
    const warnings = level.warnings?.filter((warning) => !model.warnings.includes(warning));
    return {
      level: { ...level, constraints: { fixed, values }, warnings },
      carried,
      mass: massAt(interval.from + weight, u),
      rate: 1 / weight,
      previous: u,
    };
  };

  const solve = (parts: StepParts, out: Float64Array): SystemSolution => {
    const { level, carried, previous: u } = parts;
    const { fixed, values } = level.constraints;
    solver.beginStep();
    // Solving for the change keeps its digits in a short step, where an iteration would not stir.
    const change = solver.solve({
      kind: 'linear',
      ...(own && { positions: level.positions }),
      matrix: storage.firstMatrix(parts),
      load: combine(1, residualOf(level, u), 1, carried),
      constraints: { fixed, values: values.map((value, i) => fixed[i] * (value - u[i])) },
    });
    impose(level.constraints, combine(1, u, 1, change.u, out));
    if (level.kind === 'linear' && !level.bounds) return change;
    const system = storage.system(parts);
    const isOutside = model.isNonlinear && ranks.some(residualOf(system, out).some(Number.isNaN));
    const solution = solver.solve(system, isOutside ? u : out);
    out.set(solution.u);
    return solution;
  };

  const stepLimit: ThetaStep['stepLimit'] = (time, u, theta) => {
    if (theta === 1) return Infinity;
    const { level } = levels.ends({ from: time, to: time, length: 1, theta: 1 }, u);
    return ranks.min(positivityLimit(level, massAt(time, u), u, theta, sharing));
  };

  /** Those of the step just taken. Its fluxes need them again, and they are dear to make. */
  let lastParts: StepParts;

  return {
    ...nodalStep(model),
    stepLimit: isLumped ? stepLimit : undefined,
    advance(interval, u, out) {
      const parts = (lastParts = partsOf(interval, u));
      const { converged, iterations, residual, warnings: ofSolver } = solve(parts, out);
      const warnings = [...new Set([...(parts.level.warnings ?? []), ...ofSolver])];
      const { reach } = solved(interval);
      if (reach < 1) {
        combine(1 / reach, combine(1, out, -1, u, out), 1, u, out);
        impose(modelAt(model, interval.to).constraints, out);
      }
      flushNegligible(out);
      return { converged, iterations, residual, warnings };
    },
    fluxes(interval, u, out) {
      const part = solved(interval);
      const end = combine(1 - part.reach, u, part.reach, out);
      const residual = residualOf(storage.system(lastParts), end).map((r) => part.theta * r);
      const stored = sumOverUnknowns(multiply(lastParts.mass, combine(1, out, -1, u)), sharing);
      return stepFluxes(stepEnds(model, part, u, end), residual, stored / interval.length);
    },
    ...(own && ownStep(model, own, levels.mass)),
  };
}
