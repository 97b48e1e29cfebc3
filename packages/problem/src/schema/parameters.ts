import { suggestion } from '@fem/core';
import { isReservedName, isValidName } from '@fem/expression';
import * as z from 'zod';
import { isRecord } from '../file/overrides.js';
import type { Source } from '../file/source.js';
import { validate } from './validate.js';
import { Values, wanting } from './values.js';

export const parametersSchema = () =>
  z
    .record(
      z.string(),
      z.union([z.number(), z.string()], wanting('a number or a formula')),
      wanting('a map of names to numbers'),
    )
    .default({})
    .describe('Named numbers. Later ones may use earlier ones.');

/** Why a parameter or a field cannot have this name, if it cannot. */
export function nameFault(name: string, isTaken = isReservedName(name)): string | undefined {
  if (!isValidName(name))
    return 'A name is made of letters, digits and _, and starts with a letter.';
  return isTaken ? `"${name}" already has a meaning in formulas. Choose another name.` : undefined;
}

export function evaluateParameters(given: unknown, source: Source): Map<string, number> {
  const parameters = new Map<string, number>();
  if (given === undefined) return parameters;
  const number = new Values(parameters).number();
  for (const [name, value] of Object.entries(
    validate(parametersSchema(), given, source, ['parameters']),
  )) {
    const path = ['parameters', name];
    const fault = nameFault(name);
    if (fault) throw source.error(path, fault);
    parameters.set(name, validate(number, value, source, path));
  }
  return parameters;
}

/** Setting a parameter that the problem lacks and nothing uses can only be a slip. */
export function checkNewParameters(
  original: Record<string, unknown>,
  settings: readonly string[],
  text: string,
  source: Source,
): void {
  const declared = Object.keys(isRecord(original.parameters) ? original.parameters : {});
  const words = [text, ...settings.map((setting) => setting.slice(setting.indexOf('=')))]
    .join(' ')
    .split(/[^\p{L}\p{N}_]+/u);
  for (const path of source.overridden) {
    const name = String(path[1]);
    if (
      path[0] !== 'parameters' ||
      path.length < 2 ||
      declared.includes(name) ||
      words.includes(name)
    )
      continue;
    throw source.error(
      path,
      `The problem has no parameter "${name}". ${suggestion(name, declared)}`,
    );
  }
}
