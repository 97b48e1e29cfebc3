import type { Model } from '@fem/assembly';
import { checkChoice, checkNonNegative, checkPositive, checkSwitch } from '@fem/core';
import { cellDiameter } from '@fem/mesh';
import { needsLinearTriangles } from './obstacles.js';
import { outflowRule } from './outflow/rule.js';
import type { TauRule } from './residual-term.js';
import { scaledByStep, stepRule, STEP_TAU_NAMES, type StepTau } from './step-tau.js';
import { supgParameter, upwindFunctions, type UpwindFunction } from './supg-parameter.js';

/** How the stabilisation parameter τ is chosen. */
export interface TauOptions {
  /**
   * `standard` (default) follows each cell's length along the flow and its Péclet number; `outflow`
   * fits that to outflow layers; `franca` takes the diameter. A number holds everywhere.
   * In time there are also `codina`, `franca-valentin` and `klr`, which fade with the step.
   */
  readonly tau?: 'standard' | 'outflow' | 'franca' | StepTau | number | TauRule;
  /** The factor ξ(Pe) in `standard` and `outflow`. Default `optimal`. */
  readonly upwindFunction?: UpwindFunction;
  /** `outflow` keeps τ below h/(alphaMin |b|). Default 0.1. */
  readonly alphaMin?: number;
  /** In time: multiplies a steady τ by θΔt. Default false. */
  readonly scaleByStep?: boolean;
}

export const TAU_KEYS = ['tau', 'upwindFunction', 'alphaMin', 'scaleByStep'];
const ALPHA_MIN = 0.1;

/** The constants m_k of Franca, Frey and Hughes (1992), for degrees 1 and 2. */
const INVERSE_ESTIMATES = [1 / 3, 1 / 12];

const rules = {
  standard(xi: (pe: number) => number): TauRule {
    return (cell, { length, speed, eps }) =>
      supgParameter(length / cell.model.space.degree, speed, eps, xi);
  },
  outflow: outflowRule,
  /** Barrenechea, Poza and Yorston (2018), eq. (6.8). */
  franca(): TauRule {
    return (cell, { speed, eps }) => {
      if (speed === 0) return 0;
      const { mesh, degree } = cell.model.space;
      const h = cellDiameter(mesh, cell.values.cell);
      return (
        (h / (2 * speed)) * Math.min(1, (INVERSE_ESTIMATES[degree - 1] * h * speed) / (2 * eps))
      );
    };
  },
};

export const TAU_NAMES = [...Object.keys(rules), ...STEP_TAU_NAMES];

const isStepTau = (tau: unknown): tau is StepTau => STEP_TAU_NAMES.includes(tau as string);

function unscaledRule({
  tau = 'standard',
  upwindFunction = 'optimal',
  alphaMin = ALPHA_MIN,
}: TauOptions): TauRule {
  checkChoice(upwindFunction, Object.keys(upwindFunctions), 'upwindFunction');
  checkPositive(alphaMin, 'alphaMin');
  if (typeof tau === 'function') return tau;
  if (typeof tau === 'number') {
    checkNonNegative(tau, 'tau');
    return () => tau;
  }
  checkChoice(tau, TAU_NAMES, 'tau');
  return isStepTau(tau) ? stepRule(tau) : rules[tau](upwindFunctions[upwindFunction], alphaMin);
}

/** The rule that the options name. */
export function tauRule(options: TauOptions = {}): TauRule {
  const { scaleByStep = false } = options;
  checkSwitch(scaleByStep, 'scaleByStep');
  return scaleByStep ? scaledByStep(unscaledRule(options)) : unscaledRule(options);
}

/** Why this choice of τ cannot be honoured on a problem, if it cannot. */
export function tauObstacle(
  model: Model,
  {
    tau = 'standard',
    upwindFunction = 'optimal',
    alphaMin = ALPHA_MIN,
    scaleByStep,
  }: TauOptions = {},
): string | undefined {
  if (scaleByStep && isStepTau(tau))
    return `uses scaleByStep only with a steady tau: ${tau} has the factor already`;
  if (tau !== 'outflow' && alphaMin !== ALPHA_MIN) return 'uses alphaMin only with tau: outflow';
  if (tau !== 'outflow' && tau !== 'standard' && upwindFunction !== 'optimal')
    return 'uses upwindFunction only with tau: standard or outflow';
  const { degree } = model.space;
  if (tau === 'franca' && degree > INVERSE_ESTIMATES.length)
    return `with tau: franca needs degree 1 or 2, not ${degree}`;
  const need = tau === 'outflow' ? needsLinearTriangles(model) : undefined;
  return need && `with tau: outflow ${need}`;
}
