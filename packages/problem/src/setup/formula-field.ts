import type { Field, Model } from '@fem/assembly';
import {
  compileBatch,
  constantValue,
  dependsOn,
  differentiate,
  polynomialDegree,
} from '@fem/expression';
import type { BatchFunction, Expression } from '@fem/expression';
import { expansionField } from '@fem/fd';
import type { Problem } from '../problem.js';

const VARIABLES = ['x', 'y', 'z', 'u', 't'];

/** A formula as a coefficient, with exact derivatives. It is compiled when first needed. */
export function formulaField(expression: Expression, label: string): Field {
  const inputs: Float64Array[] = [];
  let times = new Float64Array(0);
  let batch: BatchFunction | undefined;
  const usesTime = dependsOn(expression, 't');
  return {
    label,
    constant: constantValue(expression),
    degree: polynomialDegree(expression, ['x', 'y', 'z']),
    usesTime,
    usesSolution: dependsOn(expression, 'u'),
    derivative: (variable) =>
      formulaField(differentiate(expression, variable), `${label}, differentiated by ${variable},`),
    evaluate({ count, x, y, z, u, time }, out) {
      if (usesTime) times = (times.length < count ? new Float64Array(count) : times).fill(time);
      inputs[0] = x;
      inputs[1] = y;
      inputs[2] = z;
      inputs[3] = u;
      inputs[4] = times;
      (batch ??= compileBatch(expression, VARIABLES))(count, inputs, out);
    },
  };
}

/** The exact solution of a problem, if it gives one. */
export function exactField({ spec, source }: Problem, model: Model): Field | undefined {
  if (spec.expansion) return source.at(['exact'], () => expansionField(model, spec.expansion));
  return spec.exact && formulaField(spec.exact, source.coefficientLabel(['exact']));
}
