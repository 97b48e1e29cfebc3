import { afc, edgeDiffusion } from '@fem/afc';
import { bindEquation, errors, galerkin, galerkinTerm, ofSolution } from '@fem/assembly';
import { polygonMesh } from '@fem/mesh';
import { effectivities } from '@fem/published/allendes-barrenechea-rankin-computable-estimator';
import { solveSystem } from '@fem/solvers';
import { interpolate, lagrangeSpace } from '@fem/spaces';
import { supg, supgTerm } from '@fem/stabilize';
import { distortedMesh, lastDigitsOff, renumberedMesh, seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { energyErrors, estimateError, ESTIMATORS } from '../src/index.js';
import { grid, parabola, productProblem, randomProblem, wave, ZERO_ALL_ROUND } from './problems.js';

const BOUND = 'equilibrated-flux';
const bjk = (space, equation) => afc(space, equation, { limiter: 'bjk', gamma: 'patch' });

function judged(method, space, { equation, exact }, estimator = BOUND) {
  const system = method(space, equation);
  const { u } = solveSystem(system, { linear: { threads: 1 } });
  const estimate = estimateError(system, u, estimator);
  const error = exact && { ...errors(space, u, exact), ...energyErrors(system.model, u, exact, 9) };
  return { system, u, estimate, error, effectivity: estimate.value / error?.energy };
}

describe(BOUND, () => {
  test.each(effectivities)('has the known effectivities at ε = %d', (diffusion, published) => {
    const problem = productProblem([parabola, parabola], {
      diffusion,
      velocity: [2, 1],
      reaction: 1,
    });
    const found = [bjk, edgeDiffusion].flatMap((method) =>
      [8, 32].map((cells) => judged(method, lagrangeSpace(grid(2, cells)), problem).effectivity),
    );
    expect(found.map((value, k) => lastDigitsOff(value, published[k]))).toEqual([0, 0, 0, 0]);
  });

  const lumped = (space, equation) => afc(space, equation, { limiter: 'none', lumpReaction: true });
  const methods = [
    [galerkin],
    [afc],
    [edgeDiffusion],
    [lumped, [galerkinTerm({ lumpReaction: true })]],
    [supg, [galerkinTerm(), supgTerm()]],
  ];
  test.each(Array.from({ length: 30 }, (_, seed) => seed))(
    'bounds the error of random problem %i, even of a wrong solution',
    (seed) => {
      const problem = randomProblem(seed);
      const [method, terms] = methods[seed % methods.length];
      const space = lagrangeSpace(problem.mesh);
      const { system, u, estimate, effectivity } = judged(method, space, problem, {
        name: BOUND,
        terms,
      });
      expect(estimate.caveats()).toEqual([]);
      expect(effectivity).toBeGreaterThanOrEqual(1 - 1e-6);

      const random = seededRandom(seed);
      const wrong = u.map((value, i) =>
        system.constraints.fixed[i] ? value : 0.3 * value + 0.01 * random(),
      );
      const { energy } = energyErrors(system.model, wrong, problem.exact, 9);
      expect(estimateError(system, wrong, BOUND).value / energy).toBeGreaterThanOrEqual(1 - 1e-6);
    },
  );

  test('is the error itself for −u″ = 2', () => {
    const problem = productProblem([parabola], { diffusion: 1, velocity: [0] });
    const space = lagrangeSpace(distortedMesh(grid(1, 7), 1));
    expect(judged(galerkin, space, problem).effectivity).toBeCloseTo(1, 8);
  });

  test('sees a source that the solver’s rule misses', () => {
    const bump = (x) => {
      const [s, value] = [(x - 0.4) / 0.02, Math.exp(-(((x - 0.4) / 0.02) ** 2))];
      return [value, (-2 * s * value) / 0.02, ((4 * s * s - 2) * value) / 0.02 ** 2];
    };
    const problem = productProblem([bump, parabola], { diffusion: 1, velocity: [0, 0] });
    const { system, u, estimate } = judged(galerkin, lagrangeSpace(grid(2, 2)), problem);
    expect(estimate.value).toBeGreaterThan(
      energyErrors(system.model, u, problem.exact, 100).energy,
    );
  });

  const plain = {
    diffusion: 1,
    velocity: [(x, y) => Math.sin(y), (x) => x],
    source: 1,
    boundary: ZERO_ALL_ROUND,
  };
  const circle = { center: [0.5, 0.5], radius: 0.2 };
  const outline = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  test.each([
    [undefined, {}],
    [
      undefined,
      { form: 'conservative', boundary: [{ on: 'all', dirichlet: (x) => Math.abs(x - 0.5) }] },
    ],
    [/diffusion/, { diffusion: (x) => 1 + x }],
    [
      /diffusion/,
      {
        diffusion: [
          [2, 1],
          [1, 2],
        ],
      },
    ],
    [/reaction/, { reaction: -1 }],
    [/reaction/, { reaction: (x) => x }],
    [/divergence/, { velocity: [(x) => 1 + 1e-4 * x, 0] }],
    [/divergence/, { velocity: [(x) => (x < 0.5 ? 1 : 2), 0] }],
    [/no Dirichlet/, { boundary: [{ on: 'left', dirichlet: 0 }] }],
    [/not linear/, { boundary: [{ on: 'all', dirichlet: (x) => x * x }] }],
    [/too small/, { source: (x, y) => 1e4 * (Math.hypot(x - 0.4, y - 0.57) < 0.005) }],
    [undefined, { source: (x, y) => 1e4 * (Math.hypot(x - 0.4, y - 0.57) < 0.2) }],
    [/depend on u/, { source: ofSolution((u) => 1 - u * u) }],
    [/curved/, {}, polygonMesh({ outline, holes: [{ name: 'hole', circle }], size: 0.2 })],
  ])('names the assumption that fails: %s', (fault, change, mesh = grid(2, 4)) => {
    const { estimate } = judged(galerkin, lagrangeSpace(mesh), {
      equation: { ...plain, ...change },
    });
    expect(estimate.caveats()).toEqual(fault ? [expect.stringMatching(fault)] : []);
  });

  test('refuses what it cannot judge', () => {
    const attempt = (space, equation) => () =>
      estimateError(
        { model: bindEquation(space, equation) },
        new Float64Array(space.dofCount),
        BOUND,
      );
    expect(attempt(lagrangeSpace(grid(2, 2), { degree: 2 }), plain)).toThrow(/degree 1/);
    expect(attempt(lagrangeSpace(grid(2, 2, { shape: 'quad' })), plain)).toThrow(/triangles/);
    expect(attempt(lagrangeSpace(grid(2, 2)), { diffusion: (x) => +(x > 0.5) })).toThrow(
      /positive/,
    );
  });
});

describe.each(ESTIMATORS)('%s', (name) => {
  const kinked = (x) => (x < 0.5 ? 4 * x : 1.5 + x);
  const isLeft = (mesh, cell) =>
    mesh.cellVertices.subarray(3 * cell, 3 * cell + 3).every((v) => mesh.coordinates[2 * v] <= 0.5);
  const square = grid(2, 4);
  const left = Int32Array.from(square.cellShapes.keys()).filter((cell) => isLeft(square, cell));
  const onKink = (cell, i) =>
    square.coordinates[2 * square.cellVertices[3 * cell + (i % 3)]] === 0.5;
  const seamSide = (cell) =>
    [0, 1, 2].findIndex((side) => onKink(cell, side + 1) && onKink(cell, side + 2));
  const cells = left.filter((cell) => seamSide(cell) >= 0);
  const mesh = {
    ...square,
    regions: [{ name: 'left', cells: left }],
    boundaries: [...square.boundaries, { name: 'seam', cells, sides: cells.map(seamSide) }],
  };
  const ends = { on: ['left', 'right'], dirichlet: kinked };
  test.each([
    [
      'regions',
      kinked,
      { diffusion: 4, regions: [{ in: 'left', diffusion: 1 }], boundary: [ends] },
    ],
    ['a formula that jumps', kinked, { diffusion: (x) => (x < 0.5 ? 1 : 4), boundary: [ends] }],
    ['a source on facets', kinked, { diffusion: 1, boundary: [ends, { on: 'seam', neumann: 3 }] }],
    ['values on facets', kinked, { diffusion: 1, boundary: [ends, { on: 'seam', dirichlet: 2 }] }],
    [
      'each natural condition, a matrix and the conservative form',
      (x, y) => x + 2 * y,
      {
        diffusion: [
          [2, 1],
          [1, 3],
        ],
        velocity: [(x) => x, 1],
        source: (x, y) => 2 * x + 2 * y + 2,
        form: 'conservative',
        boundary: [
          { on: 'left', neumann: -4 },
          { on: 'right', robin: { coefficient: 2, value: (x, y) => 3 + 2 * y } },
          { on: 'bottom', flux: (x) => x - 7 },
          { on: 'top', dirichlet: (x) => x + 2 },
        ],
      },
    ],
  ])('vanishes for an exact solution with %s, and for no other', (_, exact, equation) => {
    const space = lagrangeSpace(mesh);
    const { system, u, estimate, error } = judged(galerkin, space, { equation, exact }, name);
    expect(error.maxNodal).toBeLessThan(1e-12);
    expect(estimate.value).toBeLessThan(1e-9);
    const scaled = u.map((value, i) => (system.constraints.fixed[i] ? value : 1.1 * value));
    expect(estimateError(system, scaled, name).value).toBeGreaterThan(1e-3);
  });

  test('cannot tell periodic sides from the inside', () => {
    const space = lagrangeSpace(grid(2, 4), { periodic: [['left', 'right']] });
    const boundary = [{ on: ['top', 'bottom'], dirichlet: 0 }];
    const [first, shifted] = [0, 0.25].map((shift) => {
      const source = (x) => Math.sin(2 * Math.PI * (x + shift));
      const equation = { diffusion: 0.1, velocity: [1, 0], source, boundary };
      return judged(galerkin, space, { equation }, name).estimate.value;
    });
    expect(shifted / first).toBeCloseTo(1, 4);
  });
});

describe('the residual estimators', () => {
  test.each([
    // u = x on two triangles, with R = f − b·∇u − cu = 2 − x, ‖R‖² = 7/3, h = √2 and length 1 along b.
    ['residual-h1', 2],
    ['residual-l2', 4],
    ['multiscale-l2', 2 * (1 / (2 * Math.SQRT2)) ** 2],
    ['supg-norm', 1 + 24 / 4],
    [{ name: 'supg-norm', mu0: 0 }, 48 / 4],
  ])('%j has the weight of its formula', (estimator, weight) => {
    const space = lagrangeSpace(grid(2, 1));
    const model = bindEquation(space, { velocity: [2, 0], reaction: 1, source: 4 });
    const { value } = estimateError(
      { model },
      interpolate(space, (x) => x),
      estimator,
    );
    expect(value ** 2).toBeCloseTo((weight * 7) / 3, 12);
  });

  test.each([
    // u = xy at the corners, with ε = 1: the flux jumps by √2 on the diagonal, of length √2.
    ['residual-h1', Math.SQRT2],
    ['residual-l2', Math.SQRT2 ** 3],
    ['supg-norm', 2 * Math.SQRT2],
    ['multiscale-l2', 2 * 2 * (4 / 90) * (Math.SQRT2 / 0.5 / 4)],
  ])('%s weighs a jump as its formula says', (name, weight) => {
    const space = lagrangeSpace(grid(2, 1));
    const model = bindEquation(space, { diffusion: 1, boundary: ZERO_ALL_ROUND });
    const { value } = estimateError(
      { model },
      interpolate(space, (x, y) => x * y),
      name,
    );
    expect(value ** 2).toBeCloseTo(weight * 2 * Math.SQRT2, 12);
  });

  const cases = ['triangle', 'quad'].flatMap((shape) => [1, 2, 3].map((degree) => [shape, degree]));
  test.each(cases)('follow their errors on %s cells of degree %i', (shape, degree) => {
    const ratio = (name, norm, diffusion, cells) => {
      const problem = productProblem([wave(1), wave(2)], {
        diffusion,
        velocity: [2, 1],
        reaction: 0,
      });
      const space = lagrangeSpace(renumberedMesh(grid(2, cells, { shape }), 1), { degree });
      const { estimate, error } = judged(supg, space, problem, name);
      return estimate.value / error[norm];
    };
    expect(ratio('supg-norm', 'supg', 1e-8, 6)).toBeCloseTo(Math.sqrt(48), 2);
    for (const [name, norm, diffusion] of [
      ['residual-h1', 'h1Semi', 1],
      ['residual-l2', 'l2', 1],
      ['multiscale-l2', 'l2', 1],
    ]) {
      const change = ratio(name, norm, diffusion, 12) / ratio(name, norm, diffusion, 6);
      expect(Math.abs(Math.log2(change))).toBeLessThan(0.2);
    }
  });

  test.each(['tetrahedron', 'hexahedron'])(
    'match the points of both sides of a facet between %s cells',
    (shape) => {
      const space = lagrangeSpace(renumberedMesh(grid(3, 2, { shape }), 1), { degree: 2 });
      const exact = (x, y, z) => x * y + 2 * y * z - x * z;
      const model = bindEquation(space, {
        diffusion: 1,
        boundary: [{ on: 'all', dirichlet: exact }],
      });
      expect(estimateError({ model }, interpolate(space, exact), 'residual-h1').value).toBeLessThan(
        1e-12,
      );
    },
  );
});
