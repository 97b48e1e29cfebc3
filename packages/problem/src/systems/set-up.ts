import { bindEquation } from '@fem/assembly';
import { FemError } from '@fem/core';
import { dependsOn } from '@fem/expression';
import type { Mesh } from '@fem/mesh';
import { lagrangeSpace, MAX_LAGRANGE_DEGREE, type Space } from '@fem/spaces';
import { coupledFields, odeSystem } from '@fem/systems';
import { wellMixedSpace } from '@fem/systems/parts';
import type { Fields, OdeMethod, TransportMethod } from '@fem/systems';
import type { TransientMethod } from '@fem/time';
import { ranksOf } from '../distributed/cluster.js';
import type { MethodChoice } from '../methods/method.js';
import { methodWithDefaults } from '../methods/options.js';
import { checkSystemMethod } from '../methods/systems.js';
import { findMethod, methods } from '../methods/table.js';
import type { Problem } from '../problem.js';
import { isDataFile } from '../setup/coefficients.js';
import { problemSpace } from '../setup/equation.js';
import { Fingerprint } from '../setup/fingerprint.js';
import { problemDomain } from '../setup/mesh.js';
import type { Phases } from '../setup/phases.js';
import { locateSamplers } from '../setup/samplers.js';
import type { SetUp } from '../setup/set-up.js';
import { CoupledMaker } from './coupled-maker.js';
import { odeFields } from './ode-fields.js';
import { mapValues } from './results.js';

/** What a system's set-up has beyond that of one field. */
export interface SystemSetUp {
  /** Absent if there is no mesh. */
  readonly fields?: Fields;
  /** What `auto` takes, and why. */
  readonly auto: { readonly method: MethodChoice; readonly reason: string };
  evolve(): TransientMethod;
}

function automaticName({ spec, hasMesh }: Problem): [name: string, reason: string] {
  if (hasMesh) {
    return spec.element.degree === 1
      ? ['fct', 'it keeps coupled fields positive']
      : ['galerkin', 'the methods that keep fields positive need degree 1'];
  }
  const names = Object.keys(spec.fields!);
  const usesNew = Object.values(spec.fields!)
    .flatMap(({ reaction, source }) => [reaction, source])
    .some(
      (rate) =>
        typeof rate === 'object' &&
        !isDataFile(rate) &&
        names.some((name) => dependsOn(rate, `${name}_new`)),
    );
  return usesNew
    ? ['nsfd', 'the formulas use updated values']
    : ['rk4', 'it is the most accurate for a system of ODEs'];
}

/** All fields share one space, so those that move must agree on its periodic sides. */
function sharedSpace(problem: Problem, mesh: Mesh): Space {
  const { degree, degreeFormula } = problem.spec.element;
  if (degreeFormula || degree > MAX_LAGRANGE_DEGREE) {
    const fault = `A system takes one degree from 1 to ${MAX_LAGRANGE_DEGREE}.`;
    throw problem.source.error(['element', 'degree'], fault, 'unsupported');
  }
  const moving = Object.entries(problem.spec.fields!).filter(([, { ode }]) => !ode);
  const spaces = moving.map(([name, { regions = [], boundary = [] }]) =>
    problemSpace(problem.with({ regions, boundary }), mesh, ['fields', name]),
  );
  const sides = ({ periodic }: Space): string =>
    JSON.stringify(periodic.map((pair) => pair.map(String).sort()).sort());
  const other = spaces.findIndex((space) => sides(space) !== sides(spaces[0]));
  if (other < 0) return spaces[0] ?? lagrangeSpace(mesh, { degree });
  throw problem.source.error(
    ['fields', moving[other][0]],
    `All fields that move need the same periodic sides, but this one and ${moving[0][0]} differ.`,
    'unsupported',
  );
}

/** The options that only one field has are dropped where they are off. */
function transportMethod({ group, explicitReaction, ...method }: MethodChoice): TransportMethod {
  if (!group && !explicitReaction) return method as TransportMethod;
  throw new FemError(
    'unsupported',
    `"${group ? 'group' : 'explicitReaction'}" is for one field, and not for a system.`,
  );
}

/** The set-up of a problem with `fields`. Its `equation` and `model` are empty. */
export function setUpSystem(problem: Problem, phases: Phases): SetUp {
  const { spec, source, hasMesh } = problem;
  if (ranksOf(problem).count > 1)
    throw source.error(
      ['fields'],
      'A system runs on one rank. Start it without MPI.',
      'unsupported',
    );
  const domain = hasMesh ? phases.run('mesh', 'meshing', () => problemDomain(problem)) : undefined;
  return phases.run('setup', 'setting up', () => {
    const space = domain ? sharedSpace(problem, domain.mesh) : wellMixedSpace();
    const maker = domain && new CoupledMaker(domain.mesh, problem, domain.files);
    const fields =
      maker && mapValues(spec.fields!, (field, name) => maker.field(field, ['fields', name]));
    const samplers = locateSamplers(problem, space);
    const [name, reason] = automaticName(problem);
    const auto = { method: methodWithDefaults(name, true), reason };
    const isAutomatic = problem.method.name === 'auto';
    const method = isAutomatic ? auto.method : problem.method;
    const row = findMethod(method.name)!;
    source.at(['method'], () => checkSystemMethod(row, hasMesh ? 'fields' : 'ode', methods));
    const { quadrature } = spec.element;
    const evolve = (): TransientMethod =>
      fields
        ? source.at(['method'], () =>
            coupledFields(space, fields, { method: transportMethod(method), quadrature }),
          )
        : odeSystem(odeFields(problem), method as OdeMethod);
    return {
      space,
      equation: {},
      model: bindEquation(space, {}),
      method,
      automatic: isAutomatic ? auto : undefined,
      row,
      options: {},
      system: { fields, auto, evolve },
      samplers,
      filesFingerprint: String(domain?.files.fingerprint ?? new Fingerprint()),
      warnings: [...(domain?.warnings ?? []), ...(maker?.warnings ?? []), ...samplers.warnings],
    };
  });
}
