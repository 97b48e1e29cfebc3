import { compile, dependsOn, type Expression } from '@fem/expression';
import type { Fields, OdeField } from '@fem/systems';
import type { Path } from '../file/source.js';
import type { Problem } from '../problem.js';
import type { FieldSpec } from '../schema/fields.js';
import { isDataFile } from '../setup/coefficients.js';
import { formulaCoupling } from './coupled-maker.js';

/** The fields of a problem that has no mesh. */
export function odeFields({ spec, source }: Problem): Fields<OdeField> {
  const names = Object.keys(spec.fields!);
  const updated = names.map((name) => `${name}_new`);
  const formula = (
    given: NonNullable<FieldSpec['source']>,
    path: Path,
    position: number,
  ): Expression => {
    if (given === 'manufactured' || isDataFile(given))
      throw source.error(path, 'With no mesh, this takes a number or a formula.');
    const axis = ['x', 'y', 'z'].find((name) => dependsOn(given, name));
    if (axis) throw source.error(path, `With no mesh there is no coordinate "${axis}".`);
    const early = updated.slice(position).find((name) => dependsOn(given, name));
    if (early)
      throw source.error(
        path,
        `"${early}" is known only to the fields listed after ${early.slice(0, -4)}.`,
      );
    return given;
  };
  return Object.fromEntries(
    Object.entries(spec.fields!).map(([name, field], k) => {
      const at = (key: string): Path => ['fields', name, key];
      const [reaction, supply] = (['reaction', 'source'] as const).map(
        (key) =>
          field[key] &&
          formulaCoupling(
            formula(field[key], at(key), k),
            [...names, ...updated, 't'],
            source.coefficientLabel(at(key)),
          ),
      );
      const initial = compile(formula(field.initial, at('initial'), k), ['t'])(0);
      if (!Number.isFinite(initial))
        throw source.error(at('initial'), `Expected a finite number, but found ${initial}.`);
      return [name, { initial, reaction, source: supply }];
    }),
  );
}
