import { dataFields, galerkin, ofSolution } from '@fem/assembly';
import { ALONE } from '@fem/core';
import * as meshes from '@fem/mesh';
import { independentErrors } from '@fem/published/amiri-et-al-bound-preserving-composite-dg';
import { errorRows, layerRanges } from '@fem/published/dong-georgoulis-pryer-2018-recovered-fem';
import { solveSystem } from '@fem/solvers';
import { lagrangeSpace } from '@fem/spaces';
import { maxDifference, seededRandom } from '@fem/testing';
import { steadyInTime, timeSteps } from '@fem/time';
import { describe, expect, it } from 'vitest';
import { compositeDg, dg, recovered } from '../src/index.js';

const { sin, cos, exp, PI } = Math;
const made = new Map();
const voronoi = (cells) =>
  made.get(cells) ?? made.set(cells, meshes.voronoiMesh({ cells })).get(cells);

function solve(method, mesh, degree, equation, options, periodic) {
  const system = method(lagrangeSpace(mesh, { degree, periodic }), equation, options);
  const { u, converged, iterations } = solveSystem(system, { nonlinear: { tolerance: 1e-11 } });
  expect(converged).toBe(true);
  const solution = system.interpret(u);
  const [min, max] = [Math.min, Math.max].map((pick) => solution.u.reduce((a, b) => pick(a, b)));
  return { ...solution, min, max, iterations };
}

const errorOf = (solution, exact) => solution.measures.errors(exact).l2;
const dirichlet = (value) => [{ on: 'all', dirichlet: value }];

const FREE = [null, null];
const METHODS = {
  split: [recovered, {}],
  'split, broken, on a finer fan': [
    recovered,
    { output: 'broken', submesh: 'centroid-fan', subdivisions: 2 },
  ],
  'wrapped, volume': [recovered, { variant: 'wrapped' }],
  'wrapped, jump': [recovered, { variant: 'wrapped', stabilization: 'jump' }],
  composite: [compositeDg, { bounds: [-9, 9] }],
  'composite, non-symmetric, on a finer fan': [
    compositeDg,
    { bounds: FREE, symmetry: -1, submesh: 'corner-fan', subdivisions: 2 },
  ],
};

/** u = s^degree for an affine s, with a flow, a reaction, and every kind of condition. */
function polynomialProblem(dimension, degree, form) {
  const s = (x, y, z) => 0.3 + 0.5 * x - 0.2 * y + 0.1 * z;
  const slope = [0.5, -0.2, 0.1].slice(0, dimension);
  const velocity = [1, 0.5, -0.25].slice(0, dimension);
  const diffusion = [
    [2, 0.5, 0],
    [0.5, 1, 0],
    [0, 0, 1],
  ]
    .slice(0, dimension)
    .map((row) => row.slice(0, dimension));
  const dot = (a) => a.reduce((sum, value, k) => sum + value * slope[k], 0);
  const pull = diffusion.map(dot);
  const exact = (x, y, z) => s(x, y, z) ** degree;
  const first = (x, y, z) => degree * s(x, y, z) ** (degree - 1);
  const second = (x, y, z) => degree * (degree - 1) * s(x, y, z) ** Math.max(degree - 2, 0);
  const source = (x, y, z) =>
    -dot(pull) * second(x, y, z) + dot(velocity) * first(x, y, z) + exact(x, y, z);
  const boundary = [
    { on: 'left', flux: (x, y, z) => velocity[0] * exact(x, y, z) - pull[0] * first(x, y, z) },
    {
      on: 'right',
      robin: {
        coefficient: 3,
        value: (x, y, z) => exact(x, y, z) + (pull[0] * first(x, y, z)) / 3,
      },
    },
    { on: 'top', neumann: (x, y, z) => pull[1] * first(x, y, z) },
    { on: 'bottom', dirichlet: exact },
    { on: ['back', 'front'], dirichlet: exact },
  ].slice(0, [2, 4, 5][dimension - 1]);
  return { exact, equation: { diffusion, velocity, reaction: 1, source, boundary, form } };
}

