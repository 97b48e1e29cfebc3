import { pythonWith } from '@fem/testing';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { example, inFreshFolder } from './running.js';

const layer = example('interior-layer.yaml');
const hemkerMesh = example('hemker/hemker.msh');
const small = ['--set', 'parameters.n=8'];
const python = pythonWith('meshio');
const { fem, spawn, json, write, read, path, files } = inFreshFolder();

describe('solve', () => {
  test('says what it chose and why, and writes nothing unasked', async () => {
    const { status, stdout, stderr } = await fem('solve', layer, ...small);
    expect([status, stderr, files()]).toEqual([0, '', []]);
    expect(stdout).toMatch(/Method +afc \(limiter: muas\), chosen because/);
    expect(stdout).toMatch(/Bounds +kept: the data imply 0 ≤ u ≤ 1/);
    expect((await fem('solve', layer, ...small, '--set', 'method=supg')).stdout).toMatch(
      /Bounds +VIOLATED by 0\.6/,
    );
  });

  test('writes every format', async () => {
    const names = ['u.csv', 'u.json', 'u.png', 'u.pvd', 'u.svg', 'u.vtu'];
    const { stdout } = await fem(
      'solve',
      layer,
      ...small,
      '--quiet',
      ...names.flatMap((name) => ['-o', `out/${name}`]),
    );
    expect(stdout).toBe('');
    expect(readdirSync(path('out')).sort()).toEqual([...names, 'u_0.vtu']);
    expect(read('out/u.csv').split('\n')).toHaveLength(83);
    expect(JSON.parse(read('out/u.json')).unknowns).toBe(81);
    expect(read('out/u.pvd')).toContain('file="u_0.vtu"');
  });

  test.skipIf(!python).each([1, 3])(
    'writes a VTU file of degree %i that meshio reads',
    async (degree) => {
      const { min, max, unknowns } = await json(
        'solve',
        layer,
        ...small,
        '--set',
        'method=supg',
        '--set',
        `element.degree=${degree}`,
        '-o',
        'u.vtu',
      );
      const script =
        'import meshio; u = meshio.read("u.vtu").point_data["u"]; print([float(u.min()), float(u.max()), len(u)])';
      expect(JSON.parse(execFileSync(python, ['-c', script], { cwd: path() }))).toEqual([
        min,
        max,
        unknowns,
      ]);
    },
  );

  test('that does not converge still reports, exits with 1 and keeps older files', async () => {
    write('u.vtu', 'an earlier result');
    const { status, stdout, stderr } = await fem(
      'solve',
      layer,
      '--set',
      'nonlinear.maxIterations=2',
      '-o',
      'u.vtu',
      '--json',
    );
    expect([status, JSON.parse(stdout).converged, read('u.vtu')]).toEqual([
      1,
      false,
      'an earlier result',
    ]);
    expect(stderr).toMatch(/did not converge/);
  });
});

describe('a failure is one paragraph, with its exit status', () => {
  const base = 'mesh: { rectangle: { cells: 2 } }\n';
  test.each([
    ['a misspelt key', `${base}equaton: {}`, [], 2, /p.yaml, line 2.*Did you mean "equation"/],
    ['an unknown group', `${base}boundary: [{ on: inlet, dirichlet: 0 }]`, [], 2, /inlet.*left/],
    ['a broken formula', `${base}equation: { source: 1 + * x }`, [], 2, /character 5/],
    ['a truncated mesh', 'mesh: { file: cut.msh }', [], 2, /cut\.msh.*line \d+/],
    ['a missing mesh', 'mesh: { file: gone.msh }', [], 2, /gone\.msh/],
    [
      'a singular system',
      `${base}equation: { source: 1 }\nboundary: [{ on: left, dirichlet: 0 }]`,
      [],
      1,
      /singular/,
    ],
    ['an unknown format', base, ['-o', 'u.vtk'], 2, /Did you mean "\.vtu"/],
    ['an unknown flag', base, ['--treads', '2'], 2, /--threads/],
    ['an output that is an input', 'mesh: { file: cut.vtu }', ['-o', 'cut.vtu'], 2, /is an input/],
  ])('%s', async (_, text, flags, exit, message) => {
    write('p.yaml', text);
    for (const name of ['cut.msh', 'cut.vtu'])
      write(name, readFileSync(hemkerMesh).subarray(0, 9000));
    const { status, stdout, stderr } = await fem('solve', 'p.yaml', ...flags, '--json');
    expect(status).toBe(exit);
    expect(stderr).toMatch(/^error: [^\n]+\n$/);
    expect(JSON.parse(stdout)).toEqual({
      error: { code: expect.any(String), message: expect.stringMatching(message) },
    });
  });
});

test('the process ends with the exit status of its command', () => {
  expect(spawn(['methods', 'acf'])).toMatchObject({ status: 2, stdout: '' });
});

test('mesh describes, draws and converts', async () => {
  const described = await json(
    'mesh',
    hemkerMesh,
    '-o',
    'copy.msh',
    '-o',
    'mesh.svg',
    '-o',
    'mesh.vtu',
  );
  expect(described).toMatchObject({ dimension: 2, boundaries: { inlet: 6, walls: 24 } });
  expect(described.measure).toBeCloseTo(72 - Math.PI, 2);
  expect(await json('mesh', 'copy.msh')).toEqual(described);
  expect(read('mesh.svg')).toContain('cylinder');
  expect(await json('mesh', layer, ...small)).toMatchObject({
    nodes: 81,
    cells: 128,
    alignment: (await json('check', layer, ...small)).alignment,
  });
});

test('check gives the Péclet number, and what auto would take', async () => {
  const { peclet, auto } = await json('check', layer, '--set', 'method=supg');
  expect(peclet).toBeCloseTo((Math.sqrt(3) - 1) / 64 / 2e-8, 3);
  expect(auto.method.name).toBe('afc');
});

test('converge prints orders, or estimates without an exact solution', async () => {
  expect((await fem('converge', example('manufactured.yaml'), '--levels', '3')).stdout).toMatch(
    /1,089 +2\.60\de-4 +2\.97/,
  );
  expect((await fem('converge', example('cooled-plate.yaml'), '--levels', '2')).stdout).toMatch(
    /probes\[0\] .* 18\.253/,
  );
});

test('methods lists the table, and shows one with its options and its paper', async () => {
  expect((await json('methods')).methods.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['galerkin', 'supg', 'afc']),
  );
  expect((await fem('methods', 'afc')).stdout).toMatch(/limiter: bjk[^]*Barrenechea[^]*gammaScale/);
  expect((await fem('methods', 'acf')).stderr).toMatch(/Did you mean "afc"/);
});

test('init writes a valid problem that points to its schema, and overwrites nothing', async () => {
  expect((await fem('init')).status).toBe(0);
  expect(read('problem.yaml')).toMatch(
    /^# yaml-language-server: \$schema=\.\/fem\.schema\.json\n# fem solve problem\.yaml/,
  );
  expect(JSON.parse(read('fem.schema.json'))).toEqual(await json('schema'));
  expect(await fem('check', 'problem.yaml')).toMatchObject({ status: 0, stderr: '' });
  expect((await fem('init', 'cooled-plate', '-o', 'problem.yaml')).stderr).toMatch(
    /already exists/,
  );
});
