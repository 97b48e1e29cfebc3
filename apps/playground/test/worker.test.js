// What the worker does with a job, run here without a browser.
import { loadProblem } from '@fem/problem/node';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { runJob } from '../src/solver/run-job.js';
import { excessOf } from '../src/solver/size.js';

async function run(text, { signal = new AbortController().signal, ...job } = {}) {
  const replies = [];
  const ending = await runJob(
    { text, files: new Map(), ...job },
    (reply) => replies.push(structuredClone(reply)),
    signal,
  );
  const frames = replies.flatMap(({ frame }) => frame ?? []);
  return { ending, frames, residuals: replies.flatMap(({ residuals }) => residuals ?? []) };
}

const DATA = 'equation: { diffusion: 1, source: 1 }\nboundary: [{ on: all, dirichlet: 0 }]\n';
const SMALL = `mesh: { rectangle: { cells: 4 } }\n${DATA}`;
const SQUARE = 'outline: [[0, 0], [1, 0], [1, 1], [0, 1]]';

describe('a problem asks first if it is large by', () => {
  test.each([
    ['its cells', 'mesh: { rectangle: { cells: 3000 } }', /18,000,000 cells/],
    ['refinement', 'mesh: { box: { cells: 2 }, refine: 6 }', /13,000,000 cells/],
    ['the size of a polygon', `mesh: { polygon: { ${SQUARE}, size: 5e-4 + x/1e4 } }`, /cells/],
    ['its Voronoi cells', 'mesh: { voronoi: { cells: 900000 } }', /900,000 cells/],
    ['its degree', 'mesh: { box: { cells: 14 } }\nelement: { degree: 4 }', /unknowns of 64 plain/],
    [
      'the degree of its method',
      'mesh: { rectangle: { cells: 40 } }\nmethod: { name: dg, degree: 20 + x }',
      /3,200 cells, each/,
    ],
    ['its steps', `${SMALL}time: { end: 1, step: 1e-9 }`, /1,000,000,000 steps/],
    [
      'steps and cells',
      'mesh: { rectangle: { cells: 100 } }\ntime: { end: 1, step: 1e-5 }',
      /100,000 steps on 20,000 cells/,
    ],
    ['adaptation', `${SMALL}adapt: { maxUnknowns: 1e7 }`, /may grow to/],
    ['its lines', `${SMALL}lines: [{ name: a, from: [0, 0], to: [1, 1], points: 1e6 }]`, /points/],
  ])('%s', async (_, text, message) => {
    const { ending, frames } = await run(text);
    expect([ending.kind, frames]).toEqual(['oversized', []]);
    expect(ending.failure.message).toMatch(message);
  });
});

test('no example of the gallery has to ask', () => {
  const folder = new URL('../../../examples/', import.meta.url);
  const paths = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory()
      ? readdirSync(new URL(entry.name, folder)).map((name) => `${entry.name}/${name}`)
      : entry.name,
  );
  const problems = paths.filter((path) => path.endsWith('.yaml'));
  const asking = problems.filter((path) =>
    excessOf(loadProblem(fileURLToPath(new URL(path, folder)))),
  );
  expect(problems).toContain('hemker/hemker.yaml');
  expect(asking).toEqual([]);
});

test('the mesh view has the sides of the elements, and none of the cells that draw them', async () => {
  const lengthOfEdges = async (text) => {
    const [{ geometry }] = (await run(text)).frames;
    const place = (k) => geometry.mesh.coordinates.subarray(2 * geometry.edges[k]);
    let sum = 0;
    for (let k = 0; k < geometry.edges.length; k += 2)
      sum += Math.hypot(place(k)[0] - place(k + 1)[0], place(k)[1] - place(k + 1)[1]);
    return sum;
  };
  const quads = `mesh: { rectangle: { cells: 4, shape: quad } }\n${DATA}element: { degree: 3 }\n`;
  expect(await lengthOfEdges(quads)).toBeCloseTo(10, 12);
  // Each discontinuous element has its own sides.
  expect(await lengthOfEdges(`${quads}method: dg`)).toBeCloseTo(16, 12);
  expect(await lengthOfEdges(`mesh: { voronoi: { cells: 1 } }\n${DATA}method: dg`)).toBeCloseTo(
    4,
    12,
  );
});

test('a run in time gives a hundred frames at most, and its mesh once', async () => {
  const { frames } = await run(`${SMALL}time: { end: 2, step: 0.01, saveEvery: 1 }\nexact: x/t`);
  expect(frames.length).toBe(101);
  expect([frames[0].position, frames[100].position]).toEqual([0, 2]);
  expect(frames.filter(({ geometry }) => geometry)).toEqual([frames[0]]);
});

test('PETSc is refused in the terms of the page', async () => {
  await expect(run(`${SMALL}linear: { solver: petsc }`)).rejects.toThrow(/page has no PETSc/);
});

test('a run in time stops when it is asked to', async () => {
  const { ending, frames } = await run(`${SMALL}time: { end: 1 }`, { signal: AbortSignal.abort() });
  expect([ending.kind, frames.length]).toEqual(['cancelled', 1]);
});

test('an adaptive solve gives a frame for each mesh', async () => {
  const { frames } = await run(`${SMALL}adapt: { maxUnknowns: 300 }`);
  const { report, position } = frames.pop();
  expect(frames.length).toBeGreaterThan(2);
  expect(position).toBe(frames.length - 1);
  expect(frames.map((frame) => frame.report.estimate)).toEqual(
    report.adapt.map(({ estimate }) => estimate),
  );
  expect(frames.map(({ geometry }) => geometry.mesh.vertexCount)).toEqual(
    report.adapt.map(({ unknowns }) => unknowns),
  );
});

test('the history of residuals ends where the solver did', async () => {
  const text = SMALL.replace('diffusion: 1', 'diffusion: 1 + 9*u');
  const { frames, residuals } = await run(text);
  expect(residuals.at(-1)).toEqual([frames[0].report.iterations, frames[0].report.residual]);
});
