import { bindEquation, galerkin, pointwise } from '@fem/assembly';
import { intervalMesh, polygonMesh, rectangleMesh } from '@fem/mesh';
import { solveSystem } from '@fem/solvers';
import { interpolate, lagrangeSpace } from '@fem/spaces';
import { fittedOrder, maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { expansionField, localGreen, matchedExpansion } from '../src/index.js';

const ZERO = [{ on: 'all', dirichlet: 0 }];
const expansionOn = (mesh, equation, options) =>
  pointwise(
    expansionField(bindEquation(lagrangeSpace(mesh), { boundary: ZERO, ...equation }), options),
    mesh.dimension,
  );

function wedge(angle, size = 0.5) {
  const half = Math.tan(angle / 2);
  return polygonMesh({
    outline: [
      [0, half],
      [0, -half],
      [1, 0],
    ],
    size,
  });
}

describe('in 1D', () => {
  test.each([0, 1, 2, 3, 4])('order %i has an error of the next power of ε', (order) => {
    for (const sense of [1, -1]) {
      const diffusions = [0.01, 0.005];
      const errors = diffusions.map((diffusion) => {
        const inLayers = [0.3, 1, 2, 4].map((widths) => widths * diffusion);
        const x = [
          1,
          ...inLayers.map((d) => 1 + d),
          1.5,
          2,
          2.5,
          ...inLayers.map((d) => 3 - d).reverse(),
          3,
        ];
        const space = lagrangeSpace(intervalMesh({ x }));
        const equation = {
          diffusion,
          velocity: [(s) => sense * (1.5 + Math.sin(s))],
          source: (s) => Math.exp(s / 2),
          boundary: [{ on: 'all', dirichlet: (s) => s * s }],
        };
        const { u } = solveSystem(matchedExpansion(space, equation, { order }));
        return maxDifference(u, solveSystem(localGreen(space, equation)).u);
      });
      expect(Math.abs(fittedOrder(diffusions, errors) - order - 1)).toBeLessThan(0.1);
    }
  });

  test('order 1 is exact for a linear source', () => {
    const eps = 1e-6;
    const u = expansionOn(
      intervalMesh({}),
      { diffusion: eps, velocity: [1], source: (x) => 2 * x },
      { order: 1 },
    );
    for (const x of [0, 0.3, 1 - eps, 1])
      expect(u(x)).toBeCloseTo(x * x + 2 * eps * x - (1 + 2 * eps) * Math.exp((x - 1) / eps), 13);
  });

  test('order 0 takes a source that jumps', () => {
    const u = expansionOn(intervalMesh({}), {
      diffusion: 1e-6,
      velocity: [2],
      source: (x) => +(x > 0.3),
    });
    expect(u(0.9)).toBeCloseTo(0.3, 10);
  });
});

describe('in 2D', () => {
  test.each([2, 3, 4, 6, 7])(
    'the layers at a corner of π/%i solve the equation and meet the data',
    (m) => {
      const [eps, b] = [0.01, [1, 0.1]];
      // Without a source, the expansion of these data is exact but for terms in e^(−1/ε).
      const boundary = [
        { on: 'all', dirichlet: 0 },
        { on: 'side1', dirichlet: 1 },
      ];
      const u = expansionOn(wedge(Math.PI / m), { diffusion: eps, velocity: b, boundary });
      const slope = Math.tan(Math.PI / (2 * m));
      for (const d of [0.005, 0.03, 0.1]) {
        for (const side of [1, -1]) expect(u(1 - d, side * d * slope)).toBeCloseTo(0, 12);
        const [x, y, h] = [1 - d, 0.3 * d * slope, 1e-5];
        const laplacian =
          (u(x + h, y) + u(x - h, y) + u(x, y + h) + u(x, y - h) - 4 * u(x, y)) / h ** 2;
        const transport =
          (b[0] * (u(x + h, y) - u(x - h, y)) + b[1] * (u(x, y + h) - u(x, y - h))) / (2 * h);
        expect(Math.abs(transport - eps * laplacian)).toBeLessThan(1e-4);
      }
    },
  );

  test('the parabolic layer has its closed form', () => {
    const u = expansionOn(rectangleMesh({ x: [0, 4], y: [0, 3], cells: 2 }), {
      diffusion: 0.01,
      velocity: [-2, 0],
      source: 1,
    });
    // z = 1 at this distance from the side, 2 from the inflow.
    const erfcOfOne = 0.15729920705028513;
    expect(u(2, 0.2)).toBeCloseTo(1 - (3 * erfcOfOne - 2 / (Math.E * Math.sqrt(Math.PI))), 12);
    for (const point of [
      [2, 0],
      [1, 3],
      [4, 1],
      [0, 0.05],
      [4, 0],
    ])
      expect(u(...point)).toBeCloseTo(0, 12);
  });

  test('a curved flow has an error of order ε', () => {
    const diffusions = [0.02, 0.01];
    const errors = diffusions.map((diffusion) => {
      const lines = [
        0,
        0.25,
        0.5,
        0.7,
        ...[10, 5, 2.5, 1, 0].map((widths) => 1 - widths * diffusion),
      ];
      const space = lagrangeSpace(rectangleMesh({ x: lines, y: lines, shape: 'quad' }), {
        degree: 4,
      });
      const equation = {
        diffusion,
        velocity: [(x, y) => 1 + y / 2, (x) => 1 + x / 2],
        source: (x, y) => x * x * y * y,
        boundary: ZERO,
      };
      const { u } = solveSystem(galerkin(space, equation));
      return maxDifference(u, interpolate(space, expansionOn(space.mesh, equation)));
    });
    expect(errors[1]).toBeLessThan(0.01);
    expect(Math.abs(fittedOrder(diffusions, errors) - 1)).toBeLessThan(0.15);
  });
});

const square = rectangleMesh({ cells: 2 });
const dented = polygonMesh({
  outline: [
    [0, 0],
    [2, 0],
    [1, 1],
    [2, 2],
    [0, 2],
  ],
  size: 1,
});
const holed = polygonMesh({
  outline: [
    [0, 0],
    [3, 0],
    [0, 3],
  ],
  holes: [{ circle: { center: [1, 1], radius: 0.3 } }],
  size: 1,
});
test.each([
  [wedge(1), {}, {}, /angles of 180°\/m.*\(1, 0\) is 57.29/],
  [dented, {}, {}, /convex polygon.*\(1, 1\)/],
  [holed, {}, {}, /has holes/],
  [square, {}, { order: 1 }, /only order 0 in 2D/],
  [square, { reaction: 1 }, {}, /reaction/],
  [square, { velocity: [0, 0] }, {}, /flow that enters/],
  [square, { velocity: [1, (x) => x - 0.5] }, {}, /in one direction/],
  [square, { boundary: [{ on: 'left', dirichlet: 0 }] }, {}, /Dirichlet data on the whole/],
  [intervalMesh({}), { velocity: [(x) => x - 0.5] }, {}, /vanishes near x = 0.5/],
  [intervalMesh({}), { velocity: [1], source: (x) => Math.abs(x - 0.3) }, { order: 1 }, /smooth/],
])('what has no known expansion is refused (%#)', (mesh, equation, options, message) => {
  expect(() =>
    expansionOn(mesh, { diffusion: 0.01, velocity: [1, 0], ...equation }, options),
  ).toThrow(message);
});
