import { cellNumbers, type CellNumbers, type Model } from '@fem/assembly';
import { dataBounds } from '@fem/bounds';
import { FemError } from '@fem/core';
import { byShape } from '@fem/spaces/parts';
import { entriesOf, type Method, type MethodChoice } from './method.js';
import { methodWithDefaults } from './options.js';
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
export function supportedMethod(choice: MethodChoice, model: Model, isTransient: boolean): Method {
  const refusal = (row: Method, options: object): string | undefined => {
    if (row.systems === 'ode') return 'is for a system of ODEs: "fields" with no mesh';
    if (isTransient && row.isSteadyOnly) return 'has no form in time';
    return isTransient || row.build ? obstacle(row, { ...options }, model) : 'needs a "time" key';
  };
  const method = findMethod(choice.name)!;
  const reason = refusal(method, choice);
  if (!reason) return { ...method, build: entriesOf(method, choice).at(-1)!.build ?? method.build };
  const able = methods
    .filter((other) => other !== method && !refusal(other, {}))
    .map(({ name }) => name);
  const isPlainAble = !refusal(method, {});
  const plain = isPlainAble ? ` So can ${method.name} with its default options.` : '';
  const key = method.variants?.key;
  const isVariantAtFault = key && isPlainAble && refusal(method, { [key]: choice[key] });
  const cause = isVariantAtFault ? ` (because of ${key}: ${choice[key]})` : '';
  throw new FemError(
    'unsupported',
    `${method.name} ${reason}${cause}. These methods can solve this problem: ${able.join(', ')}.${plain}`,
  );
}

export interface AutomaticChoice {
  readonly method: MethodChoice;
  /** Why, as the end of a sentence. */
  readonly reason: string;
  readonly numbers: CellNumbers;
}

/** The method for a mesh that does not resolve the problem, and the reason, which starts with `fault`. */
function steadyCure(model: Model, fault: string): [string | MethodChoice, string] {
  if (model.space.degree === 1) return ['afc', fault];
  const bounds = dataBounds(model);
  if (!bounds) return ['supg', `${fault}, afc needs degree 1, and the data imply no bounds`];
  const [lower, upper] = bounds.map((bound) => +bound.toPrecision(6));
  const range = [lower > -Infinity && `at least ${lower}`, upper < Infinity && `at most ${upper}`];
  return [
    { name: 'bound-preserving', bounds: 'data' },
    `${fault}, afc needs degree 1, and the data imply that u is ${range.filter(Boolean).join(' and ')}`,
  ];
}

const short = (value: number): string =>
  value === Infinity
    ? 'infinite'
    : value >= 1e4
      ? value.toExponential(1)
      : `${+value.toPrecision(3)}`;

/** Galerkin where the mesh resolves the problem, and otherwise what `cure` takes. */
export function chooseByNumbers(
  numbers: CellNumbers,
  cure: (fault: string) => [string | MethodChoice, string],
  isTransient: boolean,
): AutomaticChoice {
  const figures = `largest cell Péclet number ${short(numbers.peclet)}, reaction number ${short(numbers.reaction)}`;
  const [method, reason] =
    numbers.unresolved === 0
      ? ['galerkin', `the mesh resolves the problem (${figures})`]
      : cure(`Galerkin would oscillate on this mesh (${figures})`);
  return {
    method: methodWithDefaults(method, isTransient),
    reason,
    numbers,
  };
}

/** What `auto` takes whatever the data: `dg`, where continuous elements cannot be had. */
export function forcedChoice(
  model: Model,
  hasOwnDegree: boolean,
  isTransient: boolean,
): AutomaticChoice | undefined {
  if (!hasOwnDegree && !model.space.mesh.polytopes) return undefined;
  return {
    method: methodWithDefaults('dg', isTransient),
    reason: hasOwnDegree
      ? 'only it takes a degree above 4, or one for each cell'
      : 'the mesh has polytopes or hanging nodes',
    numbers: cellNumbers(model),
  };
}

/** What `auto` takes for a steady problem. */
export function automaticChoice(model: Model): AutomaticChoice {
  return chooseByNumbers(cellNumbers(model), (fault) => steadyCure(model, fault), false);
}
