// On any number of ranks, the report and the solution are those of the serial solve.
import { writeVtu } from '@fem/io';
import { readMeshFile } from '@fem/io/node';
import { partitionMesh } from '@fem/mesh';
import { petscRanks, program } from '@fem/testing';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { partFiles, solve } from '../src/index.js';
import { loadProblem } from '../src/node.js';

const mpiexec = petscRanks();
const gmsh = program('gmsh');
const SCRIPT = fileURLToPath(new URL('solve-on-ranks.js', import.meta.url));

/** A pipe with a ball near one end, so that some ranks have none of that region or of the inlet. */
const PIPE = `
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 3, 0, 0, 0.5};
Sphere(2) = {0.6, 0.1, 0, 0.25};
BooleanFragments{ Volume{1}; Delete; }{ Volume{2}; Delete; }
Physical Volume("ball") = {2};
Physical Volume("fluid") = {3};
Physical Surface("inlet") = Surface In BoundingBox{-0.1, -1, -1, 0.1, 1, 1};
Physical Surface("outlet") = Surface In BoundingBox{2.9, -1, -1, 3.1, 1, 1};
Physical Surface("skin") = Surface In BoundingBox{0.3, -0.2, -0.3, 0.9, 0.4, 0.3};
Mesh.MeshSizeMax = 0.25;`;

/** The nonlinear tolerance is tight, so that one tolerance serves for every figure of a report. */
const nonlinear = { tolerance: 1e-11 };
const AGREEMENT = 2e-8;

const pipe = {
  mesh: { file: 'pipe.msh' },
  equation: { diffusion: 0.004, velocity: ['1 - 3*(y^2 + z^2)', '-z', 'y'] },
  regions: [{ in: 'ball', diffusion: 0.1, source: 'sin(x)', reaction: 1 }],
  boundary: [
    { on: 'all', where: 'x > 2 and x < 2.9', robin: { coefficient: 0.1, value: 0.2 } },
    { on: 'inlet', dirichlet: 'y > 0' },
  ],
  exact: 'x*y',
  element: { errorQuadrature: 2 },
  probes: [
    [0.6, 0.1, 0],
    [1.5, 0, 0],
    [3, 0, 0],
  ],
  lines: [{ name: 'axis', from: [-0.5, 0.1, 0], to: [3, 0.1, 0], points: 22 }],
  nonlinear,
};
const onPipe = {
  galerkin: { ...pipe, method: 'galerkin' },
  supg: { ...pipe, method: 'supg' },
  afc: pipe,
  fct: { ...pipe, method: 'fct', time: { initial: 'x > 1', end: 0.012, step: 0.004 } },
};

