import { readMesh, writeVtu } from '@fem/io';
import { buildMesh, rectangleMesh } from '@fem/mesh';
import { interpolate, lagrangeSpace } from '@fem/spaces';
import { maxDifference, sharedInputs } from '@fem/testing';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, converge, outputFiles, parseProblem, solve } from '../src/index.js';

const square = (cells) => ({ rectangle: { cells } });
const held = (dirichlet) => [{ on: 'all', dirichlet }];
const withFiles = (problem, files) => parseProblem(problem, { readFile: (name) => files[name] });

describe('auto', () => {
  test.each([
    [{ diffusion: 1, velocity: [1, 0] }, 'galerkin'],
    [{ diffusion: 0.05, velocity: [1, 0] }, 'galerkin'],
    [{ diffusion: 0.04, velocity: [1, 0] }, 'afc'],
    [{ diffusion: 1e-6, reaction: 1 }, 'afc'],
    [{ velocity: [1, 1] }, 'afc'],
  ])('takes for %o the method %s', (equation, name) => {
    const { report } = solve({
      mesh: square(10),
      equation,
      boundary: [{ on: ['left', 'bottom'], dirichlet: 'y > 0.5' }],
    });
    expect(report.method.name).toBe(name);
    expect(report.methodReason).toMatch(/Péclet number/);
    expect(report.bounds).toMatchObject({ lower: 0, upper: 1, kept: true });
  });

  test('takes supg for a higher degree if the data imply no bounds', () => {
    const equation = { diffusion: 1e-6, velocity: [1, 0], source: 'x - 0.5' };
    expect(
      check({ mesh: square(4), equation, boundary: held(0), element: { degree: 2 } }).auto.method
        .name,
    ).toBe('supg');
  });
});

test('the report gives the method with every option', () => {
  const { report } = solve({
    mesh: square(2),
    equation: { diffusion: 1 },
    boundary: held(1),
    method: { name: 'afc', limiter: 'bjk' },
  });
  expect(report.method).toEqual({
    name: 'afc',
    limiter: 'bjk',
    gamma: 'hull',
    gammaScale: 1,
    lumpReaction: false,
  });
});

describe.each(['galerkin', 'supg', 'afc'])('%s', (method) => {
  /** One problem with every kind of datum, in units of length L, time T and value U. */
  const inUnits = (L, T, U, nonlinear) =>
    solve({
      parameters: { L, T, U },
      mesh: { rectangle: { x: [0, '2*L'], y: [0, 'L'], cells: [12, 6] } },
      equation: {
        diffusion: `0.02*L^2/T*(1 + ${nonlinear}*(u/U)^2)`,
        velocity: ['(1 + y/L)*L/T', '0.2*L/T'],
        reaction: '0.3/T',
        source: 'U/T*(x < L)',
        form: 'conservative',
      },
      boundary: [
        { on: 'left', flux: 'U*L/T' },
        { on: 'bottom', where: 'x > L', dirichlet: '2*U' },
        { on: 'top', robin: { coefficient: 'L/T', value: 'U' } },
      ],
      probes: [['1.3*L', '0.4*L']],
      nonlinear: { tolerance: 1e-12 },
      method,
    }).report;

  test.each([0, 1])(
    'gives the same in any units (nonlinear: %i), and its balance closes',
    (nonlinear) => {
      const base = inUnits(1, 1, 1, nonlinear);
      expect(Math.abs(base.balance)).toBeLessThan(1e-9);
      for (const [L, T, U] of [1e-12, 1e12].flatMap((s) => [
        [s, 1, 1],
        [1, s, 1],
        [1, 1, s],
        [s, 1 / s, s],
      ])) {
        const { converged, probes, max, fluxes } = inUnits(L, T, U, nonlinear);
        expect(converged).toBe(true);
        const scaled = [probes[0] / U, max / U, (fluxes.bottom * T) / (U * L * L)];
        expect(maxDifference(scaled, [base.probes[0], base.max, base.fluxes.bottom])).toBeLessThan(
          1e-8,
        );
      }
    },
  );

  test('works with no diffusion and inflow data only', () => {
    const equation = { velocity: [1, 0.5], reaction: 1 };
    const exact = 'exp(-x)*(1 + y - x/2)';
    const { report } = solve({
      mesh: square(16),
      equation,
      exact,
      boundary: [{ on: ['left', 'bottom'], dirichlet: exact }],
      method,
    });
    expect(report.errors.l2).toBeLessThan(5e-3);
  });

  test('gives a pure Neumann problem zero mean', () => {
    const equation = { diffusion: 1, source: 'manufactured' };
    const { report } = solve({
      mesh: { rectangle: { cells: 16, shift: 0.2 } },
      equation,
      exact: 'cos(pi*x)',
      method,
    });
    expect(Math.abs(report.integral)).toBeLessThan(1e-12);
    expect(report.errors.l2).toBeLessThan(0.02);
  });
});

