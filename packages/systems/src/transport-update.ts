import type { AfcOptions } from '@fem/afc';
import { afcCorrection } from '@fem/afc/parts';
import type { Model } from '@fem/assembly';
import { modelAt, type TimeLevels } from '@fem/assembly/parts';
import { checkChoice, checkKeys, FemError } from '@fem/core';
import type { Space } from '@fem/spaces';
import type { FctOptions, SolverOptions } from '@fem/time';
import {
  clipRounding,
  fctSettings,
  FluxCorrectedStep,
  impose,
  recall,
  solvingFor,
  type FrozenStep,
} from '@fem/time/parts';
import { afcLevels } from './afc-levels.js';
import { fieldLevels, type Context } from './field-equation.js';
import type { CoupledField } from './fields.js';
import { GalerkinStep } from './galerkin-step.js';
import { Relaxation } from './relaxation.js';
import type { Update } from './update.js';

/** The method for the fields that are not pointwise, with the options that it has for one field. */
export type TransportMethod =
  | { readonly name: 'galerkin' | 'low-order' }
  | ({ readonly name: 'fct' } & Omit<FctOptions, 'group' | 'explicitReaction'>)
  | ({ readonly name: 'afc' } & AfcOptions);

/** What a method makes of a field's equations. */
export interface Scheme {
  levels(context: Context, field: CoupledField, model: Model): TimeLevels;
  /** Of its flux-corrected step. Galerkin has none. */
  readonly settings?: ReturnType<typeof fctSettings>;
  /** True if a limiter makes its load depend on the iterate. */
  readonly isLimited: boolean;
}

const LOW_ORDER = { variant: 'linear' } as const;

/** Checks a method against a space. */
export function schemeOf(space: Space, { name, ...options }: TransportMethod): Scheme {
  checkChoice(name, ['galerkin', 'low-order', 'fct', 'afc'], 'method for coupled fields');
  if (name !== 'galerkin' && space.degree !== 1)
    throw new FemError('unsupported', `${name} needs degree 1, not ${space.degree}.`);
  if (name === 'afc') {
    const { correct, lumpReaction } = afcCorrection(space, options as AfcOptions);
    return {
      levels: (context, field, model) =>
        afcLevels(model, fieldLevels(context, field, lumpReaction), correct),
      settings: LOW_ORDER,
      isLimited: true,
    };
  }
  const known = name === 'fct' ? ['variant', 'limiter', 'prelimit', 'predictor'] : [];
  checkKeys(options, known, `the options of ${name} for coupled fields`);
  const settings: Scheme['settings'] =
    name === 'fct'
      ? fctSettings(options as FctOptions)
      : name === 'low-order'
        ? LOW_ORDER
        : undefined;
  return {
    levels: (context, field) => fieldLevels(context, field, settings?.limiter === 'mc'),
    settings,
    isLimited: settings?.variant === 'nonlinear',
  };
}

/** The update of a field by finite elements. */
export function transportUpdate(
  context: Context,
  { settings, isLimited, ...scheme }: Scheme,
  field: CoupledField,
  model: Model,
  solvers: SolverOptions,
): Update {
  const levels = scheme.levels(context, field, model);
  const monotone = settings && new FluxCorrectedStep(model, settings, solvers, levels);
  const step = monotone ?? new GalerkinStep(model, solvers, levels);
  const relaxation = recall(() => new Relaxation(solvingFor(model, solvers, levels)));
  return {
    mayUndershoot: !monotone,
    stepLimit: monotone?.stepLimit.bind(monotone),
    fluxes: field.ode ? undefined : step.fluxes.bind(step),
    begin(interval, old) {
      const frozenAt = step.begin(interval, old);
      const { constraints } = modelAt(model, interval.to);
      const freeze = (x: Float64Array): FrozenStep => {
        impose(constraints, x);
        context.state.renew();
        return frozenAt(x);
      };
      return {
        solve(x) {
          const { implicit, load } = freeze(x);
          implicit.solve(load, x);
          // A coefficient may take a root of this field, or be the field itself.
          clipRounding(x);
        },
        relax(x, renewal) {
          const equations = freeze(x);
          if (renewal)
            relaxation().prepare(equations, interval.theta * interval.length, renewal.feedback);
          const load = relaxation().correct(
            equations,
            x,
            isLimited ? () => frozenAt(x).load : undefined,
          );
          if (monotone) relaxation().keepSign(load, x);
        },
      };
    },
  };
}