const square = {
  mesh: { rectangle: { cells: [14, 11], diagonal: 'chessboard' } },
  equation: { diffusion: 1e-3, velocity: [1, 0.4] },
  boundary: [
    { on: 'left', dirichlet: 'y > 0.3' },
    { on: 'bottom', dirichlet: 0.5 },
  ],
  probes: [
    [0.5, 0.5],
    [1, 1],
  ],
  nonlinear,
};
const limited = (limiter) => ({ ...square, method: { name: 'afc', limiter } });
const time = { initial: 'x*y', end: 0.03, step: 0.01 };
const inTime = (method, more) => ({ ...square, method, time: { ...time, ...more } });
const fromFile = (file, data) => ({
  ...pipe,
  mesh: { file },
  equation: { diffusion: { file: data, name: 'k' }, velocity: { file: data, name: 'U' } },
  method: 'supg',
});
const variety = {
  ...Object.fromEntries(['kuzmin', 'bjk', 'smuas', 'mc'].map((name) => [name, limited(name)])),
  anderson: {
    ...limited('muas'),
    nonlinear: { anderson: 5, tolerance: 1e-11, criterion: 'increment' },
  },
  cubic: { ...square, element: { degree: 3 }, method: 'supg', mesh: { ...square.mesh, refine: 1 } },
  hexahedra: {
    mesh: { box: { cells: [6, 2, 3], shape: 'hexahedron' } },
    element: { degree: 2 },
    equation: {
      diffusion: [
        [2, 0.5, 0],
        [0.5, 1, 0],
        [0, 0, 1],
      ],
      velocity: ['x', 0, 0],
      form: 'conservative',
    },
    boundary: [
      { on: 'left', flux: 1 },
      { on: 'right', dirichlet: 0 },
      { on: 'top', where: 'x > 2', neumann: 1 },
    ],
  },
  floating: {
    mesh: square.mesh,
    equation: { diffusion: 1, source: 'x - 0.5' },
    method: 'galerkin',
    linear: { solver: 'direct' },
  },
  radiating: {
    ...square,
    equation: { diffusion: '1 + u^2', source: 3 },
    boundary: [{ on: 'right', neumann: '-u^4' }],
  },
  curved: {
    ...square,
    mesh: {
      polygon: {
        outline: [
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
        ],
        names: ['bottom', 'right', 'top', 'left'],
        size: 0.2,
        holes: [{ name: 'rod', circle: { center: [0.3, 0.7], radius: 0.15 } }],
      },
      refine: 1,
    },
    element: { degree: 2 },
    method: 'supg',
  },
  line: {
    mesh: { interval: { cells: 3 } },
    equation: { velocity: [1], source: 1 },
    boundary: [{ on: 'left', dirichlet: 0 }],
    nonlinear,
  },
  data: fromFile('pipe.msh', 'flow.vtu'),
  parts: fromFile('pipe.parts', 'pipe.parts'),
};
const schemes = {
  'linear fct': inTime({ name: 'fct', variant: 'linear' }, { step: 0.2, end: 0.4 }),
  'convex fct': inTime({ name: 'fct', limiter: 'mc' }, { scheme: 'fractional-step', step: 0.03 }),
  'reacting fct': { ...inTime('fct'), equation: { ...square.equation, reaction: 'sqrt(u)' } },
  'moving data': {
    ...inTime('supg'),
    boundary: [
      { on: 'left', dirichlet: 'sin(9*t)' },
      { on: 'right', neumann: 't' },
    ],
  },
  'afc in time': inTime('afc', { scheme: 'backward-euler' }),
  'chosen steps': inTime('low-order', { scheme: 'tr-ab2', step: 0.01, tolerance: 1e-3 }),
};

const faults = [
  [
    { ...square, equation: { diffusion: 1, source: 'sqrt(0.9 - x)' } },
    'invalid-input',
    /equation.source/,
  ],
  [
    { ...inTime('fct'), boundary: [{ on: 'right', dirichlet: 'log(0.015 - t)' }] },
    'invalid-input',
    /boundary/,
  ],
  [
    { ...square, method: 'gls' },
    'unsupported',
    /gls does not run on several ranks.*galerkin, supg, afc, fct/,
  ],
  [{ ...square, element: { degree: 2 } }, 'unsupported', /bound-preserving, which auto chose/],
  [{ ...square, boundary: [{ on: 'left', periodic: 'right' }] }, 'unsupported', /Periodic sides/],
  [{ ...square, probes: [[2, 2]] }, 'invalid-input', /reaches from \(0, 0\) to \(1, 1\)/],
  [
    { mesh: square.mesh, equation: { diffusion: 1, source: 1 } },
    'incompatible-data',
    /incompatible/,
  ],
  [variety.parts, 'invalid-input', /has 3 parts.*--partition 2/],
  [
    { ...onPipe.supg, linear: { solver: 'petsc', options: '-pc_type none -ksp_max_it 2' } },
    'not-converged',
    /DIVERGED_ITS/,
  ],
  [
    { ...square, linear: { solver: 'petsc', options: '-pc_type ilu' } },
    'unsupported',
    /PETSc failed/,
  ],
];

/**
 * What each number of ranks solves before the problems on the pipe. Elements and limiters need three,
 * for the nodes where three parts meet.
 */
const FURTHER = {
  2: { ...Object.fromEntries(faults.map(([problem], k) => [`fault${k}`, problem])), ...schemes },
  3: variety,
};

let folder;
const pathOf = (name) => join(folder, `${name}.json`);
const outcomes = new Map();

