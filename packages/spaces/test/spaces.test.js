import {
  boxMesh,
  describeMesh,
  intervalMesh,
  polygonMesh,
  rectangleMesh,
  referenceCells,
} from '@fem/mesh';
import { distortedMesh, maxDifference, renumberedMesh, seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import * as spaces from '../src/index.js';
import { SYMMETRIC_PAIRS } from '../src/parts.js';

const { cellQuadrature, CellValues, evaluateAt, interpolate, lagrangeSpace, nodeMesh, nodeValues } =
  spaces;

const grids = {
  interval: intervalMesh({ cells: 2 }),
  triangle: rectangleMesh({ cells: 2 }),
  quad: rectangleMesh({ cells: 2, shape: 'quad' }),
  tetrahedron: boxMesh({ cells: 2 }),
  hexahedron: boxMesh({ cells: 2, shape: 'hexahedron' }),
};

describe.each(referenceCells.flatMap((cell) => [1, 2, 3, 4].map((k) => [cell.name, k, cell])))(
  '%s of degree %i',
  (name, k, cell) => {
    const { dimension } = cell;
    const mesh = renumberedMesh(distortedMesh(grids[name], k), k);
    const space = lagrangeSpace(mesh, { degree: k });
    const slope = [1, -0.7, 0.4].map((value, m) => (m < dimension ? value : 0));
    const ramp = (x, y = 0, z = 0) => 0.3 + slope[0] * x + slope[1] * y + slope[2] * z;
    const u = interpolate(space, (...point) => ramp(...point) ** k);

    test('each basis function is 1 at its node and 0 at the others', () => {
      const element = spaces.lagrangeElement(cell, k);
      const n = element.nodes.length;
      const { values } = spaces.tabulate(
        element,
        element.nodes.flatMap(({ point }) => point),
      );
      expect(
        maxDifference(
          values,
          values.map((_, entry) => Number(entry % (n + 1) === 0)),
        ),
      ).toBeLessThan(1e-13);
    });

    test('neighbours share their nodes, however they are numbered', () => {
      expect(space.dofCount).toBe((2 * k + 1) ** dimension);
    });

    test('a polynomial of its degree has the right values, gradients and second derivatives', () => {
      const values = new CellValues(space, cell, cellQuadrature(cell, 2));
      const [local, second] = [0, 1].map(() => new Float64Array(values.dofCount));
      const gradient = new Float64Array(3);
      const tensor = Float64Array.of(1, 2, 3, 0.4, 0.5, 0.6);
      const contraction = SYMMETRIC_PAIRS.reduce(
        (sum, [a, b], pair) => sum + (a === b ? 1 : 2) * tensor[pair] * slope[a] * slope[b],
        0,
      );
      const [computed, exact] = [[], []];
      for (let c = 0; c < mesh.cellCount; c++) {
        values.moveTo(c);
        values.map.mapPoints();
        values.gather(u, local);
        for (let q = 0; q < values.pointCount; q++) {
          const r = ramp(values.map.x[q], values.map.y[q], values.map.z[q]);
          values.gradientAt(q, local, gradient);
          values.secondDerivatives(q, tensor, second);
          computed.push(
            values.valueAt(q, local),
            ...gradient,
            second.reduce((sum, value, i) => sum + value * local[i], 0),
          );
          exact.push(
            r ** k,
            ...slope.map((s) => k * r ** (k - 1) * s),
            k * (k - 1) * r ** Math.max(0, k - 2) * contraction,
          );
        }
      }
      expect(maxDifference(computed, exact)).toBeLessThan(1e-9);
    });

    test('probes find that polynomial, inside and at a corner', () => {
      const random = seededRandom(k);
      const points = [
        Array(dimension).fill(1),
        ...Array.from({ length: 10 }, () => Array.from({ length: dimension }, random)),
      ];
      expect(
        maxDifference(
          evaluateAt(space, u, points),
          points.map((point) => ramp(...point) ** k),
        ),
      ).toBeLessThan(1e-11);
      expect(() => evaluateAt(space, u, [Array(dimension).fill(1.01)])).toThrow(/outside the mesh/);
    });

    test('the mesh of its nodes fills the domain', () => {
      const { cells, nodes, measure } = describeMesh(nodeMesh(space));
      expect([cells, nodes]).toEqual([mesh.cellCount * k ** dimension, space.nodeCount]);
      expect(measure).toBeCloseTo(1, 12);
    });
  },
);

test('nodes on a side have exactly its coordinate', () => {
  const { nodeCoordinates } = lagrangeSpace(
    boxMesh({ x: [0.1, 0.7], cells: 3, shape: 'hexahedron' }),
    { degree: 3 },
  );
  expect(nodeCoordinates.filter((value, k) => k % 3 === 0 && value === 0.7)).toHaveLength(100);
});

describe('curved cells', () => {
  const outline = [
    [-2, -2],
    [2, -2],
    [2, 2],
    [-2, 2],
  ];
  const mesh = polygonMesh({
    outline,
    holes: [{ circle: { center: [0, 0], radius: 1 } }],
    size: 0.4,
  });
  const areaAt = (degree) => {
    const values = new CellValues(
      lagrangeSpace(mesh, { degree }),
      referenceCells[1],
      cellQuadrature(referenceCells[1], 2),
    );
    return mesh.cellShapes.reduce(
      (area, _, c) => (values.moveTo(c), values.dx.reduce((sum, dx) => sum + dx, area)),
      0,
    );
  };

  test('follow the circle from degree 2 on', () => {
    expect(areaAt(1)).toBeCloseTo(describeMesh(mesh).measure, 12);
    expect(Math.abs(areaAt(1) - (16 - Math.PI))).toBeGreaterThan(0.01);
    expect(Math.abs(areaAt(2) - (16 - Math.PI))).toBeLessThan(2e-4);
  });

  test('can be probed on the circle, but not inside it', () => {
    const space = lagrangeSpace(mesh, { degree: 2 });
    const u = interpolate(space, (x, y) => x + 2 * y);
    const points = [0.1, 1, 2.5, 4].map((angle) => [Math.cos(angle), Math.sin(angle)]);
    expect(
      maxDifference(
        evaluateAt(space, u, points),
        points.map(([x, y]) => x + 2 * y),
      ),
    ).toBeLessThan(1e-12);
    expect(() => evaluateAt(space, u, [[0.95, 0]])).toThrow(/outside/);
  });
});

describe('periodic sides', () => {
  test('share their dofs, the corners among all four', () => {
    const periodic = [
      ['left', 'right'],
      ['top', 'bottom'],
    ];
    const space = lagrangeSpace(renumberedMesh(rectangleMesh({ cells: [3, 4] }), 1), {
      degree: 2,
      periodic,
    });
    const wave = (x, y) => Math.sin(2 * Math.PI * x) + Math.cos(2 * Math.PI * y);
    expect(space.dofCount).toBe(6 * 8);
    expect(
      maxDifference(
        nodeValues(space, interpolate(space, wave)),
        interpolate(lagrangeSpace(space.mesh, { degree: 2 }), wave),
      ),
    ).toBeLessThan(1e-14);
  });

  test('must match by a translation', () => {
    const mesh = rectangleMesh({ cells: 3 });
    expect(() => lagrangeSpace(mesh, { periodic: [['left', 'top']] })).toThrow(/has no partner/);
  });
});

describe('a slip in the arguments is refused', () => {
  const { lagrangeSpace, evaluateAt, nodeValues, interpolate } = spaces;
  const mesh = rectangleMesh({ cells: 2 });
  const linear = lagrangeSpace(mesh);
  const quadratic = new Float64Array(25);

  test.each([
    [() => lagrangeSpace(mesh, { order: 2 }), /Unknown key "order"/],
    [() => lagrangeSpace(mesh, 2), /Expected { degree, periodic }/],
    [() => lagrangeSpace(mesh, { periodic: ['left', 'right'] }), /list of pairs/],
    [() => evaluateAt(linear, quadratic, [[0.5, 0.5]]), /has 9 values, .* not 25/],
    [() => nodeValues(linear, quadratic), /has 9 values, .* not 25/],
    [() => interpolate(linear, 1), /Only a function/],
  ])('%#', (attempt, message) => expect(attempt).toThrow(message));
});
