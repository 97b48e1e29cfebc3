import type { Field } from '@fem/assembly';
import { compileBatch, dependsOn, type Expression } from '@fem/expression';
import type { Mesh } from '@fem/mesh';
import type { CoupledField, Coupling } from '@fem/systems';
import type { Path } from '../file/source.js';
import type { Problem } from '../problem.js';
import type { CoefficientsSpec, ScalarSpec } from '../schema/equation.js';
import type { FieldSpec } from '../schema/fields.js';
import { CoefficientMaker, isDataFile } from '../setup/coefficients.js';
import { toCondition } from '../setup/equation.js';
import type { ProblemFiles } from '../setup/files.js';

const SPACE_TIME = ['x', 'y', 'z', 't'];

/** A formula as a function of those of `known` that it uses. */
export function formulaCoupling(
  formula: Expression,
  known: readonly string[],
  label: string,
): Coupling {
  const variables = known.filter((name) => dependsOn(formula, name));
  return { variables, label, evaluate: compileBatch(formula, variables) };
}

/** Makes the fields of a system. Their coefficients are as for one field, unless they name a field. */
export class CoupledMaker extends CoefficientMaker {
  private readonly names: readonly string[];

  constructor(mesh: Mesh, problem: Problem, files: ProblemFiles) {
    super(mesh, problem, files);
    this.names = Object.keys(problem.spec.fields!);
  }

  override scalar(spec: ScalarSpec, path: Path): Field {
    if (isDataFile(spec) || !this.names.some((name) => dependsOn(spec, name)))
      return super.scalar(spec, path);
    // Wherever the schema allows a field's name, the system takes a coupling in place of a `Field`.
    return formulaCoupling(
      spec,
      [...this.names, ...SPACE_TIME],
      this.source.coefficientLabel(path),
    ) as unknown as Field;
  }

  override coefficients(
    spec: CoefficientsSpec,
    path: Path,
  ): ReturnType<CoefficientMaker['coefficients']> {
    if (spec.source !== 'manufactured') return super.coefficients(spec, path);
    throw this.source.error(
      [...path, 'source'],
      'A system has no manufactured sources.',
      'unsupported',
    );
  }

  field(spec: FieldSpec, path: Path): CoupledField {
    const { initial, taxis, regions, boundary, form, ode } = spec;
    return {
      ...this.coefficients(spec, path),
      initial: this.scalar(initial, [...path, 'initial']),
      taxis: taxis?.map(({ field, sensitivity }, k) => ({
        field,
        sensitivity: this.scalar(sensitivity, [...path, 'taxis', k, 'sensitivity']),
      })),
      regions: regions?.map((own, r) => ({
        in: own.in,
        ...this.coefficients(own, [...path, 'regions', r]),
      })),
      boundary: boundary?.flatMap((entry, e) => toCondition(entry, [...path, 'boundary', e], this)),
      form,
      ode,
    };
  }
}
