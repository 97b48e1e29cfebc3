import { isNeverNegative } from '@fem/expression';
import { rangeOf } from '../report/report.js';
import type { FieldSpec } from '../schema/fields.js';
import { isDataFile } from '../setup/coefficients.js';

/** All that feeds a field. Diffusion, taxis, flow and reaction cannot change its sign. */
function supplies({ source, regions = [], boundary = [] }: FieldSpec): FieldSpec['source'][] {
  return [
    source,
    ...regions.map((region) => region.source),
    ...boundary.flatMap(({ dirichlet, neumann, flux, robin }) => [
      dirichlet,
      neumann,
      flux,
      robin?.coefficient,
      robin?.value,
    ]),
  ];
}

/** The fields that the equations keep from turning negative, as far as their formulas show it. */
export function positiveFields(
  fields: Readonly<Record<string, FieldSpec>>,
  initial: Readonly<Record<string, Float64Array>>,
): string[] {
  let kept = Object.keys(fields).filter((name) => rangeOf(initial[name])[0] >= 0);
  for (;;) {
    const positive = ['t', ...kept, ...kept.map((name) => `${name}_new`)];
    const left = kept.filter((name) =>
      supplies(fields[name]).every(
        (supply) =>
          !supply ||
          (supply !== 'manufactured' && !isDataFile(supply) && isNeverNegative(supply, positive)),
      ),
    );
    if (left.length === kept.length) return kept;
    kept = left;
  }
}
