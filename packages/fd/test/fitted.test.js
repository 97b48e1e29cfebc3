import { boundaryFluxes, galerkin, ofSolution } from '@fem/assembly';
import { intervalMesh, rectangleMesh } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { interpolate, lagrangeSpace } from '@fem/spaces';
import { artificialDiffusion, bubble, petrovGalerkin, supg } from '@fem/stabilize';
import { fittedOrder, maxDifference, renumberedMesh, seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { exponentialFitting, ilinAllenSouthwell, localGreen, upwind } from '../src/index.js';

const using = (method, options) => (space, equation) => method(space, equation, options);
const fivePoints = using(exponentialFitting, { points: 5 });
const even = (cells) => lagrangeSpace(intervalMesh({ cells }));
const ZERO_ENDS = [{ on: 'all', dirichlet: 0 }];

/** Random cells, with the vertices and the two ends of each cell in random order. */
function uneven(cells, seed) {
  const random = seededRandom(seed);
  const x = Array.from(
    { length: cells + 1 },
    (_, k) => (k + (k % cells ? 0.8 * random() - 0.4 : 0)) / cells,
  );
  const mesh = renumberedMesh(intervalMesh({ x }), seed);
  for (let cell = 1; cell < cells - 1; cell++)
    if (random() < 0.5) mesh.cellVertices.subarray(2 * cell, 2 * cell + 2).reverse();
  return lagrangeSpace(mesh);
}

function nodalError(method, space, equation, exact) {
  const { u } = solveSystem(
    method(space, { boundary: [{ on: 'all', dirichlet: exact }], ...equation }),
  );
  return maxDifference(u, interpolate(space, exact));
}

/** (e^(rx) − 1)/(e^r − 1), without overflow. */
const layer = (r, x) => (Math.exp(r * (x - 1)) * Math.expm1(-r * x)) / Math.expm1(-r);

/** The solution of −εu″ + bu′ = 1 with zero ends, for b = ±1. */
const constantSolution = (eps, b) => (x) =>
  b > 0 ? x - layer(1 / eps, x) : 1 - x - layer(1 / eps, 1 - x);

const EXACT = {
  ilinAllenSouthwell,
  localGreen,
  'exponentialFitting, 3 points': exponentialFitting,
  'exponentialFitting, 5 points': fivePoints,
  artificialDiffusion,
  petrovGalerkin,
  'bubble, residual-free': using(bubble, { shape: 'residual-free' }),
};
const PECLETS = [1e-3, 0.009, 0.011, 0.3, 1, 5, 19, 21, 400, 1e4, 1e8, 1e12];

describe.each(Object.entries(EXACT))('%s', (name, method) => {
  test('is nodally exact for constant data, up to Pe = 1e12 and in both directions', () => {
    for (const pe of PECLETS) {
      for (const b of [1, -1]) {
        const eps = 0.05 / pe;
        const equation = { diffusion: eps, velocity: [b], source: 1 };
        const error = nodalError(method, even(10), equation, constantSolution(eps, b));
        expect(error, `Pe = ${pe}, b = ${b}`).toBeLessThan(1e-13);
      }
    }
  });

  test.each([0, 1e-300, -1e-14, 1e-9])('is exact for pure diffusion at b = %s', (b) => {
    const equation = { diffusion: 1, velocity: [b], source: 2 };
    expect(nodalError(method, even(10), equation, (x) => x * (1 - x))).toBeLessThan(
      1e-14 + Math.abs(b),
    );
  });

  test('needs no diffusion', () => {
    const equation = { velocity: [-2], source: 2, boundary: [{ on: 'right', dirichlet: 0 }] };
    if (method === artificialDiffusion) equation.boundary.push({ on: 'left', dirichlet: 1 });
    expect(nodalError(method, even(10), equation, (x) => 1 - x)).toBeLessThan(1e-14);
  });
});

test.each(
  Object.entries(EXACT).filter(
    ([, method]) => method !== fivePoints && method !== artificialDiffusion,
  ),
)(
  '%s stays exact on an uneven mesh and with a Robin condition, and so do its fluxes',
  (_, method) => {
    const eps = 0.03;
    const exact = constantSolution(eps, 1);
    const leaving = 1 / -Math.expm1(-1 / eps) - eps;
    const boundary = [
      { on: 'left', dirichlet: 0 },
      { on: 'right', robin: { coefficient: 2, value: -leaving / 2 } },
    ];
    const space = uneven(9, 1);
    const system = method(space, { diffusion: eps, velocity: [1], source: 1, boundary });
    const { u } = solveSystem(system);
    expect(maxDifference(u, interpolate(space, exact))).toBeLessThan(1e-13);
    expect(boundaryFluxes(system, u).fluxes.left).toBeCloseTo(1 - leaving, 12);
  },
);

test.each([
  ['galerkin', galerkin, () => 0],
  ['upwind', upwind, () => 1],
  ['artificialDiffusion, upwind', using(artificialDiffusion, { amount: 'upwind' }), () => 1],
  ['artificialDiffusion, a number', using(artificialDiffusion, { amount: 0.02 }), () => 0.4],
  ['petrovGalerkin, upwind', using(petrovGalerkin, { sigma: 'upwind' }), () => 1],
  ['petrovGalerkin, a number', using(petrovGalerkin, { sigma: 0.7 }), () => 0.7],
  ['bubble, quadratic', bubble, (pe) => pe / 3],
])('%s solves the recurrence of its σ', (_, method, sigmaOf) => {
  for (const pe of [0.5, 5, 1e3]) {
    const sigma = sigmaOf(pe);
    const r = (1 + sigma * pe + pe) / (1 + sigma * pe - pe);
    const equation = { diffusion: 0.05 / pe, velocity: [1], source: 1, boundary: ZERO_ENDS };
    const discrete = (x) => x - (r ** Math.round(10 * x) - 1) / (r ** 10 - 1);
    expect(nodalError(method, even(10), equation, discrete)).toBeLessThan(1e-10);
  }
});

test.each([
  ['upwind', upwind, (eps, h) => [2 * eps + h, Math.log1p(h / eps)]],
  ['ilinAllenSouthwell', ilinAllenSouthwell, (eps, h) => [h / Math.tanh(h / (2 * eps)), h / eps]],
])('%s has the known discrete solution for a linear source', (_, method, constantsOf) => {
  for (const eps of [0.1, 1e-6]) {
    const [c, logR] = constantsOf(eps, 1 / 20);
    const discrete = (x) => x * x + c * x - (1 + c) * layer(20 * logR, x);
    const equation = { diffusion: eps, velocity: [1], source: (x) => 2 * x };
    expect(nodalError(method, even(20), equation, discrete)).toBeLessThan(1e-13);
  }
});

test('the residual-free bubble is SUPG', () => {
  const equation = {
    diffusion: 0.01,
    velocity: [(x) => 2 - x],
    source: (x) => x,
    boundary: ZERO_ENDS,
  };
  const [a, b] = [EXACT['bubble, residual-free'], supg].map(
    (method) => solveSystem(method(even(8), equation)).u,
  );
  expect(maxDifference(a, b)).toBeLessThan(1e-14);
});

describe('five points', () => {
  test.each([1e-3, 0.2, 1, 8])('are exact for x², e^(bx/ε) and x e^(bx/ε) at Pe = %s', (pe) => {
    for (const b of [3, -3]) {
      const [h, eps] = [0.125, (3 * 0.125) / (2 * pe)];
      const { matrix } = fivePoints(even(8), { diffusion: eps, velocity: [b] });
      const applied = (f) => {
        let [sum, size] = [0, 0];
        for (let k = matrix.rowStart[4]; k < matrix.rowStart[5]; k++) {
          const term = (matrix.values[k] / h) * f((matrix.columns[k] - 4) * h);
          [sum, size] = [sum + term, size + Math.abs(term)];
        }
        return { sum, size };
      };
      const growth = (x) => Math.exp((b * x) / eps);
      for (const [f, wanted] of [
        [(x) => x * x, -2 * eps],
        [growth, 0],
        [(x) => x * growth(x), -b],
      ]) {
        const { sum, size } = applied(f);
        expect(Math.abs(sum - wanted)).toBeLessThan(1e-8 * size);
      }
    }
  });

  test.each([
    [1e-9, 2],
    [10, 4],
  ])('have, for ε = %s on a periodic mesh, the order %i', (eps, order) => {
    const k = 2 * Math.PI;
    const exact = (x) => Math.sin(k * x);
    const source = (x) => (eps * k * k + 1) * exact(x) - k * Math.cos(k * x);
    const errors = [32, 64].map((cells) => {
      const space = lagrangeSpace(intervalMesh({ cells }), { periodic: [['left', 'right']] });
      return nodalError(
        fivePoints,
        space,
        { diffusion: eps, velocity: [-1], reaction: 1, source, boundary: [] },
        exact,
      );
    });
    expect(fittedOrder([2, 1], errors)).toBeCloseTo(order, 1);
  });
});

describe('localGreen is nodally exact', () => {
  test.each([1, 1e-2, 1e-5, 1e-12])('for varying data on uneven meshes, ε = %s', (eps) => {
    for (const sense of [1, -1]) {
      // The diffusion is ε(1 + x), and the layer solves the equation without a source.
      const b = (x) => sense * (1 + x) * (2 + Math.cos(3 * x));
      const end = sense > 0 ? 1 : 0;
      const phase = (x) => sense * (2 * x + Math.sin(3 * x) / 3);
      const exact = (x) => Math.sin(9 * x) + Math.exp((phase(x) - phase(end)) / eps);
      const source = (x) =>
        eps * (81 * (1 + x) * Math.sin(9 * x) - 9 * Math.cos(9 * x)) +
        9 * b(x) * Math.cos(9 * x) -
        sense *
          (2 + Math.cos(3 * x) - 3 * (1 + x) * Math.sin(3 * x)) *
          Math.exp((phase(x) - phase(end)) / eps);
      const equation = { diffusion: (x) => eps * (1 + x), velocity: [b], source };
      expect(nodalError(localGreen, uneven(5, 2), equation, exact)).toBeLessThan(1e-10);
    }
  });

  test('for a source that jumps inside a cell', () => {
    const equation = { diffusion: 1e-9, velocity: [1], source: (x) => +(x > 0.301) };
    const exact = (x) => (x > 0.301 ? x - 0.301 + 1e-9 : 0);
    expect(nodalError(localGreen, even(4), equation, exact)).toBeLessThan(1e-11);
  });

  test.each([1e-2, 1e-10])('where the flow converges, at a node or between two, ε = %s', (eps) => {
    for (const centre of [0.5, 0.43]) {
      const source = (x) => (centre - x) * Math.cos(x) + eps * Math.sin(x);
      const equation = { diffusion: eps, velocity: [(x) => centre - x], source };
      expect(nodalError(localGreen, even(4), equation, Math.sin)).toBeLessThan(1e-9);
    }
  });
});

test('the fitted scheme converges uniformly in ε, and upwind does not', () => {
  const worst = (method, cells) => {
    const errors = Array.from({ length: 12 }, (_, k) => {
      const equation = {
        diffusion: 2 ** -k,
        velocity: [(x) => 2 - x],
        source: 1,
        boundary: ZERO_ENDS,
      };
      const [u, exact] = [method, localGreen].map(
        (one) => solveSystem(one(even(cells), equation)).u,
      );
      return maxDifference(u, exact);
    });
    return Math.max(...errors);
  };
  const sizes = [16, 64].map((cells) => 1 / cells);
  const orderOf = (method) => fittedOrder(sizes, [worst(method, 16), worst(method, 64)]);
  expect(orderOf(ilinAllenSouthwell)).toBeCloseTo(1, 1);
  expect(orderOf(upwind)).toBeLessThan(0.1);
});

describe.each(Object.entries({ upwind, ilinAllenSouthwell, localGreen }))('%s', (_, method) => {
  test('keeps the bounds for random data', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = seededRandom(seed);
      const [eps, shift, rate] = [10 ** (-10 * random()), 3 * random() - 1, 50 * random()];
      const { u } = solveSystem(
        method(uneven(12, seed), {
          diffusion: eps,
          velocity: [(x) => shift - x],
          reaction: (x) => rate * x,
          source: (x) => rate * x * Math.sin(20 * x) ** 2,
          boundary: [{ on: 'all', dirichlet: (x) => x }],
        }),
      );
      expect(Math.min(...u)).toBeGreaterThanOrEqual(-1e-13);
      expect(Math.max(...u)).toBeLessThanOrEqual(1 + 1e-13);
    }
  });

  test('converges with data in u', () => {
    const equation = {
      diffusion: ofSolution((u) => 0.01 * (1 + u)),
      velocity: [1],
      reaction: ofSolution((u) => u),
      source: (x) => 0.99 + x * x,
    };
    const errors = [20, 40].map((cells) =>
      nodalError(method, uneven(cells, 3), equation, (x) => x),
    );
    expect(errors[1]).toBeLessThan(Math.min(0.01, 0.7 * errors[0]));
  });
});

test.each([
  [upwind, lagrangeSpace(rectangleMesh({ cells: 2 })), {}, /upwind needs a 1D mesh/],
  [localGreen, lagrangeSpace(intervalMesh({}), { degree: 2 }), {}, /needs degree 1/],
  [
    upwind,
    even(4),
    { form: 'conservative', velocity: [(x) => x] },
    /only with a constant velocity/,
  ],
  [fivePoints, uneven(8, 1), { diffusion: 1 }, /needs equal cells/],
  [fivePoints, even(8), { diffusion: (x) => x }, /needs a constant diffusion/],
  [using(exponentialFitting, { points: 4 }), even(8), {}, /3 or 5/],
  [
    localGreen,
    even(4),
    { diffusion: 1e-9, velocity: [(x) => x - 0.4], source: 1 },
    /x = 0.375.*overflows/,
  ],
  [using(petrovGalerkin, { sigma: 'optimum' }), even(4), {}, /Did you mean "optimal"/],
  [using(artificialDiffusion, { amount: -1 }), even(4), {}, /at least 0/],
])('what cannot be done is refused (%#)', (method, space, equation, message) => {
  expect(() => method(space, equation)).toThrow(message);
});