test.each(['convective', 'conservative'])(
  'a manufactured source is right for nonlinear data in %s form',
  (form) => {
    const equation = {
      diffusion: [
        ['1 + u', 'x/4'],
        ['x/4', 2],
      ],
      velocity: ['x', 'x*y'],
      reaction: 'u',
      source: 'manufactured',
      form,
    };
    const problem = {
      mesh: square(3),
      equation,
      exact: 'x^2 + x*y',
      boundary: held('x^2 + x*y'),
      element: { degree: 2, quadrature: 10 },
      method: 'supg',
    };
    expect(solve(problem).report.errors.maxNodal).toBeLessThan(1e-9);
  },
);

test('a velocity far from divergence-free is a warning only where the form matters', () => {
  const warningsOf = (equation) => check({ mesh: square(8), equation, boundary: held(0) }).warnings;
  expect(warningsOf({ diffusion: 0.1, velocity: ['x', 'y'] })).toEqual([
    expect.stringMatching(/far from divergence-free/),
  ]);
  expect(warningsOf({ diffusion: 0.1, velocity: ['x', '-y'] })).toEqual([]);
  expect(warningsOf({ diffusion: 1e4, velocity: ['x', 'y'] })).toEqual([]);
  expect(warningsOf({ diffusion: 0.1, velocity: ['x', 'y'], form: 'conservative' })).toEqual([]);
});

describe('data from a file', () => {
  const mesh = rectangleMesh({ cells: 4 });
  const nodal = (f) => interpolate(lagrangeSpace(mesh), f);
  const flow = Float64Array.from(
    [...nodal((x, y) => y).entries()].flatMap(([, y]) => [1 + y, 0.5, 0]),
  );
  const files = {
    'data.vtu': writeVtu(mesh, [
      { name: 'U', location: 'point', components: 3, values: flow },
      { name: 'g', location: 'point', components: 1, values: nodal((x, y) => 2 * x + y) },
      {
        name: 'k',
        location: 'cell',
        components: 1,
        values: new Float64Array(mesh.cellCount).fill(0.3),
      },
      {
        name: 'K',
        location: 'cell',
        components: 6,
        values: new Float64Array(6 * mesh.cellCount).map((_, k) => [2, 1, 1, 0.5, 0, 0][k % 6]),
      },
    ]),
  };
  const data = (name, more) => ({ file: 'data.vtu', name, ...more });

  test.each([[{ file: 'data.vtu' }], [{ rectangle: { cells: 3, shape: 'quad' } }]])(
    'act like the formulas that they sample, on %o',
    (on) => {
      const common = { mesh: on, method: 'supg' };
      const boundary = (dirichlet) => [{ on: 'all', where: 'x < 0.9', dirichlet }];
      const fromFormulas = solve(
        withFiles(
          {
            ...common,
            equation: {
              diffusion: [
                [2, 0.5],
                [0.5, 1],
              ],
              velocity: ['1 + y', 0.5],
              reaction: 0.3,
              source: '1 + y',
            },
            boundary: boundary('2*x + y'),
          },
          files,
        ),
      );
      const equation = {
        diffusion: data('K'),
        velocity: data('U'),
        reaction: data('k'),
        source: data('U', { component: 0 }),
      };
      expect(
        maxDifference(
          solve(withFiles({ ...common, equation, boundary: boundary(data('g')) }, files)).u,
          fromFormulas.u,
        ),
      ).toBeLessThan(1e-12);
    },
  );

  test.each([
    [{ velocity: data('u') }, /no point or cell data "u". Did you mean "U"/],
    [{ velocity: data('k') }, /"k" has 1 component, but the velocity needs 2/],
    [{ source: data('U') }, /a scalar is needed/],
  ])('%o is refused', (equation, message) => {
    expect(() => check(withFiles({ mesh: square(2), equation }, files))).toThrow(message);
  });
});

test('cells that touch without sharing nodes are a warning', () => {
  const blocks = [{ shape: 'triangle', nodesPerCell: 3, nodes: [0, 1, 2, 3, 4, 5] }];
  const { mesh } = buildMesh({
    points: [0, 0, 1, 0, 0, 1, 1, 0, 1, 1, 0, 1],
    pointDimension: 2,
    blocks,
  });
  const { warnings } = check(withFiles({ mesh: { file: 'm.vtu' } }, { 'm.vtu': writeVtu(mesh) }));
  expect(warnings).toEqual([expect.stringMatching(/2 nodes that lie on top of others/)]);
});