/** The report or the error, by the problem's name. One job makes them all. */
function outcomesOn(count) {
  if (outcomes.has(count)) return outcomes.get(count);
  const problems = { ...FURTHER[count], ...onPipe };
  const names = Object.keys(problems);
  const paths = names.map(pathOf);
  names.forEach((name, k) =>
    writeFileSync(paths[k], JSON.stringify({ linear: { solver: 'petsc' }, ...problems[name] })),
  );
  const { stdout, stderr } = mpiexec(count, [SCRIPT, ...paths]);
  expect(stderr).toBe('');
  const found = JSON.parse(stdout);
  outcomes.set(count, Object.fromEntries(names.map((name, k) => [name, found[k]])));
  return outcomes.get(count);
}

const serialResults = new Map();

function serial(name, problem) {
  writeFileSync(pathOf(name), JSON.stringify(problem));
  if (!serialResults.has(name))
    serialResults.set(name, solve(loadProblem(pathOf(name)), { threads: 1 }));
  return serialResults.get(name);
}

/** The value, with its numbers as patterns that allow for the solvers' tolerances. */
function roughly(value) {
  if (typeof value === 'number')
    return expect.closeTo(value, -Math.log10(2 * AGREEMENT * Math.max(1, Math.abs(value))));
  if (Array.isArray(value)) return value.map(roughly);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, roughly(entry)]));
}

function expectSerial(name, count, problem) {
  const report = outcomesOn(count)[name];
  const { report: expected, space, u } = serial(name, problem);
  const own = {
    seconds: expect.anything(),
    solver: expect.any(String),
    iterations: expect.any(Number),
  };
  expect.soft(report, name).toEqual({ ...roughly(JSON.parse(JSON.stringify(expected))), ...own });
  if (!report.converged) return;
  const d = space.mesh.dimension;
  const key = (point) => point.map((x) => Math.round(x * 1e7 + 0.1)).join();
  const rows = readFileSync(join(folder, `${name}.${count}.csv`), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  const found = new Map(
    rows.map((row) => row.split(',').map(Number)).map((row) => [key(row.slice(0, d)), row[d]]),
  );
  const errors = u.map((value, i) =>
    Math.abs(value - found.get(key([...space.nodeCoordinates.subarray(d * i, d * i + d)]))),
  );
  expect.soft(rows, name).toHaveLength(u.length);
  expect.soft(Math.max(...errors), name).toBeLessThan(AGREEMENT * Math.max(1, ...u.map(Math.abs)));
}

describe.skipIf(!mpiexec || !gmsh)('under mpiexec', { timeout: 300_000 }, () => {
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'fem-'));
    writeFileSync(join(folder, 'pipe.geo'), PIPE);
    execFileSync(gmsh, ['-3', '-v', '0', 'pipe.geo'], { cwd: folder });
    const { mesh } = readMeshFile(join(folder, 'pipe.msh'));
    const data = [
      {
        name: 'U',
        location: 'point',
        components: 3,
        values: mesh.coordinates.map((x, k) => (k % 3 ? 0 : 1 + x / 90)),
      },
      {
        name: 'k',
        location: 'cell',
        components: 1,
        values: new Float64Array(mesh.cellCount).map((_, c) => 0.01 * (1 + (c % 3))),
      },
    ];
    writeFileSync(join(folder, 'flow.vtu'), writeVtu(mesh, data));
    for (const { path, content } of partFiles(
      { mesh, data },
      partitionMesh(mesh, 3),
      join(folder, 'pipe.parts'),
    )) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, Buffer.concat([...content]));
    }
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test.each([1, 2, 3, 4])('%i ranks give the serial answer on an unstructured 3D mesh', (count) => {
    for (const [name, problem] of Object.entries(onPipe)) expectSerial(name, count, problem);
    expect(outcomesOn(count).supg.solver).toMatch(
      count > 1 ? new RegExp(`^petsc .* on ${count} ranks$`) : /^petsc /,
    );
  });

  test('so do other elements, limiters, data and schemes', () => {
    for (const [name, problem] of Object.entries({ ...variety, parts: variety.data }))
      expectSerial(name, 3, problem);
    for (const [name, problem] of Object.entries(schemes)) expectSerial(name, 2, problem);
  });

  test('a fault on any rank is an error of all, and they can go on to the next problem', () => {
    expect(faults.map((_, k) => outcomesOn(2)[`fault${k}`])).toEqual(
      faults.map(([, code, message]) => ({ code, message: expect.stringMatching(message) })),
    );
  });
});
