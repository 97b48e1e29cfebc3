import { isReservedName } from '@fem/expression';
import * as z from 'zod';
import { isRecord } from '../file/overrides.js';
import type { Path, Source } from '../file/source.js';
import { boundarySchema, equationSchema, regionSchema, scalarSchema } from './equation.js';
import { nameFault } from './parameters.js';
import { choice, keys, listOf, text, wanting, type Values } from './values.js';

const fieldSchema = (is: Values) => {
  const taxis = keys({
    field: (is.system ? choice(is.system.names) : text()).describe(
      'The field whose gradient it follows.',
    ),
    sensitivity: scalarSchema(is, 'u').describe('Positive: up the gradient. Negative: down it.'),
  });
  return keys({
    initial: scalarSchema(is).describe('The values at t = 0.'),
    ...equationSchema(is).shape,
    taxis: listOf(taxis, 'entries { field, sensitivity }')
      .optional()
      .describe('Each entry adds div(sensitivity q ∇field).'),
    regions: listOf(regionSchema(is), 'regions').optional(),
    boundary: listOf(boundarySchema(is), 'conditions, each after a dash')
      .optional()
      .describe('What no entry names has zero diffusive plus taxis flux.'),
    ode: choice(['galerkin', 'exponential'])
      .optional()
      .describe('Makes it a pointwise field, with only a reaction and a source.'),
    exact: is.formula('x', 'y', 'z', 't').optional().describe('What to measure errors against.'),
  });
};

export const fieldsSchema = (is: Values) =>
  z
    .record(z.string(), fieldSchema(is), wanting('a map of names to fields'))
    .describe('A coupled system, in place of equation. Without a mesh, a system of ODEs.');

export type FieldSpec = z.output<ReturnType<typeof fieldSchema>>;

type Data = Readonly<Record<string, unknown>>;

/** The names of a problem's fields, if it has any. Formulas need them before the schema is applied. */
export function fieldNames(
  { fields }: Data,
  parameters: ReadonlyMap<string, number>,
  source: Source,
): string[] | undefined {
  if (fields === undefined) return undefined;
  const names = isRecord(fields) ? Object.keys(fields) : [];
  if (names.length === 0)
    throw source.error(
      ['fields'],
      'Expected a map of names to fields, such as "u: { initial: 1 }".',
    );
  for (const name of names) {
    const isReserved = (name !== 'u' && isReservedName(name)) || ['dt', '__proto__'].includes(name);
    const fault = parameters.has(name)
      ? `There is already a parameter "${name}". Choose another name.`
      : nameFault(name, isReserved);
    if (fault) throw source.error(['fields', name], fault);
    const taken = `${name}_new`;
    if (names.includes(taken) || parameters.has(taken)) {
      const path = [parameters.has(taken) ? 'parameters' : 'fields', taken];
      throw source.error(
        path,
        `This name stands for the updated value of ${name}. Choose another.`,
      );
    }
  }
  return names;
}

const ONE_FIELD_KEYS = ['equation', 'regions', 'boundary', 'exact'];
const MOVING_KEYS = ['diffusion', 'taxis', 'velocity', 'capacity', 'form', 'regions', 'boundary'];
const MESH_KEYS = ['element', 'probes', 'lines', 'plot', 'linear', 'nonlinear'];

/** Refuses the keys that a system has no use for, each with its line. */
export function checkSystemKeys(data: Data, source: Source): void {
  const refuse = (path: Path, unused: readonly string[], reason: (key: string) => string): void => {
    const section = path.reduce(
      (outer: unknown, key) => (isRecord(outer) ? outer[String(key)] : undefined),
      data,
    );
    const key = unused.find((name) => isRecord(section) && section[name] !== undefined);
    if (key) throw source.error([...path, key], reason(key));
  };
  refuse([], ONE_FIELD_KEYS, (key) =>
    key === 'equation'
      ? '"fields" takes the place of "equation". Give one of the two.'
      : `In a system, each field has its own "${key}". Move it there.`,
  );
  refuse([], ['adapt', 'estimator'], () => 'This is for one field, and not for a system.');
  if (data.time === undefined)
    throw source.error(
      ['fields'],
      'A system evolves in time. Add, for instance, "time: { end: 1, step: 0.01 }".',
    );
  refuse(['time'], ['initial'], () => 'In a system, each field has its own "initial".');
  refuse(['time'], ['tolerance', 'averageEvery'], () => 'A system has no step control.');
  if (
    isRecord(data.time) &&
    ['tr-ab2', 'heun', 'ssp-rk3'].includes(String(data.time.scheme)) &&
    data.mesh
  )
    refuse(
      ['time'],
      ['scheme'],
      () => 'A system takes crank-nicolson, backward-euler or fractional-step.',
    );

  const noMesh = (key: string): string =>
    `With no mesh this is a system of ODEs, which has no use for "${key}".`;
  for (const [name, field] of Object.entries(data.fields as Data)) {
    if (!data.mesh) refuse(['fields', name], [...MOVING_KEYS, 'ode'], noMesh);
    else if (isRecord(field) && field.ode !== undefined)
      refuse(
        ['fields', name],
        MOVING_KEYS,
        (key) => `A field with "ode" is pointwise, so it takes no ${key}.`,
      );
  }
  if (data.mesh) return;
  refuse([], MESH_KEYS, noMesh);
  refuse(
    ['time'],
    ['scheme'],
    () => 'For a system of ODEs, the method is the scheme: nsfd, euler or rk4.',
  );
}
