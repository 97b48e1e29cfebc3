import { assemble, bindEquation, errors, norms, ofSolution } from '@fem/assembly';
import { ALONE, multiply } from '@fem/core';
import { boxMesh, intervalMesh, rectangleMesh, referenceCells } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { evaluateAt, interpolate, lagrangeSpace, nodeMesh, nodeValues } from '@fem/spaces';
import {
  distortedMesh,
  fittedOrder,
  maxDifference,
  renumberedMesh,
  seededRandom,
} from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { cip, cipTerm, lps, lpsSpace, lpsTerms } from '../src/index.js';
import { smoothPolynomial } from '@fem/published/barrenechea-john-knobloch-lps-crosswind';

const PATCHES = ['overlapping', 'two-level', 'one-level'];
const shuffled = (mesh) => renumberedMesh(distortedMesh(mesh, 1), 2);
const MESHES = {
  intervals: [shuffled(intervalMesh({ cells: 4 })), [1, 2, 4]],
  triangles: [shuffled(rectangleMesh({ cells: 3 })), [1, 2, 3]],
  quads: [shuffled(rectangleMesh({ cells: 3, shape: 'quad' })), [1, 2, 3]],
  tetrahedra: [shuffled(boxMesh({ cells: 2 })), [1, 2]],
  hexahedra: [shuffled(boxMesh({ cells: 2, shape: 'hexahedron' })), [1, 2]],
};

function solve(system) {
  const { u, converged } = solveSystem(system, { nonlinear: { tolerance: 1e-12 } });
  expect(converged).toBe(true);
  return { space: system.model.space, u };
}

/** A problem whose solution is (1 + a·x)^k. */
function powerProblem(dimension, k) {
  const a = [0.5, -0.3, 0.2].map((value, m) => (m < dimension ? value : 0));
  const velocity = [1, 0.4, -0.7].slice(0, dimension);
  const base = (x, y, z) => 1 + a[0] * x + a[1] * y + a[2] * z;
  const along = velocity.reduce((sum, b, m) => sum + b * a[m], 0);
  const exact = (...point) => base(...point) ** k;
  const source = (...point) =>
    -0.01 * k * (k - 1) * Math.hypot(...a) ** 2 * base(...point) ** (k - 2) +
    k * along * base(...point) ** (k - 1) +
    exact(...point);
  const boundary = [{ on: 'all', dirichlet: exact }];
  return { exact, equation: { diffusion: 0.01, velocity, reaction: 1, source, boundary } };
}

/** vᵀ S v for the matrix of some terms. */
function energy(model, terms, v) {
  return multiply(assemble(model, terms, v).matrix, v).reduce(
    (sum, value, i) => sum + value * v[i],
    0,
  );
}

describe.each(Object.entries(MESHES))('on %s', (_, [mesh, degrees]) => {
  const methods = [
    ...PATCHES.map((patches) => [lps, { patches, tau0: 0.5, crosswind: 'linear' }]),
    [lps, { patches: 'one-level', fluctuation: 'gradient' }],
    [cip, { jump: 'streamline', gamma0: 0.5 }],
    [cip, { jump: 'gradient', gamma0: 0.5 }],
  ];
  test.each(degrees)('polynomials of degree %i are exact', (degree) => {
    const { exact, equation } = powerProblem(mesh.dimension, degree);
    for (const [method, options] of methods) {
      const { space, u } = solve(method(lagrangeSpace(mesh, { degree }), equation, options));
      expect(maxDifference(u, interpolate(space, exact)), JSON.stringify(options)).toBeLessThan(
        1e-9,
      );
    }
  });
});

test.each([
  ...PATCHES.flatMap((patches) => [
    [lps, 'triangle', 1, { patches }],
    [lps, 'quad', 2, { patches }],
  ]),
  [lps, 'triangle', 2, { patches: 'one-level' }],
  [lps, 'quad', 2, { patches: 'two-level', projection: 'mapped-p' }],
  [lps, 'quad', 2, { patches: 'two-level', projection: 'mapped-q' }],
  [cip, 'triangle', 1, {}],
  [cip, 'quad', 2, { jump: 'gradient' }],
])(
  '%o on %s cells of degree %i with %j has the order degree + 1/2',
  (method, shape, degree, options) => {
    const sizes = degree === 1 ? [12, 24] : [6, 12];
    const l2 = sizes.map((cells) => {
      const given = lagrangeSpace(rectangleMesh({ cells, shape }), { degree });
      const { space, u } = solve(method(given, smoothPolynomial.equation, options));
      return errors(space, u, smoothPolynomial.exact).l2;
    });
    expect(-fittedOrder(sizes, l2)).toBeGreaterThan(degree + 0.5);
    expect(l2[1]).toBeLessThan(degree === 1 ? 1e-2 : 2e-3);
  },
);

