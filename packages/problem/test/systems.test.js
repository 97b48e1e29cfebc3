import { readPvd, readVtu } from '@fem/io';
import { maxDifference } from '@fem/testing';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import {
  check,
  converge,
  fieldResults,
  fieldValues,
  parseProblem,
  Run,
  solve,
} from '../src/index.js';
import { solveToFiles } from '../src/node.js';

const invasion = {
  mesh: { rectangle: { x: [0, 5], y: [0, 5], cells: 6, shape: 'quad' } },
  parameters: { chi: 1 },
  fields: {
    c: { initial: '1 - exp(-x^2 - y^2)/2', reaction: 'p', ode: 'exponential' },
    p: { initial: 'exp(-x^2 - y^2)/2', reaction: 5, source: '5*u*c', ode: 'galerkin' },
    u: {
      initial: 'exp(-x^2 - y^2)',
      taxis: [{ field: 'c', sensitivity: 'chi' }],
      reaction: 'u - 1',
    },
  },
  nonlinear: { tolerance: 1e-8, damping: 0.5, maxIterations: 500 },
  time: { end: 1, step: 0.25 },
  probes: [[0, 0]],
  lines: [{ name: 'edge', from: [0, 0], to: [5, 0], points: 3 }],
};
const decay = {
  fields: { a: { initial: 1, reaction: 1 }, b: { initial: 0, source: 'a' } },
  time: { end: 1 },
};
const withField = (problem, name, changes) => ({
  ...problem,
  fields: { ...problem.fields, [name]: { ...problem.fields[name], ...changes } },
});

