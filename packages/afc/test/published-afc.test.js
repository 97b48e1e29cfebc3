import { errors } from '@fem/assembly';
import { rectangleMesh } from '@fem/mesh';
import {
  bjkTables,
  kuzminLinearError,
  polynomialProblem,
} from '@fem/published/barrenechea-john-knobloch-2016-bjk-limiter';
import {
  convectionExample,
  limiterErrors,
  muasTables,
  reactionExample,
} from '@fem/published/john-knobloch-muas';
import { solveSystem } from '@fem/solvers';
import { evaluateAt, interpolate, lagrangeSpace } from '@fem/spaces';
import { lastDigitsOff, maxDifference } from '@fem/testing';
import { expect, test } from 'vitest';
import { afc } from '../src/index.js';

function solveAfc(meshOptions, equation, options) {
  const space = lagrangeSpace(rectangleMesh(meshOptions));
  const system = afc(space, equation, options);
  const { u, converged } = solveSystem(system);
  expect(converged).toBe(true);
  return { space, system, u };
}

function measures(cells, shift, eps, options) {
  const { exact, equation } = polynomialProblem(eps);
  const { space, system, u } = solveAfc({ cells, shift }, equation, options);
  const norms = errors(space, u, exact);
  return {
    ...norms,
    ...limiterErrors(system.edgeWeights(u), u, interpolate(space, exact), eps, norms),
  };
}

const rowsOf = (tables) =>
  tables.flatMap((table) =>
    (table.eps < 1 ? [16, 32] : [16, 32, 64]).map((cells) => ({
      ...table,
      cells,
      row: table.rows[cells],
    })),
  );

function expectPrinted(computed, row) {
  const off = row.split(' ').map((printed, k) => lastDigitsOff(computed[k], printed));
  expect(
    Math.max(...off),
    `${computed.map((value) => value.toPrecision(5))} against ${row}`,
  ).toBeLessThanOrEqual(1);
}

test.each(rowsOf(muasTables))(
  'MUAS paper, Table $table, $cells squares',
  ({ cells, shift, options, row }) => {
    const { l2, h1Semi, energy } = measures(cells, shift, 10, options);
    expectPrinted([l2, h1Semi, energy], row);
  },
);

test.each(rowsOf(bjkTables))(
  'BJK paper, Table $table, $cells squares',
  ({ cells, eps, options, row }) => {
    const { l2, h1Semi, consistency, energy } = measures(cells, 0.5, eps, {
      limiter: 'bjk',
      ...options,
    });
    expectPrinted([l2, h1Semi, consistency, energy], row);
  },
);

test.each(reactionExample)('MUAS paper, Example 1, with $options', ({ options, row }) => {
  const equation = {
    diffusion: 1e-8,
    velocity: [0.004, 0.012],
    reaction: 1,
    source: 1,
    boundary: [{ on: 'all', dirichlet: 0 }],
  };
  const { space, u } = solveAfc({ cells: 20 }, equation, options);
  expectPrinted([Math.max(...u), ...evaluateAt(space, u, [[0.5, 0.05]])], row);
});

test.each(Object.entries(convectionExample))('MUAS paper, Example 2, with %s', (limiter, row) => {
  const boundary = [
    { on: 'all', dirichlet: 1 },
    { on: ['right', 'bottom'], dirichlet: 0 },
  ];
  const { u } = solveAfc(
    { cells: 20, shift: 0.5 },
    { diffusion: 1e-2, velocity: [0.5, -Math.sqrt(0.75)], boundary },
    { limiter },
  );
  expectPrinted([Math.max(...u)], row);
});

test('BJK paper, Example 2: on closed streamlines only bjk returns the linear solution', () => {
  const exact = (x, y) => 2 * x + 3 * y;
  const velocity = [(x, y) => 2 * y - x, (x, y) => y - 3 * x];
  const equation = {
    diffusion: 1e-8,
    velocity,
    source: (x, y) => 7 * y - 11 * x,
    boundary: [{ on: 'all', dirichlet: exact }],
  };
  const [bjk, kuzmin] = ['bjk', 'kuzmin'].map((limiter) => {
    const { space, u } = solveAfc({ cells: 8, shift: 0.5 }, equation, { limiter });
    return maxDifference(u, interpolate(space, exact));
  });
  expect(bjk).toBeLessThan(1e-8);
  expectPrinted([kuzmin], kuzminLinearError);
});