test('the projections differ by what they hold of a mixed derivative', () => {
  // ∂u/∂x = 2xy, and what P1 misses of it on the unit square has the squared norm 4/144.
  const given = lagrangeSpace(rectangleMesh({ cells: 1, shape: 'quad' }), { degree: 2 });
  const [p, mappedP, mappedQ] = ['p', 'mapped-p', 'mapped-q'].map((projection) => {
    const options = { patches: 'two-level', tau0: 1, projection };
    const model = bindEquation(lpsSpace(given, options), { velocity: [1, 0] });
    const v = interpolate(model.space, (x, y) => x * x * y);
    return energy(model, lpsTerms(model, options), v);
  });
  expect(maxDifference([p, mappedP, mappedQ], [Math.SQRT2 / 36, Math.SQRT2 / 36, 0])).toBeLessThan(
    1e-13,
  );
});

test('the gradient form weighs a bubble by the diameter of its cell', () => {
  const options = { patches: 'one-level', fluctuation: 'gradient', tau0: 0.1 };
  const space = lpsSpace(lagrangeSpace(rectangleMesh({ cells: 1, shape: 'quad' })), options);
  const model = bindEquation(space, {});
  const bubble = interpolate(space, (x, y) => 16 * x * (1 - x) * y * (1 - y));
  expect(energy(model, lpsTerms(model, options), bubble)).toBeCloseTo(
    (0.1 * Math.SQRT2 * 256) / 45,
    12,
  );
  expect(norms(space, bubble).l2).toBeCloseTo(8 / 15, 12);
  expect(evaluateAt(space, bubble, [[0.25, 0.5]])[0]).toBeCloseTo(0.75, 12);
});

test.each([1, 2, 3])(
  'a function with bubbles has its values on the node mesh, at degree %i',
  (degree) => {
    const plain = lagrangeSpace(MESHES.triangles[0], { degree });
    const space = lpsSpace(plain, { patches: 'one-level' });
    const u = Float64Array.from({ length: space.dofCount }, seededRandom(3));
    const { vertexCount, coordinates } = nodeMesh(space);
    const points = Array.from({ length: vertexCount }, (_, v) =>
      coordinates.slice(2 * v, 2 * v + 2),
    );
    expect(maxDifference(nodeValues(space, u), evaluateAt(space, u, points))).toBeLessThan(1e-9);
  },
);

test('two-level patches keep regions and curved sides', () => {
  const square = rectangleMesh({ cells: 1 });
  const { secondOrderNodes } = referenceCells[square.cellShapes[0]];
  const points = [0, 1].flatMap((cell) =>
    secondOrderNodes.flatMap((node) => {
      const mean = (m) =>
        node.reduce(
          (sum, v) => sum + square.coordinates[2 * square.cellVertices[3 * cell + v] + m],
          0,
        ) / node.length;
      return [mean(0), mean(0) === 0.5 && mean(1) === 0 ? -0.15 : mean(1)];
    }),
  );
  const curved = { start: Int32Array.of(0, 6, 12), points: Float64Array.from(points) };
  const mesh = { ...square, curved, regions: [{ name: 'upper', cells: Int32Array.of(1) }] };
  const space = lpsSpace(lagrangeSpace(mesh, { degree: 2 }), { patches: 'two-level' });
  expect(
    norms(
      space,
      interpolate(space, () => 1),
    ).integral,
  ).toBeCloseTo(1.1, 12);
  expect([...space.mesh.regions[0].cells]).toEqual([3, 4, 5]);
});

test.each(['streamline', 'gradient'])(
  'cip with the jump %s weighs a kink as its formula says',
  (jump) => {
    const space = lagrangeSpace(rectangleMesh({ cells: 4 }), { degree: 2 });
    const model = bindEquation(space, { velocity: [3, 4] });
    // The gradient jumps by (y, 0) on x = 1/2, and ∫ y² = 1/3.
    const v = interpolate(space, (x, y) => Math.max(x - 0.5, 0) * y);
    const expected = ((0.01 * 5) / 16 / 3) * (jump === 'streamline' ? 9 / 25 : 1);
    expect(energy(model, [cipTerm(space, { jump })], v)).toBeCloseTo(expected, 13);
  },
);

