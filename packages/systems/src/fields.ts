import type { BoundaryCondition, Coefficient, Groups } from '@fem/assembly';
import { checkChoice, checkKeys, FemError, suggestion } from '@fem/core';
import { invalidInput, shown } from '@fem/core/parts';
import { mapCouplings, type CoupledCoefficient, type Coupling } from './coupling.js';

/** The term div(sensitivity q ∇r). A positive sensitivity moves q up the gradient of r. */
export interface Taxis {
  /** The name of r. */
  readonly field: string;
  readonly sensitivity: CoupledCoefficient;
}

/** As for one field, but the taxis flux counts with the diffusive one, and the data may be couplings. */
export type FieldBoundary =
  | BoundaryCondition
  | (Pick<BoundaryCondition, 'on' | 'where'> &
      (
        | { readonly neumann: Coupling }
        | { readonly flux: Coupling }
        | { readonly robin: Readonly<Record<'coefficient' | 'value', CoupledCoefficient>> }
      ));

/** The coefficients of one field's equation. */
export interface FieldCoefficients {
  /** A scalar, or a symmetric matrix. */
  readonly diffusion?: CoupledCoefficient | readonly (readonly CoupledCoefficient[])[];
  readonly velocity?: readonly CoupledCoefficient[];
  /** Goes into the matrix. A loss belongs here: as a negative source it would break positivity. */
  readonly reaction?: CoupledCoefficient;
  readonly source?: CoupledCoefficient;
  /** Default 1. */
  readonly capacity?: Coefficient;
}

/** capacity q_t − div(diffusion ∇q) + Σ div(sensitivity q ∇r) + velocity·∇q + reaction q = source */
export interface CoupledField extends FieldCoefficients {
  /** A coefficient, or the values at the dofs. */
  readonly initial: Coefficient | Float64Array;
  readonly taxis?: readonly Taxis[];
  /** `conservative` has div(velocity q) in place of velocity·∇q. */
  readonly form?: 'convective' | 'conservative';
  readonly regions?: readonly (FieldCoefficients & { readonly in: Groups })[];
  /** What no entry names has zero diffusive plus taxis flux. */
  readonly boundary?: readonly FieldBoundary[];
  /** Makes it a pointwise field, with only `reaction` and `source`, and picks its update. */
  readonly ode?: 'galerkin' | 'exponential';
}

/** The fields by name, in the order in which a sweep updates them. */
export type Fields<Field = CoupledField> = Readonly<Record<string, Field>>;

export const POINTWISE_KEYS = ['initial', 'reaction', 'source'];
const TRANSPORT_KEYS = [
  'diffusion',
  'taxis',
  'velocity',
  'boundary',
  'form',
  'regions',
  'capacity',
];

const SPACE_TIME = ['x', 'y', 'z', 't'];
const MAX_FIELDS = 1000;

/** The names of the fields, in order. */
export function fieldNames(fields: Fields<unknown>): string[] {
  if (typeof fields !== 'object' || !fields || Array.isArray(fields))
    throw invalidInput(`The fields must be given by name, as in { u: … }, not ${shown(fields)}.`);
  const names = Object.keys(fields);
  if (names.length === 0) throw invalidInput('A system needs at least one field.');
  if (names.length > MAX_FIELDS)
    throw new FemError(
      'limit-exceeded',
      `There are ${names.length} fields; the limit is ${MAX_FIELDS}.`,
    );
  const taken = names.find((name) => SPACE_TIME.includes(name));
  if (taken)
    throw invalidInput(`A field cannot be named "${taken}", which is a coordinate or the time.`);
  return names;
}

/** The field with a label on each coupling. Refuses one that reads anything but `known`. */
export function labelled<Field>(name: string, field: Field, known: readonly string[]): Field {
  return mapCouplings(field, `fields.${name}`, (coupling, path) => {
    const { variables, label = path } = coupling;
    if (/\.(initial|capacity|dirichlet|where)$/.test(path))
      throw invalidInput(`${label} cannot depend on fields.`);
    if (!Array.isArray(variables) || typeof coupling.evaluate !== 'function')
      throw invalidInput(`${label} needs a list of variables, as in ofFields(['u'], (u) => u).`);
    const unknown = variables.find((variable) => !known.includes(variable));
    if (unknown !== undefined)
      throw invalidInput(`${label} cannot use "${unknown}". ${suggestion(unknown, known)}`);
    return { variables, label, evaluate: coupling.evaluate.bind(coupling) };
  }) as Field;
}

function checkedField(name: string, field: CoupledField, names: readonly string[]): CoupledField {
  const path = `fields.${name}`;
  checkKeys(field, [...POINTWISE_KEYS, ...TRANSPORT_KEYS, 'ode'], path);
  if (field.initial === undefined) throw invalidInput(`${path} needs initial values.`);
  if (field.ode !== undefined) {
    checkChoice(field.ode, ['galerkin', 'exponential'], 'ode');
    const moving = TRANSPORT_KEYS.find((key) => field[key as keyof CoupledField] !== undefined);
    if (moving)
      throw invalidInput(`${path} is pointwise, as it has "ode", so it takes no ${moving}.`);
  }
  if (field.taxis !== undefined && !Array.isArray(field.taxis))
    throw invalidInput(`${path}.taxis must be a list, not ${shown(field.taxis)}.`);
  field.taxis?.forEach((entry, k) => {
    checkKeys(entry, ['field', 'sensitivity'], `${path}.taxis[${k}]`);
    checkChoice(entry.field, names, 'field');
  });
  return labelled(name, field, [...names, ...SPACE_TIME]);
}

/** Checks the fields, and labels their couplings. */
export function checkedFields(fields: Fields): Fields {
  const names = fieldNames(fields);
  return Object.fromEntries(names.map((name) => [name, checkedField(name, fields[name], names)]));
}

/** The field that stands for the system where only one can: `u` if there is one, or else the first. */
export const principalName = (names: readonly string[]): string =>
  names.includes('u') ? 'u' : names[0];

/** Refuses those of a run's options that have no meaning for `what`. */
export function refuseOptions(options: object, keys: readonly string[], what: string): void {
  const given = Object.entries(options).find(
    ([key, value]) => keys.includes(key) && value !== undefined,
  );
  if (given) throw invalidInput(`"${given[0]}" has no use for ${what}.`);
}