describe.each(Object.entries(METHODS))('%s', (name, [method, options]) => {
  const where = (x, y) => x + y < 0.6;
  const cases = [
    ...[1, 2, 3, 4].map((degree) => ['Voronoi polygons', degree, voronoi(8)]),
    ['intervals', 3, meshes.intervalMesh({ cells: 4 })],
    [
      'agglomerates',
      2,
      meshes.agglomerate(meshes.rectangleMesh({ cells: 4, shape: 'quad' }), { cells: 5 }),
    ],
    [
      'hanging nodes',
      2,
      meshes.refineLocally(meshes.rectangleMesh({ cells: 2, shape: 'quad' }), { where }),
    ],
    [
      'Voronoi polyhedra',
      options.subdivisions ? 1 : 2,
      meshes.voronoiMesh({ cells: 3, z: [0, 1] }),
    ],
    ['hexahedra', 1, meshes.boxMesh({ cells: [2, 1, 1], shape: 'hexahedron' })],
  ];
  it.each(cases)('reproduces polynomials on %s, degree %i', (_, degree, mesh) => {
    const form = degree % 2 ? 'convective' : 'conservative';
    const { exact, equation } = polynomialProblem(mesh.dimension, degree, form);
    const solution = solve(method, mesh, degree, equation, options);
    expect(solution.measures.errors(exact).maxNodal).toBeLessThan(1e-9);
    expect(Math.abs(solution.fluxes.balance)).toBeLessThan(1e-8);
  });

  it('takes regions, data on cells, and the groups of the given mesh', () => {
    const grid = meshes.rectangleMesh({ cells: 4, shape: 'quad' });
    const cells = Int32Array.from([2, 3, 6, 7, 10, 11, 14, 15]);
    const mesh = meshes.agglomerate({ ...grid, regions: [{ name: 'steel', cells }] }, { cells: 6 });
    const values = new Float64Array(16).map((_, cell) => (cells.includes(cell) ? 3 : 1));
    const [data] = dataFields(grid, { name: 'k', location: 'cell', components: 1, values });
    const boundary = [
      { on: 'left', dirichlet: 0 },
      { on: 'right', dirichlet: 2 },
    ];
    for (const given of [
      { diffusion: 1, regions: [{ in: 'steel', diffusion: 3 }] },
      { diffusion: data },
    ]) {
      const { measures, fluxes } = solve(method, mesh, 1, { ...given, boundary }, options);
      expect(measures.meanOver(mesh.regions[0])).toBeCloseTo(1.75, 9);
      expect(measures.meanOver(mesh.boundaries[1])).toBeCloseTo(2, 9);
      expect(fluxes.fluxes.left).toBeCloseTo(3, 8);
    }
  });

  it('takes data that depend on u', () => {
    const exact = (x) => 1 + x;
    const equation = {
      diffusion: ofSolution((u) => 1 + u),
      source: ofSolution((u, x) => (1 + x) ** 3 - u ** 3 - 1),
      boundary: dirichlet(exact),
    };
    expect(errorOf(solve(method, voronoi(8), 1, equation, options), exact)).toBeLessThan(1e-8);
  });

  if (options.subdivisions) return;

  it('joins periodic sides, and finds the solution of mean 0 if nothing fixes its level', () => {
    const exact = (x, y) => sin(2 * PI * x + 1) * cos(PI * y);
    const equation = { diffusion: 1, source: (x, y) => 5 * PI * PI * exact(x, y) };
    const mesh = meshes.agglomerate(meshes.rectangleMesh({ cells: 8 }), { cells: 32 });
    const solution = solve(method, mesh, 3, equation, options, [['left', 'right']]);
    expect(errorOf(solution, exact)).toBeLessThan(5e-3);
    expect(solution.measures.norms().mean).toBeCloseTo(0, 10);
  });

  it('has order 2 in H¹ at degree 2, and 3 in L²', () => {
    const degree = 2;
    const [coarse, fine] = [32, 128].map((cells) =>
      solve(method, voronoi(cells), degree, elliptic.equation, options).measures.errors(
        elliptic.exact,
      ),
    );
    expect(Math.log2(coarse.h1Semi / fine.h1Semi)).toBeGreaterThan(degree - 0.2);
    expect(Math.log2(coarse.l2 / fine.l2)).toBeGreaterThan(degree + 0.7);
  });
});

