import type { Coefficient } from '@fem/assembly';
import { FemError } from '@fem/core';

/** A coefficient that depends on fields. `ofFields` makes one of a plain function. */
export interface Coupling {
  /** What it reads: the names of fields, and any of x, y, z and t. */
  readonly variables: readonly string[];
  /** Writes its values at `count` points to `out`. There is one input for each variable. */
  evaluate(count: number, inputs: readonly Float64Array[], out: Float64Array): void;
  /** What error messages call it. */
  readonly label?: string;
}

/** A coefficient that may depend on the fields of a system. */
export type CoupledCoefficient = Coefficient | Coupling;

export const isCoupling = (value: unknown): value is Coupling =>
  typeof value === 'object' && value !== null && 'variables' in value;

/** A coefficient that depends on fields: `ofFields(['u', 'c'], (u, c) => u * c)`. */
export function ofFields(
  variables: readonly string[],
  f: (...values: number[]) => number,
): Coupling {
  return {
    variables,
    evaluate(count, inputs, out) {
      const values = variables.map(() => 0.5);
      for (let q = 0; q < count; q++) {
        for (let k = 0; k < values.length; k++) values[k] = inputs[k][q];
        out[q] = f(...values);
      }
    },
  };
}

/** Evaluates a coupling, and refuses values that are not finite. */
export function sampleCoupling(
  coupling: Coupling,
  count: number,
  inputs: readonly Float64Array[],
  out: Float64Array,
): Float64Array {
  coupling.evaluate(count, inputs, out);
  for (let q = 0; q < count; q++) {
    if (Number.isFinite(out[q])) continue;
    const fault = Number.isNaN(out[q]) ? 'is not a number (NaN)' : 'is infinite';
    const values = coupling.variables.map((name, k) => `${name} = ${+inputs[k][q].toPrecision(6)}`);
    const place = values.length > 0 ? ` where ${values.join(', ')}` : '';
    throw new FemError('invalid-input', `${coupling.label} ${fault}${place}.`);
  }
  return out;
}

/** A copy of some data, in which `replace` has dealt with each coupling. It gets the path too. */
export function mapCouplings(
  data: unknown,
  path: string,
  replace: (coupling: Coupling, path: string) => unknown,
): unknown {
  if (isCoupling(data)) return replace(data, path);
  if (Array.isArray(data))
    return data.map((item, k) => mapCouplings(item, `${path}[${k}]`, replace));
  if (typeof data !== 'object' || !data || 'evaluate' in data || ArrayBuffer.isView(data))
    return data;
  return Object.fromEntries(
    Object.entries(data).map(([key, item]) => [key, mapCouplings(item, `${path}.${key}`, replace)]),
  );
}

export function hasCoupling(data: unknown): boolean {
  let isFound = false;
  mapCouplings(data, '', () => (isFound = true));
  return isFound;
}
