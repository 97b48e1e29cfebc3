import { bindEquation, galerkinTerm, StrongOperator, systemOfTerms } from '@fem/assembly';
import type { Cell, Discretization, Equation, Kernel, Model, Term } from '@fem/assembly';
import { checkChoice, checkKeys, checkNonNegative } from '@fem/core';
import { cellDiameter } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import { needsDegreeOne, needsQuadrature, refuse } from './obstacles.js';
import { PointGradient } from './point-gradient.js';

/** The options of `ggls`. */
export interface GglsOptions {
  /** `standard` (default) is nodally exact for −εu'' + cu = 0 in 1D. A number holds everywhere. */
  readonly tau?: 'standard' | number;
}

/** h²/(6c) [(cosh k + 2)/(cosh k − 1) − 6/k²] with k = h √(c/ε); zero without a positive reaction. */
function standardTau(cell: Cell): number {
  const { data } = cell.centre();
  const c = data.reaction[0];
  if (c <= 0) return 0;
  const h = cellDiameter(cell.model.space.mesh, cell.values.cell);
  const k = h * Math.sqrt(c / data.largestDiffusion(0));
  // For small k the terms cancel, so take the series of their sum.
  const bracket =
    k < 0.05 ? 0.5 + k ** 2 / 40 - k ** 4 / 1008 : 1 + 1.5 / Math.sinh(k / 2) ** 2 - 6 / k ** 2;
  return ((h * h) / (6 * c)) * bracket;
}

function gradientKernel(cell: Cell, tauOf: (cell: Cell) => number): Kernel {
  const { matrix, load } = cell;
  const { pointCount, dofCount: n, dx } = cell.values;
  const operator = new StrongOperator(cell);
  const fit = new PointGradient(cell);
  // The trial functions' part of the residual, then f, and then Lφ_j where that is not the same.
  const firstTest = operator.trial === operator.total ? 0 : n + 1;
  const samples = Array.from(
    { length: firstTest + n + (firstTest ? 0 : 1) },
    () => new Float64Array(pointCount),
  );
  const gradients = samples.map(() => new Float64Array(3 * pointCount));
  const product = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let q = 0, k = 0; q < pointCount; q++, k += 3)
      sum += (a[k] * b[k] + a[k + 1] * b[k + 1] + a[k + 2] * b[k + 2]) * dx[q];
    return sum;
  };
  return () => {
    const tau = tauOf(cell);
    if (tau === 0) return;
    operator.prepare();
    for (let q = 0; q < pointCount; q++) {
      operator.evaluateAt(q);
      for (let j = 0; j < n; j++) samples[j][q] = operator.trial[j];
      for (let j = 0; j < n; j++) samples[firstTest + j][q] = operator.total[j];
      samples[n][q] = operator.sourceAt(q);
    }
    for (let j = 0; j < samples.length; j++) fit.differentiate(samples[j], gradients[j]);
    for (let i = 0; i < n; i++) {
      const test = gradients[firstTest + i];
      for (let j = 0; j < n; j++) matrix[i * n + j] += tau * product(test, gradients[j]);
      load[i] += tau * product(test, gradients[n]);
    }
  };
}

/** τ (∇(Lu − f), ∇Lv) */
export function gglsTerm({ tau = 'standard' }: GglsOptions = {}): Term {
  if (typeof tau === 'number') checkNonNegative(tau, 'tau');
  else checkChoice(tau, ['standard'], 'tau');
  return {
    usesStep: true,
    kernel: (cell) => gradientKernel(cell, tau === 'standard' ? standardTau : () => tau),
  };
}

/** Why `ggls` cannot solve a problem, if it cannot. */
export function gglsObstacle(model: Model): string | undefined {
  return needsDegreeOne(model) ?? needsQuadrature(model, 4);
}

/**
 * Galerkin gradient least squares, for dominant reaction and degree 1. Heydari (2024),
 * "Development and analysis of monotone numerical schemes", chapter 1.
 */
export function ggls(space: Space, equation: Equation, options: GglsOptions = {}): Discretization {
  checkKeys(options, ['tau'], 'the options of ggls');
  const model = bindEquation(space, equation);
  refuse('ggls', gglsObstacle(model));
  return systemOfTerms(model, [galerkinTerm(), gglsTerm(options)]);
}