/** Examples 1 and 2 of Dong, Georgoulis and Pryer. */
const hyperbolic = (() => {
  const phase = (x, y) => (PI * (1 + x) * (1 + y) ** 2) / 8;
  const exact = (x, y) => 1 + sin(phase(x, y));
  const reaction = (x, y) => 1 + (1 + x) * (1 + y) ** 2;
  const source = (x, y) =>
    cos(phase(x, y)) * phase(x, y) * ((2 - y * y) / (1 + x) + (2 * (2 - x)) / (1 + y)) +
    reaction(x, y) * exact(x, y);
  const velocity = [(x, y) => 2 - y * y, (x) => 2 - x];
  return { exact, equation: { velocity, reaction, source, boundary: dirichlet(exact) } };
})();
const elliptic = (() => {
  const exact = (x, y) => sin(PI * x) * sin(PI * y);
  const source = (x, y) =>
    (2 * PI * PI + 2) * exact(x, y) +
    PI * ((1 - y) * cos(PI * x) * sin(PI * y) + (1 - x) * sin(PI * x) * cos(PI * y));
  const velocity = [(x, y) => 1 - y, (x) => 1 - x];
  return {
    exact,
    equation: { diffusion: 1, velocity, reaction: 2, source, boundary: dirichlet(0) },
  };
})();

/** The figures to compare with were found on other Voronoi meshes. */
function expectNear(value, reference, factor) {
  expect(Math.abs(Math.log(value / reference)), `${value} against ${reference}`).toBeLessThan(
    Math.log(factor),
  );
}

