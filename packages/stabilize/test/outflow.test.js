import { polygonMesh, rectangleMesh, referenceCells, Shape } from '@fem/mesh';
import { interpolate, lagrangeElement, lagrangeSpace, tabulate } from '@fem/spaces';
import { distortedMesh, lastDigitsOff, maxDifference, renumberedMesh } from '@fem/testing';
import { expect, test } from 'vitest';
import { supg } from '../src/index.js';
import {
  equation,
  exact,
  interpolatedField,
  otherExamples,
  table1,
  withInteriorRule,
} from '@fem/published/knobloch-2007-outflow-supg';
import { dirichlet, solved } from './solving.js';

const square = (diagonal, cells = 20) => rectangleMesh({ cells, diagonal });
const bothRules = (space, problem) =>
  ['standard', 'outflow'].map((tau) => solved(supg(space, problem, { tau })));

function tableRow(mesh, problem) {
  const space = lagrangeSpace(mesh);
  const solutions = bothRules(space, problem);
  const wanted = interpolate(space, exact);
  return [1, 0.8].flatMap((end) => {
    const counts = interpolate(space, (x, y) => Math.max(x, y) < end + 1e-9);
    const part = (u) => u.filter((_, i) => counts[i]);
    return solutions.map((u) => maxDifference(part(u), part(wanted)));
  });
}

const offBy = (values, printed) => values.map((value, k) => lastDigitsOff(value, printed[k]));

test.each([20, 40, 80])('gives Table 1 on %i² squares', (cells) => {
  const mesh = square('left', cells);
  expect(offBy(tableRow(mesh, equation), withInteriorRule[cells])).toEqual([0, 0, 0, 0]);
  const cubic = lagrangeElement(referenceCells[Shape.triangle], 3);
  const basisAt = (points) => tabulate(cubic, points).values;
  const source = interpolatedField(lagrangeSpace(mesh, { degree: 3 }), basisAt, equation.source);
  const interpolated = { ...equation, source };
  expect(offBy(tableRow(mesh, interpolated), table1[cells])).toEqual([0, 0, 0, 0]);
});

test('calms the periodic outflow layer on the chessboard mesh', () => {
  const space = lagrangeSpace(square('chessboard'), { periodic: [['bottom', 'top']] });
  const problem = { diffusion: 1e-4, velocity: [1, 0], source: 1, boundary: dirichlet(0) };
  const wanted = interpolate(space, (x) => x - Math.exp((x - 1) / 1e-4));
  const misses = bothRules(space, problem).map((u) => maxDifference(u, wanted));
  expect(offBy(misses, otherExamples.periodic)).toEqual([0, 0]);
});

const plateau = (x, y) => (x < 1 && y > 0 ? 1 : 0);
const twoLayers = {
  diffusion: 1e-7,
  velocity: [0.5, -Math.sqrt(0.75)],
  boundary: dirichlet(plateau),
};

function plateauError(mesh, options) {
  const space = lagrangeSpace(mesh);
  const u = solved(supg(space, twoLayers, { tau: 'outflow', ...options }));
  return maxDifference(u, interpolate(space, plateau));
}

test.each([
  ['right', 1.4e-6],
  ['left', 4.0e-6],
  ['chessboard', 2.0e-6],
])('is nearly exact at two outflow layers, with diagonal: %s', (diagonal, bound) => {
  expect(plateauError(square(diagonal))).toBeLessThan(bound);
});

test.each([1, 2, 3])('stays so on the distorted mesh %i', (seed) => {
  const mesh = square('left', 10);
  // Exactness needs the inner border of the strip to stay parallel to the boundary.
  const coordinates = distortedMesh(mesh, seed).coordinates.map((value, k) =>
    Math.abs(mesh.coordinates[k] - (k % 2 ? 0.1 : 0.9)) < 1e-9 ? mesh.coordinates[k] : value,
  );
  expect(plateauError(renumberedMesh({ ...mesh, coordinates }, seed))).toBeLessThan(1e-4);
});

test('alphaMin caps the parameter', () => {
  expect(plateauError(square('left'), { alphaMin: 4 })).toBeGreaterThan(0.1);
});

test('lowers the peak in a variable flow', () => {
  const problem = {
    diffusion: 1e-7,
    velocity: [(x, y) => -(y ** 3) + 2 * y + 1, (x) => 2 * x * x - 3 * x + 2],
    source: (x, y) => Math.cos(x - y) / (1 + x + y),
    boundary: dirichlet(0),
  };
  const peaks = bothRules(lagrangeSpace(square('left')), problem).map((u) => Math.max(...u));
  expect(offBy(peaks, otherExamples.variableFlow)).toEqual([0, 0]);
});

test('the test functions have integral zero over the strip at a round obstacle, eq. (18)', () => {
  const mesh = polygonMesh({
    outline: [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ],
    names: ['inlet', 'side', 'outlet', 'side'],
    holes: [{ name: 'disc', circle: { center: [0, 0], radius: 0.5 } }],
    size: 0.1,
  });
  const space = lagrangeSpace(mesh);
  const boundary = [
    { on: 'inlet', dirichlet: 0 },
    { on: 'disc', dirichlet: 1 },
  ];
  const onDisc = interpolate(space, (x, y) => Math.hypot(x, y) < 0.5001);
  const isUpstream = interpolate(space, (x, y) => Math.abs(x) < 0.35 && y < 0);
  // With the strip's indicator as the source, those integrals are the load.
  const source = {
    evaluate: ({ cell }, out) =>
      out.fill(Math.max(...[0, 1, 2].map((i) => onDisc[space.cellDofs[3 * cell + i]]))),
  };
  const [standard, outflow] = ['standard', 'outflow'].map((tau) => {
    const { load } = supg(space, { velocity: [0, 1], source, boundary }, { tau });
    return Math.max(...load.filter((_, i) => isUpstream[i] && !onDisc[i]).map(Math.abs));
  });
  expect(standard).toBeGreaterThan(1e-4);
  expect(outflow).toBeLessThan(1e-16);
});