/** Solves into a new folder, and returns the result with a reader of its files. */
async function solveInto(problem, names) {
  const folder = mkdtempSync(join(tmpdir(), 'fem-systems-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const result = await solveToFiles(
    parseProblem(problem),
    names.map((name) => join(folder, name)),
  );
  const bytes = (name) => readFileSync(join(folder, name));
  return {
    ...result,
    files: readdirSync(folder),
    bytes,
    rows: (name) => String(bytes(name)).trim().split(/\r?\n/),
  };
}

test('each field has its own report, and the top level is that of u', () => {
  const result = solve(invasion);
  const { report } = result;
  expect(report).toMatchObject({
    method: { name: 'fct' },
    unknowns: 147,
    steps: 4,
    converged: true,
    ...report.fields.u,
  });
  for (const [name, values] of Object.entries(fieldValues(result))) {
    const own = report.fields[name];
    expect([own.min, own.max]).toEqual([Math.min(...values), Math.max(...values)]);
    expect([own.probes[0], own.lines.edge[0]]).toEqual([
      expect.closeTo(values[0], 12),
      expect.closeTo(values[0], 12),
    ]);
    expect(own.bounds).toMatchObject({ lower: 0, upper: null });
    expect(fieldResults(result)[name]).toMatchObject({ u: values, report: own });
  }
});

test('a field has the bound 0 only if all that feeds it has', () => {
  const boundsOf = (changes) =>
    Object.values(solve(withField(invasion, 'c', changes)).report.fields).map(
      ({ bounds }) => bounds?.lower,
    );
  expect(boundsOf({ source: '(x - 1)^2*u/(1 + p)' })).toEqual([0, 0, 0]);
  expect(boundsOf({ source: '-0.1*u' })).toEqual([undefined, undefined, 0]);
});

test('a wall reaction that turns one field into another keeps their sum, in periodic and regional flow', () => {
  const common = { diffusion: 0.1, velocity: [1, 0], regions: [{ in: 'all', capacity: 2 }] };
  const ring = { on: 'left', periodic: 'right' };
  const { report } = solve({
    mesh: { rectangle: { cells: 5 } },
    fields: {
      a: {
        ...common,
        initial: '1 + sin(2*pi*x)',
        boundary: [ring, { on: 'top', robin: { coefficient: '1 + b', value: 0 } }],
      },
      b: { ...common, initial: 0, boundary: [{ on: 'top', neumann: '(1 + b)*a' }, ring] },
    },
    time: { end: 0.5, step: 0.1 },
  });
  const { a, b } = report.fields;
  expect(b.integral).toBeGreaterThan(0.05);
  expect(a.integral + b.integral).toBeCloseTo(1, 7);
  expect(a.fluxes.top).toBeCloseTo(-b.fluxes.top, 7);
  expect(b.balance).toBeCloseTo(0, 7);
});

test('a resumed run ends on the same bits, and another order of the fields is another problem', () => {
  for (const problem of [invasion, decay]) {
    const run = new Run(problem);
    for (let k = 0; k < 2; k++) run.advance();
    const resume = run.checkpoint();
    const [resumed, whole] = [solve(problem, { resume }), solve(problem)];
    expect(resumed.fields).toEqual(whole.fields);
    expect({ ...resumed.report, seconds: 0 }).toEqual({ ...whole.report, seconds: 0 });
    const fields = Object.fromEntries(Object.entries(problem.fields).reverse());
    expect(() => solve({ ...problem, fields }, { resume })).toThrow(/another problem/);
  }
});

test('the files of a system name each field', async () => {
  const { fields, bytes, rows, files } = await solveInto({ ...invasion, plot: { width: 300 } }, [
    'a.pvd',
    'a.csv',
    'a.svg',
    'a.apng',
  ]);
  const { data } = readVtu(bytes(readPvd(bytes('a.pvd'))[4].file));
  expect(data.map(({ name }) => name)).toEqual(['c', 'p', 'u']);
  expect(maxDifference(data[1].values, fields.p)).toBe(0);
  expect([rows('a.csv')[0], rows('a.lines.csv')[0]]).toEqual([
    'x,y,c,p,u',
    'line,distance,x,y,c,p,u',
  ]);
  expect(rows('a.history.csv')[0]).toMatch(/^step,time,fields.c.min,.*fields.u.balance$/);
  expect(String(bytes('a.svg'))).toMatch(/c · fct.*p · fct.*u · fct/s);
  expect(files).toContain('a.apng');
});

test('a blow-up stops the run, names field and time, and keeps what came before', async () => {
  const problem = {
    mesh: { interval: { cells: 2 } },
    fields: { calm: { initial: 1 }, wild: { initial: 1, source: 'wild^2' } },
    time: { end: 2, step: 0.1, saveEvery: 5 },
  };
  const { report, files, bytes, rows } = await solveInto(problem, ['a.pvd', 'a.csv']);
  expect(report).toMatchObject({
    converged: false,
    steps: 8,
    warnings: [expect.stringMatching(/wild blows up at t = 0.9/)],
  });
  expect(readPvd(bytes('a.pvd')).map(({ time }) => time)).toEqual([0, 0.5, 0.8]);
  expect(rows('a.history.stopped.csv')).toHaveLength(10);
  expect(files).not.toContain('a.csv');
});

test('with no mesh the fields are ODEs, whose table is their history', async () => {
  const { report, rows } = await solveInto(decay, ['a.csv']);
  const { min, max, integral } = report.fields.b;
  expect(report).toMatchObject({ method: { name: 'rk4' }, mesh: { dimension: 0 }, unknowns: 2 });
  expect([max, integral]).toEqual([min, min]);
  expect(min).toBeCloseTo(1 - Math.exp(-1), 9);
  expect([rows('a.csv').length, rows('a.csv')[0]]).toEqual([102, 'step,time,a,b']);
});

test('nsfd with the exact denominator is exact, and the report shows that formula', () => {
  const method = { name: 'nsfd', denominator: 'exp(dt) - 1' };
  const { report } = solve({ ...decay, method, time: { end: 3, step: 1 } });
  expect(report.fields.a.min).toBeCloseTo(Math.exp(-3), 14);
  expect(JSON.parse(JSON.stringify(report.method))).toEqual(method);
});

test('check counts taxis in the Péclet number, and converge measures each field', () => {
  const wave = 'exp(-t)*cos(pi*x)';
  const problem = {
    mesh: { interval: { cells: 8 } },
    fields: {
      a: { initial: wave, diffusion: '1/pi^2', exact: wave },
      b: { initial: 0, source: 'a', ode: 'exponential', exact: `cos(pi*x) - ${wave}` },
    },
    method: 'galerkin',
    time: { end: 0.5, step: 0.125 },
  };
  const { levels, richardson } = converge(problem, { levels: 3 });
  expect(levels[1].fields.b.errors.l2 / levels[2].fields.b.errors.l2).toBeCloseTo(4, 1);
  expect(richardson['fields.b.max'].estimate).toBeCloseTo(1 - Math.exp(-0.5), 5);
  const drifting = withField(withField(problem, 'b', { initial: 'x' }), 'a', {
    taxis: [{ field: 'b', sensitivity: 16 }],
  });
  expect(check(drifting).peclet).toBeCloseTo(Math.PI ** 2, 9);
});

test.each([
  [invasion, 'equation.diffusion=1', /"fields" takes the place of "equation"/],
  [invasion, 'boundary=[{on: all, dirichlet: 0}]', /each field has its own "boundary"/],
  [invasion, 'time=null', /evolves in time/],
  [invasion, 'time.initial=1', /time.initial: In a system/],
  [invasion, 'time.scheme=tr-ab2', /time.scheme: A system takes/],
  [invasion, 'fields.z.initial=1', /fields.z: "z" already has a meaning/],
  [invasion, 'fields.chi.initial=1', /already a parameter "chi"/],
  [invasion, 'fields.c.diffusion=1', /fields.c.diffusion: A field with "ode" is pointwise/],
  [invasion, 'fields.c.initial=u', /fields.c.initial: .*cannot depend on "u"/],
  [invasion, 'fields.u.source=c_new', /"c_new" is not a known name/],
  [invasion, 'fields.u.source=manufactured', /no manufactured sources/],
  [invasion, 'fields.u.source=log(c - 1)', /fields.u.source is not a number \(NaN\) where c = /],
  [invasion, 'fields.u.taxis.0.field=C', /taxis\[0\].field: .*Did you mean "c"/],
  [invasion, 'fields.u.boundary=[{on: lft, dirichlet: 0}]', /fields.u.boundary\[0\].on: .*"left"/],
  [
    invasion,
    'fields.v={initial: 1, boundary: [{on: left, periodic: right}]}',
    /same periodic sides/,
  ],
  [
    invasion,
    'method=supg',
    /method: supg cannot solve coupled fields.*galerkin, afc, low-order, fct/,
  ],
  [invasion, 'method={name: fct, group: true}', /"group" is for one field/],
  [invasion, 'method={name: afc, limiter: smuas}', /method: afc with the limiter smuas/],
  [invasion, 'element.degree=7', /element.degree: A system takes/],
  [invasion, 'nonlinear.solver=newton', /nonlinear: .*newton/],
  [
    decay,
    'fields.a.source=b_new',
    /fields.a.source: "b_new" is known only to the fields listed after b/,
  ],
  [decay, 'fields.a.source=x', /no coordinate "x"/],
  [decay, 'fields.a.diffusion=1', /no use for "diffusion"/],
  [decay, 'time.scheme=backward-euler', /the method is the scheme/],
  [decay, 'method=fct', /nsfd, euler, rk4/],
  [{ mesh: { interval: {} }, time: { end: 1 } }, 'method=nsfd', /nsfd is for a system of ODEs/],
])('check refuses %# with its place', (problem, setting, message) => {
  expect(() => check(parseProblem(problem, { set: [setting] }))).toThrow(message);
});
