import { findBoundary, findRegion, intervalMesh, rectangleMesh } from '@fem/mesh';
import { evaluateAt, interpolate, lagrangeSpace } from '@fem/spaces';
import { distortedMesh, maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import * as assembly from '../src/index.js';
import { grids, solveGalerkin, withRegions } from './solving.js';

const { bindEquation, boundaryFluxes, errors, impliedBounds, meanOver, norms, ofSolution } =
  assembly;
const square = (cells) => rectangleMesh({ cells });

describe.each(['triangle', 'quad', 'tetrahedron', 'hexahedron'])(
  'u = 1 + 2x + 3y on distorted %s cells',
  (shape) => {
    const mesh = distortedMesh(grids[shape](3), 1);
    const cut = (list) => list.slice(0, mesh.dimension);
    const exact = (x, y) => 1 + 2 * x + 3 * y;
    // A∇u = (5.5, 4), and div b = 1.
    const diffusion = cut([cut([2, 0.5, 0]), cut([0.5, 1, 0]), cut([0, 0, 1])]);
    const velocity = cut([(x) => 1 + x, 2, 0]);

    test.each(['convective', 'conservative'])(
      'is exact with every kind of condition, in %s form',
      (form) => {
        const source = (x, y) =>
          2 * (1 + x) + 6 + (form === 'conservative' ? 1.5 : 0.5) * exact(x, y);
        const boundary = [
          { on: 'left', flux: (x, y) => -5.5 + exact(x, y) },
          { on: 'right', robin: { coefficient: 2, value: (x, y) => exact(x, y) + 2.75 } },
          { on: 'top', neumann: 4 },
          { on: 'bottom', dirichlet: exact },
        ];
        const { space, system, u } = solveGalerkin(mesh, {
          diffusion,
          velocity,
          reaction: 0.5,
          source,
          form,
          boundary,
        });
        expect(errors(space, u, exact).maxNodal).toBeLessThan(1e-11);

        const { fluxes, balance } = boundaryFluxes(system, u);
        const expected = {
          left: -2.5 + 5.5,
          right: 2 * 4.5 - 5.5,
          bottom: -2 * 2 + 4,
          top: 2 * 5 - 4,
        };
        for (const [name, flux] of Object.entries(expected))
          expect(fluxes[name]).toBeCloseTo(flux, 10);
        // The convective form leaves ∫ u div b unaccounted for.
        expect(balance).toBeCloseTo(form === 'conservative' ? 0 : 3.5, 10);
      },
    );

    test('has exact fluxes where Dirichlet sides meet', () => {
      const { system, u } = solveGalerkin(
        mesh,
        { diffusion, boundary: [{ on: 'all', dirichlet: exact }] },
        { degree: 2 },
      );
      const { left, right, bottom, top } = boundaryFluxes(system, u).fluxes;
      expect(maxDifference([left, right, bottom, top], [5.5, -5.5, 4, -4])).toBeLessThan(1e-10);
    });
  },
);

test('two materials in series act as resistances', () => {
  const mesh = withRegions(square(4), { east: (x) => x > 0.5, everything: () => true });
  const regions = [
    { in: 'everything', diffusion: 1 },
    { in: 'east', diffusion: 3 },
  ];
  const boundary = [
    { on: 'left', dirichlet: 0 },
    { on: 'right', dirichlet: 4 },
  ];
  const { space, system, u } = solveGalerkin(mesh, { diffusion: 99, regions, boundary });
  expect(evaluateAt(space, u, [[0.5, 0.3]])[0]).toBeCloseTo(3, 12);
  expect(boundaryFluxes(system, u).fluxes.left).toBeCloseTo(6, 11);
  expect(meanOver(space, u, findRegion(mesh, 'east'))).toBeCloseTo(3.5, 12);
  expect(meanOver(space, u, findBoundary(mesh, 'top'))).toBeCloseTo(2.5, 12);
});

test('Dirichlet entries win over the rest, and later ones over earlier ones', () => {
  const boundary = [
    { on: 'all', dirichlet: 1 },
    { on: 'bottom', where: (x) => x < 0.5, dirichlet: 2 },
    { on: 'all', neumann: 7 },
    { on: 'top', where: (x) => x > 5, dirichlet: 3 },
  ];
  const { constraints, warnings } = bindEquation(lagrangeSpace(square(2)), { boundary });
  expect([...constraints.values]).toEqual([2, 2, 1, 1, 0, 1, 1, 1, 1]);
  expect(warnings).toEqual([expect.stringMatching(/boundary\[3\].where selects no facet/)]);
});

test('a smaller rule for polynomial data gives the same matrix as a large one', () => {
  const space = lagrangeSpace(distortedMesh(square(3), 2), { degree: 2 });
  const equation = { diffusion: 2, velocity: [1, 3], reaction: 4, source: 5 };
  const [small, large] = [undefined, 12].map((quadrature) =>
    assembly.galerkin(space, { ...equation, quadrature }),
  );
  expect(
    maxDifference([...small.matrix.values, ...small.load], [...large.matrix.values, ...large.load]),
  ).toBeLessThan(1e-12);
});

describe('with nothing to fix the level', () => {
  const wave = (x) => Math.cos(Math.PI * x);

  test.each([0, 5])('the solution of zero mean is returned (velocity %i)', (speed) => {
    const source = (x) => Math.PI ** 2 * wave(x) - speed * Math.PI * Math.sin(Math.PI * x);
    const { space, u, warnings } = solveGalerkin(
      square(8),
      { diffusion: 1, velocity: [speed, 0], source },
      { degree: 3 },
    );
    expect(Math.abs(norms(space, u).integral)).toBeLessThan(1e-13);
    expect(errors(space, u, wave).l2).toBeLessThan(1e-5);
    expect(warnings).toEqual([]);
  });

  test('incompatible data are refused, and a slight mismatch is a warning', () => {
    const withLoss = (neumann) =>
      solveGalerkin(square(4), { diffusion: 1, source: 1, boundary: [{ on: 'all', neumann }] });
    expect(() => withLoss(-0.2)).toThrow(
      expect.objectContaining({
        code: 'incompatible-data',
        message: expect.stringMatching(/incompatible/),
      }),
    );
    expect(withLoss(-0.2501).warnings).toEqual([expect.stringMatching(/miss their balance/)]);
  });

  test('periodic sides work too', () => {
    const exact = (x, y) => Math.sin(2 * Math.PI * (x + y));
    const source = (x, y) =>
      8 * Math.PI ** 2 * exact(x, y) + 2 * Math.PI * Math.cos(2 * Math.PI * (x + y));
    const periodic = [
      ['left', 'right'],
      ['bottom', 'top'],
    ];
    const { space, u } = solveGalerkin(
      grids.quad(8),
      { diffusion: 1, velocity: [1, 0], source },
      { degree: 3, periodic },
    );
    expect(errors(space, u, exact).l2).toBeLessThan(2e-4);
  });
});

describe('data that depend on u', () => {
  const ends = (left, right) => [
    { on: 'left', dirichlet: left },
    { on: 'right', dirichlet: right },
  ];
  const problems = {
    'a conductivity': [
      { diffusion: ofSolution((u) => 1 + u), boundary: ends(0, 1) },
      (x) => Math.sqrt(1 + 3 * x) - 1,
    ],
    'a conductivity that vanishes at the boundary value': [
      { diffusion: ofSolution((u) => u - 1), source: 1, boundary: ends(1, 1) },
      (x) => 1 + Math.sqrt(x * (1 - x)),
    ],
    'a power-law reaction': [
      { diffusion: 1, reaction: ofSolution((u) => 6 * u), boundary: ends(1, 0.25) },
      (x) => (1 + x) ** -2,
    ],
    'radiation alone': [
      {
        diffusion: 10,
        boundary: [
          { on: 'left', neumann: 1000 },
          { on: 'right', neumann: ofSolution((u) => -1.6e-8 * u ** 4) },
        ],
      },
      (x) => 600 - 100 * x,
    ],
  };

  test.each(Object.keys(problems))('%s is solved in a few Newton steps', (name) => {
    const [equation, exact] = problems[name];
    const { space, u, converged, iterations } = solveGalerkin(
      intervalMesh({ cells: 200 }),
      equation,
    );
    expect({ converged, isQuick: iterations < 15 }).toEqual({ converged: true, isQuick: true });
    expect(maxDifference(u, interpolate(space, exact))).toBeLessThan(1e-5);
  });

  test('a mesh so fine that a constant passes the residual test still gets the solution', () => {
    const equation = { diffusion: ofSolution((u) => u / 300), source: 1, boundary: ends(300, 300) };
    const { u } = solveGalerkin(intervalMesh({ cells: 2000 }), equation);
    expect(u[1000]).toBeCloseTo(Math.sqrt(300 ** 2 + 75), 7);
  });
});

describe('implied bounds', () => {
  const inflow = { on: 'left', dirichlet: 2 };
  test.each([
    [
      'Dirichlet and Robin values',
      { boundary: [inflow, { on: 'top', robin: { coefficient: 1, value: 5 } }] },
      [2, 5],
    ],
    ['decay', { reaction: 1, boundary: [inflow] }, [0, 2]],
    ['a source against a reaction', { reaction: 2, source: 6, boundary: [inflow] }, [2, 3]],
    ['a source alone', { source: 1, boundary: [inflow] }, [2, Infinity]],
    ['a loss through the wall', { boundary: [inflow, { on: 'top', neumann: -1 }] }, [-Infinity, 2]],
    [
      'an inflow flux',
      {
        velocity: [4, 0],
        boundary: [
          { on: 'left', flux: 2 },
          { on: 'top', dirichlet: 0 },
        ],
      },
      [0, 0.5],
    ],
    [
      'a compressing flow',
      { velocity: [(x) => 2 - x, 0], form: 'conservative', boundary: [inflow] },
      [0, Infinity],
    ],
    ['a source of both signs', { source: (x) => x - 0.5, boundary: [inflow] }, undefined],
    ['growth', { reaction: -1, boundary: [inflow] }, undefined],
  ])('with %s', (_, equation, bounds) => {
    const found = impliedBounds(
      bindEquation(lagrangeSpace(square(4)), { diffusion: 1, ...equation }),
    );
    expect(found?.map((bound) => +bound.toPrecision(12))).toEqual(bounds);
  });
});

test('the divergence is measured weakly, so a jump between regions counts', () => {
  const space = lagrangeSpace(withRegions(square(8), { east: (x) => x > 0.5 }));
  const ofFlow = (equation) => assembly.measureDivergence(bindEquation(space, equation)).ofFlow;
  expect(ofFlow({ velocity: [(x, y) => -y, (x) => x] })).toBeLessThan(1e-13);
  expect(ofFlow({ velocity: [(x) => x, 0] })).toBeCloseTo(2, 10);
  expect(ofFlow({ velocity: [1, 0], regions: [{ in: 'east', velocity: [2, 0] }] })).toBeGreaterThan(
    0.5,
  );
});

test('cell numbers follow the length along the flow and the degree', () => {
  const space = lagrangeSpace(rectangleMesh({ cells: [10, 2], shape: 'quad' }), { degree: 2 });
  const { peclet, unresolved } = assembly.cellNumbers(
    bindEquation(space, { diffusion: 0.01, velocity: [3, 0] }),
  );
  expect(peclet).toBeCloseTo((3 * 0.1) / (2 * 2 * 0.01), 10);
  expect(unresolved).toBe(1);
});

describe('data from a mesh', () => {
  const own = distortedMesh(square(5), 3);
  const ramp = (x, y) => 1 + x + 2 * y;
  const [field] = assembly.dataFields(own, {
    name: 'k',
    location: 'point',
    components: 1,
    values: interpolate(lagrangeSpace(own), ramp),
  });

  test.each([
    ['its own mesh', own],
    ['another', grids.quad(3)],
  ])('are interpolated on %s, with their gradient', (_, mesh) => {
    const space = lagrangeSpace(mesh, { degree: 2 });
    expect(Math.max(...Object.values(errors(space, interpolate(space, ramp), field)))).toBeLessThan(
      1e-12,
    );
  });

  test('must cover the mesh', () => {
    const space = lagrangeSpace(rectangleMesh({ x: [0, 2], cells: 4 }));
    expect(() => assembly.galerkin(space, { source: field })).toThrow(
      /"k" has no value, as its mesh ends, at \(1\./,
    );
  });
});

test.each([
  [{ diffusion: (x) => 0.5 - x }, /diffusion is negative \(.*\) at \(0\.\d+, /],
  [
    {
      diffusion: [
        [1, 2],
        [2, 1],
      ],
    },
    /negative eigenvalue/,
  ],
  [
    {
      diffusion: [
        [1, 0.5],
        [0, 1],
      ],
    },
    /diffusion\[1\]\[0\] makes the diffusion matrix unsymmetric/,
  ],
  [{ source: (x) => Math.sqrt(x - 0.5) }, /source is not a number \(NaN\) at/],
  [{ velocity: [1] }, /list of 2 entries/],
  [{ regions: { in: 'all', source: 1 } }, /regions must be a list/],
  [{ regions: [{ source: 1 }] }, /regions\[0\].in must name a group/],
  [{ boundary: { on: 'left', dirichlet: 0 } }, /boundary must be a list/],
  [{ boundary: [{ on: 'left', robin: { coefficient: 1, value: 0, flux: 1 } }] }, /key "flux"/],
  [{ boundary: [{ on: 'left', where: ofSolution((u) => u), flux: 0 }] }, /cannot depend on u/],
  [{ time: NaN }, /time must be a number/],
  [{ difusion: 1 }, /Did you mean "diffusion"/],
  [{ boundary: [{ on: 'left' }] }, /exactly one of/],
  [{ boundary: [{ on: 'lft', dirichlet: 0 }] }, /Did you mean "left"/],
])('bad input %# names its cause', (equation, message) => {
  expect(() => assembly.galerkin(lagrangeSpace(square(2)), equation)).toThrow(message);
});

test('a reaction and a source need no value on the boundary', () => {
  // u = x: −u″ + u/x + u/x² = 1 + 1/x, with data that are infinite at the left end.
  const { space, system, u } = solveGalerkin(intervalMesh({ cells: 4 }), {
    diffusion: 1,
    reaction: (x) => 1 / x + 1 / x ** 2,
    source: (x) => 1 + 1 / x,
    boundary: [
      { on: 'left', neumann: -1 },
      { on: 'right', dirichlet: 1 },
    ],
  });
  expect(errors(space, u, (x) => x).maxNodal).toBeLessThan(1e-12);
  expect(boundaryFluxes(system, u).fluxes.right).toBeCloseTo(-1, 10);
  expect(impliedBounds(system.model)[0]).toBe(-Infinity);
});

test('on parallelograms, the strong operator follows the cell and the diffusion', () => {
  // Shearing makes the second derivatives of bilinear functions count, and grading makes them differ.
  const grid = rectangleMesh({ cells: 2, shape: 'quad' });
  const coordinates = grid.coordinates.map((value, k, all) =>
    k % 2 ? value : value ** 2 + all[k + 1],
  );
  const space = lagrangeSpace({ ...grid, coordinates });
  // This is (x − y)y, so Δu = −2 and ∇u = (y, x − 2y).
  const iterate = interpolate(space, (x, y) => (x - y) * y);
  for (const [diffusion, expected] of [
    [3, () => 6],
    [(x) => 3 + x, (x, y) => 2 * (3 + x) - y],
  ]) {
    assembly.forEachCell(bindEquation(space, { diffusion }), { iterate }, (cell) => {
      const operator = new assembly.StrongOperator(cell);
      return () => {
        cell.mapPoints();
        cell.evaluate();
        operator.prepare();
        const { count, x, y } = cell.points;
        for (let q = 0; q < count; q++)
          expect(operator.residualAt(q)).toBeCloseTo(expected(x[q], y[q]), 8);
      };
    });
  }
});
