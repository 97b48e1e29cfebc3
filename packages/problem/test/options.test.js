// What is asked for reaches the solve, and the report says it in plain data.
import { galerkin } from '@fem/assembly';
import { writeGmsh } from '@fem/io';
import { rectangleMesh } from '@fem/mesh';
import { expect, onTestFinished, test } from 'vitest';
import { addMethod, check, compare, converge, parseProblem, solve } from '../src/index.js';
import { methods } from '../src/methods/table.js';
import { extrapolate } from '../src/report/richardson.js';

const line = {
  mesh: { interval: { cells: 4 } },
  equation: { diffusion: 1, source: 1 },
  boundary: [{ on: 'all', dirichlet: 0 }],
};
const decay = { fields: { a: { initial: 1, reaction: 1 } }, time: { end: 1, step: 0.5 } };

test.each([
  [decay, { name: 'nsfd', denominator: 'tanh(dt)' }],
  [line, { name: 'dg', degree: '1 + (x > 0.5)' }],
  [line, { name: 'bound-preserving', bounds: [0, 'x/10'] }],
])('a report has the formulas of its method as they were written: %#', (problem, method) => {
  for (const report of [solve({ ...problem, method }).report, check({ ...problem, method })])
    expect(structuredClone(report.method)).toMatchObject(method);
});

test('problems that differ only in a parameter do not share its value', () => {
  const peak = (f) =>
    solve({ ...line, parameters: { f }, equation: { diffusion: 1, source: 'f' } });
  for (const f of [8, 16, 8]) expect(peak(f).report.max).toBeCloseTo(f / 8, 12);
});

test('converge keeps a formula among the options', () => {
  const method = { name: 'bound-preserving', bounds: [0, 'x/10'] };
  const { levels } = converge({ ...line, method, probes: [0.5] }, { levels: 2 });
  for (const { probes } of levels) expect(probes[0]).toBeCloseTo(0.05, 10);
});

test('converge extrapolates at degree 0', () => {
  const problem = { ...line, element: { degree: 0 }, method: 'raviart-thomas' };
  const { values, estimate } = converge(problem, { levels: 3 }).richardson['norms.l2'];
  const exact = Math.sqrt(1 / 120);
  expect(Math.abs(estimate - exact)).toBeLessThan(3 * Math.abs(values[2] - exact));
});

test('only an iteration excuses small changes that do not shrink', () => {
  const estimateOf = (values, isIterated) =>
    extrapolate(values, { expected: 2, size: 1, isIterated }).estimate;
  expect(estimateOf([1e-8, -2e-8, 3e-8], true)).toBe(3e-8);
  expect(estimateOf([1e-8, -2e-8, 3e-8], false)).toBeNull();
  expect(estimateOf([1e-4, -2e-4, 3e-4], true)).toBeNull();
});

test.each(Object.entries({ compare, converge }))('%s cannot resume', (_, study) => {
  expect(() => study(line, { resume: new Uint8Array() })).toThrow(/Unknown key "resume"/);
});

test('compare reads the mesh once, and tells of each adapted one', () => {
  let reads = 0;
  const readFile = () => (reads++, writeGmsh(rectangleMesh({ cells: [2, 2] })));
  const given = { ...line, mesh: { file: 'a.msh' }, adapt: { maxUnknowns: 30 } };
  const problem = parseProblem(given, { readFile });
  const told = [];
  const onMesh = ({ report }) => told.push(report.unknowns);
  const found = compare(problem, { methods: ['galerkin', 'supg'], onMesh }).methods;
  expect(reads).toBe(1);
  expect(told).toEqual(found.flatMap(({ result }) => result.report.adapt.map((m) => m.unknowns)));
  expect(found[1].result.u).toEqual(solve(problem.with({ method: found[1].result.method })).u);
  expect(reads).toBe(2);
});

test('compare keeps degree 0', () => {
  const problem = { ...line, element: { degree: 0 }, method: 'raviart-thomas' };
  expect(
    compare(problem).methods.map(({ label, result }) => [label, result.report.degree]),
  ).toEqual([['raviart-thomas', 0]]);
});

test('compare takes a problem that auto cannot solve', () => {
  const problem = { ...line, time: { end: 0.01, scheme: 'heun' } };
  expect(() => check(problem)).toThrow(/heun/);
  const [{ result }] = compare(problem, { methods: ['finite-difference'] }).methods;
  expect(result.report.converged).toBe(true);
});

test('a row of your own may have every key that the table reads', () => {
  const known = methods.length;
  onTestFinished(() => void methods.splice(known));
  const row = { name: 'mine', summary: '', build: (space, equation) => galerkin(space, equation) };
  expect(() => addMethod({ ...row, supports: { degrees: 1 } })).toThrow(/takes lists/);
  addMethod({ ...row, maxDegree: 6, hasNoFluxes: true, defaultsOn: () => ({ mark: 1 }) });
  const ofDegree = (degree) => solve({ ...line, method: 'mine', element: { degree } }).report;
  expect(ofDegree(6)).toMatchObject({ method: { mark: 1, degree: 6 }, balance: null });
  expect(() => ofDegree(7)).toThrow(/mine takes degrees up to 6/);
});
