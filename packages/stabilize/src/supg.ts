import { bindEquation, CellFlow, galerkinTerm, StrongOperator, systemOfTerms } from '@fem/assembly';
import type { Cell, Discretization, Equation, Term } from '@fem/assembly';
import { checkChoice, checkKeys, FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import { supgParameter, upwindFunctions, type UpwindFunction } from './supg-parameter.js';

export interface SupgOptions {
  /** `standard` (default) follows each cell's length and Péclet number; a number holds everywhere. */
  readonly tau?: 'standard' | number;
  /** The factor ξ(Pe) in the standard parameter. Default `optimal`. */
  readonly upwindFunction?: UpwindFunction;
}

function parameterRule({
  tau = 'standard',
  upwindFunction = 'optimal',
}: SupgOptions): (cell: Cell) => number {
  checkChoice(upwindFunction, Object.keys(upwindFunctions), 'upwindFunction');
  if (typeof tau === 'number') {
    if (!(tau >= 0 && tau < Infinity)) throw new FemError('invalid-input', `tau cannot be ${tau}.`);
    return () => tau;
  }
  checkChoice(tau, ['standard'], 'tau');
  const xi = upwindFunctions[upwindFunction];
  const flow = new CellFlow();
  return (cell) => {
    const { length, speed, eps } = flow.measure(cell.centre());
    return supgParameter(length / cell.model.space.degree, speed, eps, xi);
  };
}

/** Adds τ (Lu − f, b·∇v). */
function addStreamlineTerm(cell: Cell, operator: StrongOperator, tau: number): void {
  const { matrix, load, data } = cell;
  const { pointCount, dofCount: n, dx } = cell.values;
  const { convection, total } = operator;
  operator.prepare();
  for (let q = 0; q < pointCount; q++) {
    operator.evaluateAt(q);
    for (let i = 0; i < n; i++) {
      const v = tau * convection[i] * dx[q];
      for (let j = 0; j < n; j++) matrix[i * n + j] += total[j] * v;
      load[i] += data.source[q] * v;
    }
  }
}

/** The term that SUPG adds to the Galerkin method, with the whole residual. */
export function supgTerm(options: SupgOptions = {}): Term {
  const tauOf = parameterRule(options);
  return {
    degree: ({ value, gradient, diffusion, velocity, reaction, source }) =>
      velocity +
      gradient +
      Math.max(diffusion + gradient, velocity + gradient, reaction + value, source),
    kernel(cell) {
      const operator = new StrongOperator(cell);
      return () => {
        const tau = tauOf(cell);
        if (tau !== 0) addStreamlineTerm(cell, operator, tau);
      };
    },
  };
}

/**
 * The streamline-upwind Petrov–Galerkin method, for every degree and cell shape. It is linear and
 * of high order, but overshoots next to layers.
 */
export function supg(space: Space, equation: Equation, options: SupgOptions = {}): Discretization {
  checkKeys(options, ['tau', 'upwindFunction'], 'the options of supg');
  return systemOfTerms(bindEquation(space, equation), [galerkinTerm(), supgTerm(options)]);
}