describe('recovered', () => {
  it.each(errorRows.filter(([degree, cells]) => degree * cells <= 256))(
    'has the errors of an independent computation at degree %i on %i cells',
    (degree, cells, transportL2, l2, h1Semi) => {
      const transport = solve(recovered, voronoi(cells), degree, hyperbolic.equation, {
        output: 'broken',
      });
      expectNear(errorOf(transport, hyperbolic.exact), transportL2, 1.5);
      const solution = solve(recovered, voronoi(cells), degree, elliptic.equation);
      const errors = solution.measures.errors(elliptic.exact);
      expectNear(errors.l2, l2, 1.5);
      expectNear(errors.h1Semi, h1Semi, 1.5);
      expect(solution.unknownCount).toBe((cells * (degree + 1) * (degree + 2)) / 2);
      expect(Math.abs(solution.fluxes.balance)).toBeLessThan(1e-9);
    },
  );

  it.each(layerRanges.slice(1, 2))(
    'stays near the bounds with layers, ε = %d',
    (diffusion, min, max) => {
      const equation = { diffusion, velocity: [1, 1], source: 1, boundary: dirichlet(0) };
      const solution = solve(recovered, voronoi(1024), 1, equation);
      expect(Math.abs(solution.min - min)).toBeLessThan(0.01);
      expect(Math.abs(solution.max - max)).toBeLessThan(0.05);
    },
  );

  it('follows a jump between parts, where the equation changes its type', () => {
    const exact = (x, y) =>
      sin((PI * (1 + y)) / 2) * exp(-x - (y > 0 ? (PI * PI * x ** 3) / 12 : 0));
    const diffusion = [
      [0, 0],
      [0, (x, y) => (y > 0 ? x * x : 0)],
    ];
    const equation = { diffusion, velocity: [1, 0], reaction: 1, boundary: dirichlet(exact) };
    const [coarse, fine] = [8, 16].map((cells) => {
      const mesh = meshes.rectangleMesh({ x: [-1, 1], y: [-1, 1], cells, shape: 'quad' });
      return errorOf(
        solve(recovered, mesh, 2, equation, { parts: (x, y) => Number(y > 0) }),
        exact,
      );
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(2.5);
    expect(fine).toBeLessThan(0.03);
  });

  it.each(['volume', 'jump'])(
    'wraps a method on simplices without changing it: %s',
    (stabilization) => {
      const mesh = meshes.rectangleMesh({ cells: 4 });
      const space = lagrangeSpace(mesh, { degree: 2 });
      const { u } = solveSystem(galerkin(space, elliptic.equation));
      const wrapped = solve(recovered, mesh, 2, elliptic.equation, {
        variant: 'wrapped',
        stabilization,
      });
      const atCellNodes = ({ cellDofs }, values) => Array.from(cellDofs, (dof) => values[dof]);
      expect(
        maxDifference(atCellNodes(wrapped.space, wrapped.u), atCellNodes(space, u)),
      ).toBeLessThan(1e-11);
    },
  );

  it.each([
    [{ jumpPenalty: 0, convectionPenalty: 0 }, /cannot both be 0/],
    [{ streamlinePenalty: -1 }, /at least 0/],
    [{ stabilization: 'jump' }, /stabilization/],
    [{ variant: 'wrapped', base: dg }, /nodal values/],
    [{ subdivisions: 0 }, /whole number/],
  ])('refuses %o', (options, message) => {
    expect(() => recovered(lagrangeSpace(voronoi(8)), elliptic.equation, options)).toThrow(message);
  });
});

describe('composite-dg', () => {
  const layer = (diffusion) => ({ diffusion, reaction: 1, source: 1, boundary: dirichlet(0) });

  it.each(independentErrors.filter(([degree, cells]) => degree * cells <= 512))(
    'has the errors of an independent computation at degree %i on %i cells',
    (degree, cells, l2, h1Scaled, lockedL2) => {
      const [eps, w] = [1e-6, 8 * PI];
      const exact = (x, y) => sin(w * x) * sin(w * y);
      const source = (x, y) =>
        (1 + 101 * eps * w * w) * exact(x, y) +
        eps * w * cos(w * y) * (sin(x) * sin(w * x) - 2 * w * cos(x) * cos(w * x));
      const cross = (x) => eps * cos(x);
      const equation = {
        diffusion: [
          [100 * eps, cross],
          [cross, eps],
        ],
        reaction: 1,
        source,
        boundary: dirichlet(0),
      };
      const [errors, locked] = ['diameter', undefined].map((penalty) =>
        solve(compositeDg, voronoi(cells), degree, equation, {
          bounds: [-1, 1],
          penalty,
        }).measures.errors(exact),
      );
      expectNear(errors.l2, l2, 1.15);
      expectNear(Math.sqrt(eps) * errors.h1Semi, h1Scaled, 1.15);
      expectNear(locked.l2, lockedL2, 1.5);
    },
  );

  it('is dg where that keeps the bounds', () => {
    const [clipped, plain] = [
      [compositeDg, { bounds: [-1, 1] }],
      [dg, { penalty: 'star-shaped' }],
    ].map(([method, options]) => solve(method, voronoi(32), 2, layer(0.1), options));
    expect(clipped.iterations).toBeLessThanOrEqual(1);
    expect(clipped.figures().clippedNorm).toBe(0);
    expect(clipped.measures.norms().h1Semi).toBeCloseTo(plain.measures.norms().h1Semi, 10);
  });

  it('solves an equation for the clipped function, and does not just clip dg', () => {
    const free = solve(compositeDg, voronoi(128), 1, layer(1e-3), { bounds: FREE });
    const held = solve(compositeDg, voronoi(128), 1, layer(1e-3));
    expect(free.max).toBeGreaterThan(1.05);
    expect([held.min >= 0, held.max]).toEqual([true, 1]);
    expect(held.iterations).toBeLessThanOrEqual(16);
    expect(
      maxDifference(
        held.u,
        free.u.map((it) => Math.min(1, Math.max(0, it))),
      ),
    ).toBeGreaterThan(1e-2);
  });

  it.each([
    [recovered, {}],
    [compositeDg, { bounds: [0, 1] }],
  ])('runs in time with order 2, as recovered does (%#)', (method, options) => {
    const exact = (x, y, z, t) => exp(-t) * (0.2 + 0.3 * x * y);
    const source = (x, y, z, t) => 0.3 * y * exp(-t) - exact(x, y, z, t);
    const equation = { diffusion: 0.1, velocity: [1, 0], source, boundary: dirichlet(exact) };
    const space = lagrangeSpace(voronoi(8), { degree: 2 });
    const [coarse, fine] = [0.25, 0.125].map((step) => {
      const inTime = steadyInTime(method, space, equation, options);
      const last = [
        ...timeSteps(inTime, { initial: exact, end: 1, step, scheme: 'crank-nicolson' }),
      ].at(-1);
      return last.measures.errors(exact, { time: 1 }).l2;
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 0);
    expect(fine).toBeLessThan(1e-3);
  });

  it('has the Jacobian of its residual', () => {
    const random = seededRandom(3);
    const equation = { ...layer(1e-2), source: ofSolution((u) => 1 - u * u) };
    const system = compositeDg(lagrangeSpace(voronoi(8), { degree: 2 }), equation, {
      bounds: [0, 1],
    });
    const u = system.guess().map(() => random() - 0.3);
    const { rowStart, columns, values } = system.jacobian(u);
    const step = u.map(() => 1e-7 * random());
    const [before, after] = [u, u.map((it, i) => it + step[i])].map((at) => {
      const out = new Float64Array(u.length);
      system.residual(at, out);
      return out;
    });
    const change = before.map((it, i) => it - after[i]);
    const predicted = u.map((_, i) =>
      values
        .subarray(rowStart[i], rowStart[i + 1])
        .reduce((sum, it, k) => sum + it * step[columns[rowStart[i] + k]], 0),
    );
    expect(maxDifference(change, predicted) / Math.max(...change)).toBeLessThan(1e-4);
  });

  it('converges within its bounds on random meshes and data', () => {
    const random = seededRandom(7);
    for (let seed = 0; seed < 6; seed++) {
      const mesh = meshes.voronoiMesh({ cells: 30, seed, relax: seed % 4 });
      const cut = random();
      const equation = {
        ...layer(10 ** (-1 - 6 * random())),
        source: (x, y) => Number(x + y > 2 * cut),
        ...(seed % 2 && { velocity: [random(), random() - 0.5] }),
      };
      const options = {
        bounds: [0, 1],
        subdivisions: 1 + (seed % 5 === 0),
        gamma: 1 + 9 * (seed % 3 === 0),
      };
      const { min, max, figures } = solve(compositeDg, mesh, 1 + (seed % 3), equation, options);
      expect([min >= 0, max <= 1, figures().clippedNorm > 0]).toEqual([true, true, true]);
    }
  });

  it('takes the bounds of the data where only the diffusion depends on u', () => {
    const equation = { ...layer(1), diffusion: ofSolution((u) => 1e-3 * (1 + u * u)) };
    const { min, max } = solve(compositeDg, voronoi(8), 1, equation);
    expect([min >= 0, max]).toEqual([true, 1]);
  });

  it('solves a problem with no level only if its data balance and its bounds do not act', () => {
    const run = (source, bounds) =>
      solve(compositeDg, voronoi(8), 2, { diffusion: 1, source }, { bounds });
    // The exact solution runs from −1/24 to 1/24.
    expect(run((x) => x - 0.5, [-1, 1]).max).toBeCloseTo(1 / 24, 2);
    expect(() => run((x) => x - 0.5, [0, 1])).toThrow(/bounds on it have no meaning/);
    expect(() => run(1, [0, 100])).toThrow(expect.objectContaining({ code: 'incompatible-data' }));
  });

  it.each([compositeDg, recovered])(
    'is refused on the part of a mesh that one rank has (%#)',
    (method) => {
      const space = { ...lagrangeSpace(voronoi(8)), sharing: ALONE };
      expect(() => method(space, layer(1))).toThrow(/over ranks/);
    },
  );

  it.each([
    [{ bounds: [1, 0] }, /in order/],
    [{ gamma: 0 }, /gamma/],
    [{ submesh: 'fan' }, /centroid-fan/],
  ])('refuses %o', (options, message) => {
    expect(() => compositeDg(lagrangeSpace(voronoi(8)), layer(1), options)).toThrow(message);
  });
});
