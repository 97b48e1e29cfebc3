import { writePvd, writeVtu } from '@fem/io';
import { intervalMesh } from '@fem/mesh';
import { maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { check, converge, parseProblem, Run, solve } from '../src/index.js';

const front = {
  mesh: { rectangle: { cells: [10, 4], shape: 'quad' } },
  equation: { diffusion: 1e-4, velocity: ['1 + t', 0], capacity: 2 },
  boundary: [{ on: 'left', dirichlet: 'min(1, 10*t)' }],
  time: { end: 0.4, step: 0.02 },
  exact: 'x < t/2',
  probes: [[0.1, 0.5]],
};

test('auto takes fct, whose bounds follow the data and whose balance counts storage', () => {
  const { report } = solve(front);
  expect(report).toMatchObject({
    method: { name: 'fct', variant: 'nonlinear', prelimit: true },
    steps: 20,
    time: 0.4,
    warnings: [],
  });
  expect(report.bounds).toMatchObject({ lower: 0, upper: 1, kept: true });
  expect(report.fluxes.left).toBeLessThan(-1);
  expect(Math.abs(report.balance)).toBeLessThan(1e-7);
});

test('auto sees a flow that starts from rest', () => {
  expect(
    check({ ...front, equation: { diffusion: 1e-4, velocity: ['sin(5*pi*t)', 0] } }).method.name,
  ).toBe('fct');
});

test('a step too long for positivity is a warning, and a method for time needs the key', () => {
  expect(solve({ ...front, time: { end: 1, step: 1 } }).report.warnings).toEqual([
    expect.stringMatching(/step/),
  ]);
  expect(() => solve({ ...front, time: undefined, method: 'fct' })).toThrow(
    /fct needs a "time" key/,
  );
});

describe('with a manufactured source', () => {
  const exact = 'sin(3*t)*sin(pi*x)';
  const problem = {
    mesh: { interval: { cells: 8 } },
    equation: { diffusion: 1, capacity: '1 + x', source: 'manufactured' },
    boundary: [{ on: 'all', dirichlet: 0 }],
    time: { end: 1, step: 0.125 },
    exact,
  };

  test('converge refines space and time together', () => {
    const { levels } = converge(problem, { levels: 3 });
    expect(levels.map(({ steps }) => steps)).toEqual([8, 16, 32]);
    expect(levels[2].orders.l2).toBeCloseTo(2, 1);
  });

  test('errors are integrated over time', () => {
    // With no source the solution stays 0, so the error is the exact solution itself.
    const { errors } = solve({
      ...problem,
      equation: { diffusion: 1 },
      time: { end: Math.PI, step: Math.PI / 50 },
    }).report;
    expect(
      maxDifference(
        [errors.l2OverTime, errors.h1SemiOverTime / Math.PI],
        [Math.sqrt(Math.PI) / 2, Math.sqrt(Math.PI) / 2],
      ),
    ).toBeLessThan(1e-8);
  });
});

test('a PVD series is linear in time between its frames', () => {
  const mesh = intervalMesh({ cells: 3 });
  const frame = (speed) =>
    writeVtu(mesh, [
      { name: 'U', location: 'point', components: 1, values: new Float64Array(4).fill(speed) },
    ]);
  const entries = [0, 0.1, 0.25, 0.3, 0.4].map((time) => ({ time, file: `${time}.vtu` }));
  const files = Object.fromEntries([
    ['cfd/flow.pvd', writePvd(entries)],
    ...entries.map(({ time, file }) => [`cfd/${file}`, frame(1 + time)]),
  ]);
  const run = (velocity, end) =>
    solve(
      parseProblem(
        {
          ...front,
          mesh: { interval: { cells: 10 } },
          probes: [],
          equation: { velocity },
          time: { end, step: 0.02 },
        },
        { readFile: (name) => Buffer.from(files[name]) },
      ),
    );
  const series = { file: 'cfd/flow.pvd', name: 'U' };
  expect(maxDifference(run(series, 0.4).u, run('1 + t', 0.4).u)).toBeLessThan(1e-7);
  expect(run(series, 0.5).report.warnings).toEqual([
    expect.stringMatching(/covers only the times from 0 to 0.4/),
  ]);
});

describe('a checkpoint', () => {
  function checkpointOf(problem) {
    const run = new Run(problem);
    for (let k = 0; k < 7; k++) run.advance();
    return run.checkpoint();
  }

  test.each([
    ['fct', {}],
    ['galerkin', { scheme: 'tr-ab2', tolerance: 1e-3 }],
    ['supg', { scheme: 'fractional-step' }],
    [
      { name: 'finite-difference', convection: 'eno', adapt: { minSize: 0.02 }, mask: 'x < 2' },
      { tolerance: 1e-2 },
    ],
  ])('of %o resumes to the very same result', (method, time) => {
    const problem = { ...front, method, time: { ...front.time, ...time } };
    const [whole, resumed] = [
      solve(problem),
      solve({ ...problem, title: 'Renamed' }, { resume: checkpointOf(problem) }),
    ];
    expect(resumed.u).toEqual(whole.u);
    expect(JSON.stringify({ ...resumed.report, seconds: 0 })).toEqual(
      JSON.stringify({ ...whole.report, seconds: 0 }),
    );
  });

  test('lets a run be extended', () => {
    const longer = { ...front, time: { end: 0.6, step: 0.02 } };
    expect(solve(longer, { resume: checkpointOf(front) }).u).toEqual(solve(longer).u);
  });

  test('is refused for another problem, or if damaged or from a later version', () => {
    const resume = checkpointOf(front);
    expect(() =>
      solve({ ...front, equation: { ...front.equation, diffusion: 2e-4 } }, { resume }),
    ).toThrow(/another problem/);
    expect(() => solve(front, { resume: resume.subarray(0, 300) })).toThrow(/truncated or damaged/);
    expect(() => solve(front, { resume: resume.with(-30, resume.at(-30) ^ 1) })).toThrow(
      /truncated or damaged/,
    );
    expect(() => solve(front, { resume: resume.with(15, '2'.charCodeAt(0)) })).toThrow(
      /later version/,
    );
    expect(() => solve(front, { resume: Buffer.from('mesh: {}') })).toThrow(/no checkpoint/);
  });
});

test('t in a problem without time is a warning', () => {
  const problem = {
    mesh: { rectangle: { cells: 2 } },
    equation: { diffusion: 1, source: '1 + t' },
    boundary: [{ on: 'all', dirichlet: 0 }],
  };
  expect(solve(problem).report.warnings).toEqual([
    expect.stringMatching(/source: t is taken as 0/),
  ]);
  expect(solve({ ...problem, time: { end: 1, step: 1 } }).report.warnings).toEqual([]);
});