describe.each(['public', 'awkward'])('the %s meshes', (kind) => {
  const folder = sharedInputs(kind);
  const names = folder
    ? readdirSync(folder).filter((name) => /\.(msh|vt[uk])$/.test(name))
    : ['absent'];

  test.skipIf(!folder).each(names)('%s returns a linear solution at degrees 1 and 2', (file) => {
    const files = { [file]: readFileSync(join(folder, file)) };
    const exact = '1 + 2*x - 3*y + z';
    const equation = {
      diffusion: 1,
      velocity: [1, 2, 3].slice(0, readMesh(files[file]).mesh.dimension),
      source: 'manufactured',
    };
    for (const degree of [1, 2]) {
      const { report } = solve(
        withFiles(
          {
            mesh: { file },
            equation,
            exact,
            boundary: held(exact),
            element: { degree },
            method: 'supg',
          },
          files,
        ),
      );
      expect(report.errors.maxNodal).toBeLessThan(1e-9);
      expect(report.warnings).toEqual([]);
    }
  });
});

describe('a problem file as people save it', () => {
  const clean =
    'parameters: { eps: 0.1 }\nmesh:\n  rectangle: { cells: [3, 2] }\nequation: { diffusion: eps, source: 1 }\nboundary:\n  - { on: all, dirichlet: 0 }\n';
  test.each([
    ['with a byte-order mark and CRLF', Buffer.from(`\ufeff${clean.replaceAll('\n', '\r\n')}`)],
    ['as UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['in a legacy code page', Buffer.from(`# température\n${clean}`, 'latin1')],
    ['with quoted numbers', clean.replace(/\b[\d.]+\b/g, '"$&"')],
    [
      'with document markers and an empty section',
      `---\n${clean}probes:\n  # - [0, 0]\n...\n---\n`,
    ],
    [
      'as JSON with tabs',
      JSON.stringify(
        { mesh: square([3, 2]), equation: { diffusion: 0.1, source: 1 }, boundary: held(0) },
        null,
        '\t',
      ),
    ],
  ])('%s', (_, saved) => {
    expect(solve(saved).u).toEqual(solve(clean).u);
  });

  test('and as --set changes it', () => {
    const set = [
      'parameters.eps=0.2',
      'boundary[0].dirichlet=x < 2 ? 1 : 0',
      'method=supg',
      'method.tau=0',
      'probes=[[0, 0]]',
    ];
    const { report, u } = solve(parseProblem(clean, { set }));
    expect(
      maxDifference(
        u,
        solve(clean).u.map((value) => 1 + value / 2),
      ),
    ).toBeLessThan(1e-13);
    expect(report).toMatchObject({ method: { name: 'supg', tau: 0 }, probes: [1] });
  });
});

describe('converge', () => {
  const problem = {
    mesh: { interval: { cells: 8 } },
    equation: { diffusion: 1, reaction: 1 },
    boundary: held('exp(x)'),
    probes: [0.5],
  };

  test('shows the orders of the errors', () => {
    const { orders } = converge({ ...problem, exact: 'exp(x)' }, { levels: 3 }).levels[2];
    expect(maxDifference([orders.l2, orders.h1Semi], [2, 1])).toBeLessThan(0.01);
  });

  test('estimates each quantity better than the finest mesh does', () => {
    const { richardson } = converge(problem, { levels: 3 });
    for (const [name, exact] of Object.entries({
      integral: Math.E - 1,
      'probes[0]': Math.exp(0.5),
      'fluxes.right': -Math.E,
    })) {
      const { estimate, values, error } = richardson[name];
      expect(Math.abs(estimate - exact)).toBeLessThan(Math.abs(values[2] - exact) / 100);
      expect(error / Math.abs(values[2] - exact)).toBeCloseTo(1, 1);
    }
  });
});

test('a line across a hole has gaps, in the report and in its CSV file', () => {
  const polygon = {
    outline: [
      [0, 0],
      [4, 0],
      [4, 4],
      [0, 4],
    ],
    holes: [{ circle: { center: [2, 2], radius: 0.5 } }],
    size: 1,
  };
  const result = solve({
    mesh: { polygon },
    equation: { diffusion: 1 },
    boundary: held('x'),
    lines: [{ name: '=cut', from: [0, 2], to: [4, 2], points: 5 }],
  });
  expect(result.report.lines['=cut'].map((value) => value && +value.toFixed(10))).toEqual([
    0,
    1,
    null,
    3,
    4,
  ]);
  const [, lines] = outputFiles(result, 'out/u.csv');
  expect(lines.path).toBe('out/u.lines.csv');
  expect(new TextDecoder().decode(lines.content)).toMatch(
    /^line,distance,x,y,u\n"?'=cut"?,0,0,2,0\n/,
  );
});

test('raviart-thomas takes element.degree: 0, and then has one unknown for each edge and cell', () => {
  const problem = {
    mesh: square(2),
    equation: { diffusion: 1, source: 1 },
    boundary: held(0),
    element: { degree: 0 },
    method: 'raviart-thomas',
  };
  const { report } = solve(problem);
  expect(report).toMatchObject({ degree: 0, unknowns: 16 + 8 });
  expect(report.fluxes.left).toBeCloseTo(0.25, 12);
});
