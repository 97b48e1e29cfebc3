import { errors } from '@fem/assembly';
import { rectangleMesh } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { evaluateAt, interpolate, lagrangeSpace } from '@fem/spaces';
import { lastDigitsOff, maxDifference } from '@fem/testing';
import { expect, test } from 'vitest';
import { afc } from '../src/index.js';
import { bjkTables, polynomialProblem } from './published/bjk.js';
import { muasTables } from './published/muas.js';

function solveAfc(meshOptions, equation, options) {
  const space = lagrangeSpace(rectangleMesh(meshOptions));
  const system = afc(space, equation, options);
  const { u, converged } = solveSystem(system);
  expect(converged).toBe(true);
  return { space, system, u };
}

/** Σ_edges w_E (v_i − v_j)² */
function edgeEnergy({ rowStart, columns, values }, v) {
  let sum = 0;
  v.forEach((own, i) => {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      sum += (values[k] * (own - v[columns[k]]) ** 2) / 2;
  });
  return sum;
}

function measures(cells, shift, eps, options) {
  const { exact, equation } = polynomialProblem(eps);
  const { space, system, u } = solveAfc({ cells, shift }, equation, options);
  const { l2, h1Semi } = errors(space, u, exact);
  const [weights, nodal] = [system.edgeWeights(u), interpolate(space, exact)];
  const squared =
    eps * h1Semi ** 2 +
    l2 ** 2 +
    edgeEnergy(
      weights,
      nodal.map((value, i) => value - u[i]),
    );
  return {
    l2,
    h1Semi,
    consistency: Math.sqrt(edgeEnergy(weights, nodal)),
    energy: Math.sqrt(squared),
  };
}

const rowsOf = (tables) =>
  tables.flatMap((table) => table.rows.map((row, k) => ({ ...table, cells: 16 << k, row })));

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

test.each([
  [{ limiter: 'kuzmin' }, '1.132 1.049'],
  [{ limiter: 'kuzmin', lumpReaction: true }, '1.000 0.882'],
  [{ limiter: 'muas' }, '1.000 1.000'],
])('MUAS paper, Example 1, with %o', (options, row) => {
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

test.each([
  ['kuzmin', '1.114'],
  ['muas', '1.000'],
])('MUAS paper, Example 2, with %s', (limiter, row) => {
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
  expectPrinted([kuzmin], '0.291');
});
