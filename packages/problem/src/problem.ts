import { FemError } from '@fem/core';
import { decodeText } from '@fem/io';
import { checkNonlinearOptions } from '@fem/solvers';
import { checkSweepOptions } from '@fem/systems/parts';
import * as z from 'zod';
import type { Cluster } from './distributed/cluster.js';
import { applyOverrides, isRecord } from './file/overrides.js';
import { readYaml } from './file/read-yaml.js';
import { Source } from './file/source.js';
import type { MethodChoice } from './methods/method.js';
import { anyMethodSchema, resolveMethod, withDegreeZero } from './methods/options.js';
import { checkSystemKeys, fieldNames } from './schema/fields.js';
import { checkNewParameters, evaluateParameters } from './schema/parameters.js';
import { problemSchema, schemaFor, type ProblemSpec } from './schema/problem.js';
import { validate } from './schema/validate.js';
import { shown, Values } from './schema/values.js';
import { nonlinearOptions } from './setup/solver-options.js';

/** The options of `parseProblem`. */
export interface ParseProblemOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /** Changes of the form `key.path=value`, as `--set` takes them. */
  readonly set?: readonly string[];
  /** Gives the bytes of a mesh or data file that the problem names. */
  readonly readFile?: (name: string) => Uint8Array;
}

/** A problem that has passed validation. Make one with `parseProblem`. */
export class Problem {
  /** PETSc, once it is loaded. If it has several ranks, they solve the problem together. */
  petsc?: Cluster;

  constructor(
    readonly spec: ProblemSpec,
    readonly method: MethodChoice,
    readonly source: Source,
    readonly readFile: (name: string) => Uint8Array,
    /** The problem as it was written, with any settings applied. */
    readonly data: Readonly<Record<string, unknown>>,
    /** The value of each of its `parameters`. */
    readonly parameters: ReadonlyMap<string, number>,
  ) {}

  /** False for a system of ODEs. */
  get hasMesh(): boolean {
    return this.data.mesh !== undefined;
  }

  /** The same problem with some validated keys, or its method, replaced. */
  with({
    method = this.method,
    ...changes
  }: Partial<ProblemSpec> & { method?: MethodChoice }): Problem {
    const { spec, source, readFile, data, parameters } = this;
    const changed = new Problem(
      { ...spec, ...changes },
      method,
      source,
      readFile,
      data,
      parameters,
    );
    changed.petsc = this.petsc;
    return changed;
  }
}

/** A problem file as text or bytes, the same as an object, or a problem that is already parsed. */
export type ProblemInput = Problem | string | Uint8Array | object;

function noFiles(name: string): never {
  throw new FemError(
    'file-access',
    `Cannot read "${name}": pass readFile, or use loadProblem from @fem/problem/node.`,
  );
}

/** Reads and validates a problem. Mesh and data files are not read yet. */
export function parseProblem(
  input: ProblemInput,
  { name, set = [], readFile = noFiles }: ParseProblemOptions = {},
): Problem {
  if (input instanceof Problem) {
    if (set.length === 0) return input;
    throw new FemError(
      'invalid-input',
      '"set" changes a problem as it is parsed, and this one already is.',
    );
  }
  const bytes = typeof input === 'string' ? new TextEncoder().encode(input) : input;
  const text = bytes instanceof Uint8Array ? decodeText(bytes) : undefined;
  const { data: original, source } =
    text === undefined ? { data: input, source: new Source(name) } : readYaml(text, name);
  if (!isRecord(original)) {
    const found = original === null ? 'this one is empty' : `this one holds ${shown(original)}`;
    throw source.error(
      [],
      `A problem file is a map with keys such as mesh, equation and boundary, but ${found}. "fem init" writes one to start from.`,
    );
  }
  const changed = applyOverrides(original, set, source) as Record<string, unknown>;
  if (text !== undefined) checkNewParameters(original, set, text, source);
  // A section whose lines are all commented out reads as null.
  const data = Object.fromEntries(
    Object.entries(changed).map(([key, value]) => [key, value ?? undefined]),
  );

  const parameters = evaluateParameters(data.parameters, source);
  const names = fieldNames(data, parameters, source);
  if (names) checkSystemKeys(data, source);
  const system = names && { names, hasMesh: data.mesh !== undefined };
  const is = new Values(parameters, data.time !== undefined, system);
  const { exact, element, ...others } = validate(schemaFor(is), data, source);
  const { degree } = element;
  const spec: ProblemSpec = {
    ...others,
    element: {
      ...element,
      ...(typeof degree === 'number' ? { degree } : { degree: 2, degreeFormula: degree }),
    },
    ...(exact && 'order' in exact ? { expansion: exact } : { exact }),
  };
  if (spec.time && spec.expansion)
    throw source.error(['exact'], 'matched-expansion is for steady problems.', 'unsupported');
  if (spec.linear.options !== undefined && spec.linear.solver !== 'petsc')
    throw source.error(['linear', 'options'], 'These are for PETSc, so they need solver: petsc.');
  if (spec.time && spec.nonlinear.initial)
    throw source.error(
      ['nonlinear', 'initial'],
      'In time, each iteration starts from the last step. Use time.initial.',
    );
  source.at(['nonlinear'], () =>
    (names ? checkSweepOptions : checkNonlinearOptions)(nonlinearOptions(spec)),
  );
  const method = resolveMethod(data.method, is, source);
  return new Problem(
    spec,
    withDegreeZero(method, spec.element.degree, source),
    source,
    readFile,
    data,
    is.parameters,
  );
}

/** The JSON Schema of a problem file, for editors. */
export function problemJsonSchema(): object {
  const is = new Values(new Map());
  const method = z.union([anyMethodSchema(is), anyMethodSchema(new Values(new Map(), true))]);
  const schema = problemSchema(is, method).meta({ title: 'fem problem file' });
  const anyOf = [{ required: ['mesh'] }, { required: ['fields'] }];
  return { ...z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }), required: [], anyOf };
}
