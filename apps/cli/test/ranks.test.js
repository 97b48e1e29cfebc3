import { readPvd } from '@fem/io';
import { readMeshFile } from '@fem/io/node';
import { petscRanks } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { inFreshFolder, PROGRAM } from './running.js';

const mpiexec = petscRanks();
const { path, fem, spawn, json, write, read, files } = inFreshFolder();
const onRanks = (count, ...args) => mpiexec(count, [PROGRAM, ...args], { cwd: path() });

const PROBLEM = `
mesh: { rectangle: { cells: 12 } }
equation: { diffusion: 0.001, velocity: [1, 0.5] }
boundary: [{ on: left, dirichlet: y > 0.4 }, { on: bottom, dirichlet: 0 }]
`;

const piecesOf = (name) =>
  [...read(name).matchAll(/Source="(.*?)"/g)].map(([, file]) => readMeshFile(path(file)));

test('without PETSc only those who ask for it are told what to install', async () => {
  write('p.yaml', PROBLEM);
  const env = { ...process.env, FEM_PETSC_LIBRARY: path('none.so') };
  const run = (...args) => spawn(args, { env });
  expect(run('solve', 'p.yaml', '-o', 'u.pvtu').status).toBe(0);
  expect(piecesOf('u.pvtu').map(({ mesh }) => mesh.cellCount)).toEqual([288]);
  expect(run('check', 'p.yaml', '--set', 'linear.solver=petsc').status).toBe(0);
  const { status, stderr } = run('solve', 'p.yaml', '--set', 'linear.solver=petsc');
  expect(stderr).toMatch(/^error: .*linear.solver.*libpetsc-real3.18 openmpi-bin[^\n]*\n$/);
  expect(status).toBe(2);
  expect((await fem('solve', 'p.yaml', '--set', 'linear.options=-pc_type lu')).stderr).toMatch(
    /solver: petsc/,
  );
});

describe.skipIf(!mpiexec)('under mpiexec', { timeout: 300_000 }, () => {
  test('the ranks read their own parts, print one report, and write pieces that cover the mesh once', async () => {
    write('p.yaml', PROBLEM);
    const expected = await json('solve', 'p.yaml');
    expect((await fem('mesh', 'p.yaml', '--partition', '2')).stdout).toMatch(/p\.parts/);
    const arguments_ = ['solve', 'p.yaml', '--set', 'mesh={file: p.parts}', '--json'];
    const { stdout, stderr, status } = onRanks(2, ...arguments_, '-o', 'u.pvtu', '-o', 'u.png');
    expect([status, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout).integral).toBeCloseTo(expected.integral, 6);
    const pieces = piecesOf('u.pvtu');
    expect(pieces.map(({ mesh }) => mesh.cellCount)).toEqual([144, 144]);
    expect(Math.max(...pieces.flatMap(({ data }) => [...data[0].values]))).toBeCloseTo(
      expected.max,
      6,
    );
    expect(files()).toContain('u.png');

    write('p_parts/1.part', 'damaged');
    const failed = onRanks(2, ...arguments_);
    expect(failed.stderr).toMatch(/^error: [^\n]*1\.part is truncated or damaged[^\n]*\n$/);
    expect([failed.status, JSON.parse(failed.stdout).error.code]).toEqual([2, 'invalid-file']);
  });

  test('a run writes a series and a history, and goes on from its checkpoints', async () => {
    write(
      'p.yaml',
      `${PROBLEM}time: { end: 0.06, step: 0.01, saveEvery: 2, checkpoint: { file: c, every: 3 } }`,
    );
    const expected = await json('solve', 'p.yaml', '--set', 'time.end=0.08');
    const outputs = ['-o', 'u.pvd', '-o', 'u.csv'];
    expect(onRanks(2, 'solve', 'p.yaml', ...outputs).status).toBe(0);
    expect(read('u.history.csv').trim().split('\n')).toHaveLength(8);
    const { stdout } = onRanks(
      2,
      'solve',
      'p.yaml',
      ...outputs,
      '--resume',
      'c',
      '--set',
      'time.end=0.08',
      '--json',
    );
    expect(JSON.parse(stdout).integral).toBeCloseTo(expected.integral, 7);
    const frames = readPvd(read('u.pvd'));
    expect(frames.map(({ file }) => piecesOf(file).length)).toEqual([2, 2, 2, 2, 2]);
    expect((await fem('solve', 'p.yaml', '--resume', 'c')).stderr).toMatch(/number of ranks/);
  });

  test('other commands run once', () => {
    write('p.yaml', PROBLEM);
    expect(JSON.parse(onRanks(2, 'mesh', 'p.yaml', '--json').stdout).cells).toBe(288);
  });
});
