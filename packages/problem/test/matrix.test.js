// Every method against cells, degrees, boundaries, regions, equations and time. Each combination is
// solved correctly, or refused with a reason before any solve.
//
// By default each method meets every single value and the pairs below, and each further variant a few.
// FEM_MATRIX=pairs gives every variant all pairs of values, in costlier company, and is far slower.
// FEM_MATRIX_SEED draws other combinations, and `vitest run matrix -t supg` picks methods.
import { FemError } from '@fem/core';
import { seededRandom } from '@fem/testing';
import { afterAll, describe, expect, test } from 'vitest';
import { addMethod, describeMethods } from '../src/index.js';
import { methods } from '../src/methods/table.js';
import { DROPPED, firstOrderMethod } from './matrix/broken.js';
import { ALL_PAIRS, cover, drawsFor, labelOf, meets, PLAINEST, SINGLES } from './matrix/cover.js';
import { judge } from './matrix/judge.js';
import { rowsOf } from './matrix/rows.js';

const isLarge = process.env.FEM_MATRIX === 'pairs';
const seed = Number(process.env.FEM_MATRIX_SEED ?? 0);

/** Values whose terms meet in the same integral. */
const IMPORTANT_PAIRS = [
  { form: 'conservative', data: 'in-x' },
  { form: 'conservative', boundary: 'flux' },
  { form: 'conservative', boundary: 'neumann' },
  { diffusion: 'matrix', boundary: 'robin' },
  { time: 'default', regions: 'smooth' },
  { time: 'default', data: 'in-u' },
];

const seedOf = ({ label }) => [...label].reduce((sum, c) => (31 * sum + c.charCodeAt(0)) | 0, seed);

function goalsOf(row) {
  if (isLarge) return [...SINGLES, ...ALL_PAIRS];
  if (row.isDefault) return [...IMPORTANT_PAIRS, ...SINGLES];
  const random = seededRandom(seedOf(row));
  return [{ degree: 1 }, ...SINGLES.filter(() => random() < 0.07)];
}

/** These refuse nothing but the cells and degrees that the table rules out. */
const GENERAL = ['galerkin', 'supg', 'gls', 'sold', 'lps', 'cip', 'afc', 'bound-preserving', 'dg'];

function isPromised(row, goal) {
  if (row.isOption || Object.keys(goal).length > 1) return false;
  // Its default parameter is for degree 1; the table has the degrees of the others.
  if (row.method.name === 'usfem' && goal.degree > 1) return false;
  if (goal.degree) return row.degrees.includes(goal.degree);
  return row.cells.includes(goal.mesh) || (row.isDefault && GENERAL.includes(row.method.name));
}

const rows = describeMethods()
  .filter(({ systems }) => systems !== 'ode')
  .flatMap(rowsOf);

test.each(rows.map((row) => [row.label, row]))(
  '%s solves each combination, or says why not',
  (_, row) => {
    const goals = goalsOf(row);
    const trials = cover(row, goals, { seed: seedOf(row), budget: isLarge ? 40 : 3 });
    const faults = trials.filter(({ fault }) => fault);
    expect(faults.map(({ combination, fault }) => `${labelOf(combination)}: ${fault}`)).toEqual([]);

    const solved = trials.filter(({ refusal }) => !refusal);
    expect(solved.length, trials[0].refusal).toBeGreaterThan(0);
    const isSolved = (goal) => solved.some(({ combination }) => meets(combination, goal));
    expect(goals.filter((goal) => isPromised(row, goal) && !isSolved(goal))).toEqual([]);
  },
  isLarge ? 3_600_000 : undefined,
);

describe('the matrix sees', () => {
  const known = methods.length;
  // Other test files share the table.
  afterAll(() => methods.splice(known));
  const added = (method) => {
    addMethod(method);
    return rowsOf(describeMethods().at(-1))[0];
  };

  let intact;
  test.each(Object.keys(DROPPED))('a first-order method that drops: %s', (term) => {
    const [needs, change] = DROPPED[term];
    intact ??= added(firstOrderMethod('intact'));
    const broken = added(firstOrderMethod(`without-${term}`, change));
    const draws = drawsFor(broken, { data: 'in-x', ...needs }, seededRandom(seedOf(broken)), 4);
    expect(draws).not.toEqual([]);
    for (const combination of draws.slice(0, isLarge ? 12 : 1)) {
      const label = labelOf(combination);
      expect(judge(intact, combination), label).toHaveProperty('error');
      expect(judge(broken, combination).fault, label).toMatch(/another solution|singular/);
    }
  });

  test('a method that calls itself consistent, and is not', () => {
    const row = added({ ...firstOrderMethod('boasting'), guarantee: 'Consistent.' });
    expect(judge(row, PLAINEST).fault).toMatch(/not exact/);
  });

  test('a crash, and a refusal that only a solve gives', () => {
    const { build, summary } = firstOrderMethod('intact');
    const failing = (name, error) => {
      const interpret = () => {
        throw error;
      };
      return added({ name, summary, build: (...given) => ({ ...build(...given), interpret }) });
    };
    expect(judge(failing('crashing', new TypeError('no')), PLAINEST).fault).toMatch(/^crashed/);
    const late = failing('late', new FemError('unsupported', 'Not this.'));
    expect(judge(late, PLAINEST).fault).toMatch(/^check misses/);
  });
});