test.each([
  [lps, {}],
  [lps, { crosswind: 'local' }],
  [lps, { patches: 'one-level' }],
  [lps, { patches: 'two-level' }],
  [cip, {}],
])('%o with %j does not see the seam of periodic sides', (method, options) => {
  const [near, far] = [0, 0.5].map((shift) => {
    const given = lagrangeSpace(rectangleMesh({ cells: 4 }), {
      degree: 2,
      periodic: [['left', 'right']],
    });
    const boundary = [{ on: 'bottom', dirichlet: (x) => Math.sin(2 * Math.PI * (x - shift) + 1) }];
    const { space, u } = solve(
      method(given, { diffusion: 1e-3, velocity: [1, 0.6], boundary }, options),
    );
    return evaluateAt(
      space,
      u,
      [0.05, 0.3].map((x) => [x + shift, 0.6]),
    );
  });
  expect(maxDifference(near, far)).toBeLessThan(1e-8);
});

test.each([{ crosswind: 'local' }, { crosswind: 'global', gamma0: 0.3 }])(
  '%j has no scale of its own',
  (options) => {
    const [unit, scaled] = [
      [1, 1],
      [1e-12, 1e12],
    ].map(([length, height]) => {
      const space = lagrangeSpace(rectangleMesh({ cells: 6, x: [0, length], y: [0, length] }));
      const boundary = [{ on: 'all', dirichlet: (x) => (x === 0 ? height : 0) }];
      const equation = {
        diffusion: 1e-2 * length,
        velocity: [1, 0.5],
        source: height / length,
        boundary,
      };
      return solve(lps(space, equation, options)).u.map((value) => value / height);
    });
    expect(maxDifference(unit, scaled)).toBeLessThan(1e-9);
  },
);

test('gamma0 gives the beta of equation 21', () => {
  const space = lagrangeSpace(rectangleMesh({ cells: 4 }));
  const equation = {
    diffusion: 0.01,
    velocity: [3, 4],
    reaction: 2,
    source: 7,
    boundary: [{ on: 'all', dirichlet: 1 }],
  };
  const length = Math.SQRT2;
  const beta = (0.3 * length) / ((7 * length) / (0.01 + 5 * length + 4) + 2 / Math.sqrt(length));
  const [first, second] = [{ gamma0: 0.3 }, { beta }].map(
    (options) => solve(lps(space, equation, { crosswind: 'global', ...options })).u,
  );
  expect(maxDifference(first, second)).toBeLessThan(1e-11);
});

test.each([
  ['local', 0.05],
  ['global', 0.05],
  ['local', ofSolution((u) => 0.5 + u * u)],
])(
  'the Jacobian is the derivative of the residual with crosswind: %s (%#)',
  (crosswind, diffusion) => {
    const random = seededRandom(4);
    const system = lps(
      lagrangeSpace(MESHES.tetrahedra[0]),
      { diffusion, velocity: [1, (x) => x, 0.3] },
      { crosswind, tau0: 1, beta: 1 },
    );
    // Near u = 0 the Jacobian's differences take a shorter step, and are good to five digits only.
    const [u, direction] = [1, 0].map((least) =>
      Float64Array.from({ length: 27 }, () => least + random()),
    );
    const [behind, ahead] = [-1e-6, 1e-6].map((step) => {
      const out = new Float64Array(27);
      system.residual(
        u.map((value, i) => value + step * direction[i]),
        out,
      );
      return out;
    });
    const slope = behind.map((value, i) => (value - ahead[i]) / 2e-6);
    // Each of the 27 columns is a forward difference, rounded at about 2⁻²⁶ of the largest entry.
    const rounding = 27 * 2 ** -26 * Math.max(...system.frozenMatrix(u).values);
    expect(maxDifference(multiply(system.jacobian(u), direction), slope)).toBeLessThan(rounding);
  },
);

test.each([
  [{ projection: 'mapped-q' }, /two-level patches on quads/],
  [{ beta: 0.1 }, /crosswind term/],
  [{ crosswind: 'local', gamma0: 1 }, /crosswind: global/],
  [{ crosswind: 'global', gamma0: 1, beta: 1 }, /not both/],
  [{ crosswind: 'global', gamma0: 1 }, /Give beta/],
  [{ tau0: 0 }, /tau0 must be a positive/],
  [{ patches: 'twolevel' }, /Did you mean "two-level"/],
])('%j is refused', (options, message) => {
  expect(() => lps(lagrangeSpace(MESHES.triangles[0]), { diffusion: 1 }, options)).toThrow(message);
});

test.each([lps, cip])(
  'patches are refused on the part of a mesh that one rank has (%#)',
  (method) => {
    const space = { ...lagrangeSpace(MESHES.triangles[0]), sharing: ALONE };
    expect(() => method(space, { diffusion: 1 })).toThrow(/over ranks/);
  },
);
