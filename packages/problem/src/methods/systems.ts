import { FemError } from '@fem/core';
import type { Method } from './method.js';

const KHALSARAEI =
  'Mehdizadeh Khalsaraei, Shokri, Ramos and Heydari (2021), "A positive and elementary stable nonstandard explicit scheme for a mathematical model of the influenza disease"';

const ODE_ROW = {
  citation: KHALSARAEI,
  systems: 'ode',
  supports: { degrees: [], shapes: [] },
  isExplicit: true,
} as const;

export const odeMethods: Method[] = [
  {
    ...ODE_ROW,
    name: 'nsfd',
    summary: 'Nonstandard differences for a system of ODEs: the reaction acts on the new value.',
    guarantee:
      'First order, with the equilibria of the system. Positive at any step while reactions and sources are.',
    options: (is) => ({
      denominator: is
        .func('dt')
        .prefault('dt')
        .describe(
          'A formula in dt that takes the place of the step, such as tanh(dt) or 1 - exp(-dt).',
        ),
    }),
  },
  {
    ...ODE_ROW,
    name: 'euler',
    summary: 'Forward Euler, for a system of ODEs.',
    guarantee: 'First order. Turns negative, or blows up, if the step is long.',
  },
  {
    ...ODE_ROW,
    name: 'rk4',
    summary: 'The classical Runge–Kutta method, for a system of ODEs.',
    guarantee: 'Fourth order. Turns negative, or blows up, if the step is long.',
  },
];

/** Throws, naming those of `table` that would do, unless a row can solve this kind of system. */
export function checkSystemMethod(
  row: Method,
  kind: Method['systems'],
  table: readonly Method[],
): void {
  if (row.systems === kind) return;
  const able = table.filter(({ systems }) => systems === kind).map(({ name }) => name);
  const what = kind === 'ode' ? 'a system of ODEs, with no mesh' : 'coupled fields on a mesh';
  throw new FemError(
    'unsupported',
    `${row.name} cannot solve ${what}. These methods can: ${able.join(', ')}.`,
  );
}
