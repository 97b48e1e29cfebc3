import {
  bindEquation,
  cellNumbers,
  type CellNumbers,
  type Equation,
  type Model,
} from '@fem/assembly';
import { FemError } from '@fem/core';
import { byShape, type Space } from '@fem/spaces';
import { Source } from '../file/source.js';
import { Values } from '../schema/values.js';
import { entriesOf, type Method, type MethodChoice } from './method.js';
import { resolveMethod } from './options.js';
import { findMethod, methods } from './table.js';

/** What keeps a method from working on a problem, if anything. */
function obstacle(
  method: Method,
  options: Readonly<Record<string, unknown>>,
  model: Model,
): string | undefined {
  const { space } = model;
  const present = byShape(space.mesh, ({ name }) => name).filter(Boolean);
  for (const entry of entriesOf(method, options)) {
    const { degrees, shapes } = entry.supports ?? {};
    if (degrees && !degrees.includes(space.degree))
      return `needs degree ${degrees.join(' or ')}, not ${space.degree}`;
    const other = shapes && present.find((shape) => !shapes.includes(shape));
    if (other) return `needs ${shapes.join(' or ')} cells, but the mesh has ${other} cells`;
    const own = entry.obstacle?.(model, options);
    if (own) return own;
  }
  return undefined;
}

/** The row of a chosen method. Throws, naming methods that would do, if it cannot work on the problem. */
export function supportedMethod(choice: MethodChoice, model: Model): Method {
  const method = findMethod(choice.name)!;
  const reason = obstacle(method, choice, model);
  if (!reason) return method;
  const able = methods.filter((other) => !obstacle(other, {}, model)).map(({ name }) => name);
  throw new FemError(
    'unsupported',
    `${method.name} ${reason}. These methods can do that: ${able.join(', ')}.`,
  );
}

export interface AutomaticChoice {
  readonly method: MethodChoice;
  /** Why, as the end of a sentence. */
  readonly reason: string;
  readonly numbers: CellNumbers;
}

/** What `auto` takes: Galerkin where the mesh resolves the problem, and otherwise a cure. */
export function automaticChoice(space: Space, equation: Equation): AutomaticChoice {
  const numbers = cellNumbers(bindEquation(space, equation));
  const short = (value: number): string =>
    value === Infinity
      ? 'infinite'
      : value >= 1e4
        ? value.toExponential(1)
        : `${+value.toPrecision(3)}`;
  const figures = `largest cell Péclet number ${short(numbers.peclet)}, reaction number ${short(numbers.reaction)}`;
  const [name, reason] =
    numbers.unresolved === 0
      ? ['galerkin', `the mesh resolves the problem (${figures})`]
      : space.degree === 1
        ? ['afc', `Galerkin would oscillate on this mesh (${figures})`]
        : ['supg', `Galerkin would oscillate on this mesh (${figures}), and afc needs degree 1`];
  return { method: resolveMethod(name, new Values(new Map()), new Source()), reason, numbers };
}
