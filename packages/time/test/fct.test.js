import { errors, norms, ofSolution } from '@fem/assembly';
import { boxMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { lagrangeSpace } from '@fem/spaces';
import { distortedMesh, maxDifference, renumberedMesh, seededRandom } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import { fct, lowOrder, timeSteps, transientGalerkin } from '../src/index.js';
import { bodies, lastStep, rotation, squares } from './problems.js';

const meshes = {
  intervals: intervalMesh({ cells: 20 }),
  triangles: rectangleMesh({ cells: [7, 6] }),
  quads: rectangleMesh({ cells: [6, 7], shape: 'quad' }),
  tetrahedra: boxMesh({ cells: [3, 3, 3] }),
  hexahedra: boxMesh({ cells: [3, 3, 3], shape: 'hexahedron' }),
};
const methods = {
  'low-order': lowOrder,
  nonlinear: fct,
  linear: (space, equation) => fct(space, equation, { variant: 'linear' }),
  'no prelimiting': (space, equation) => fct(space, equation, { prelimit: false }),
  mc: (space, equation) => fct(space, equation, { limiter: 'mc' }),
  'linear mc': (space, equation) => fct(space, equation, { limiter: 'mc', variant: 'linear' }),
};
const schemes = ['crank-nicolson', 'backward-euler', 'fractional-step', 'tr-ab2'];

describe.each(Object.entries(meshes))('on random %s', (_, regular) => {
  test.each(Object.keys(methods))('%s keeps the mass and the bounds', (name) => {
    const seed = Object.keys(methods).indexOf(name) + regular.cellCount;
    const random = seededRandom(seed);
    const mesh = renumberedMesh(distortedMesh(regular, seed), seed);
    const space = lagrangeSpace(mesh, { periodic: [['left', 'right']] });
    const velocity = [(x, y) => 1 + y, 0, 0].slice(0, mesh.dimension);
    const method = methods[name](space, { velocity, diffusion: 0.01 * random() });
    const initial = new Float64Array(space.dofCount).map(() => 2 + Math.round(2 * random()) / 2);
    const mass = norms(space, initial).integral;
    const scheme = schemes[seed % 4];
    const options = {
      initial,
      scheme,
      end: 3,
      nonlinear: { tolerance: name.endsWith('mc') ? 1e-13 : 1e-3 },
      ...(scheme === 'backward-euler' && { step: 0.3 }),
      ...(scheme === 'tr-ab2' && { tolerance: 1e-2 }),
    };
    for (const { u, index, warnings } of timeSteps(method, options)) {
      expect(warnings).toEqual([]);
      expect(Math.min(...u)).toBeGreaterThan(2 - 1e-11);
      expect(Math.max(...u)).toBeLessThan(3 + 1e-11);
      expect(norms(space, u).integral / mass).toBeCloseTo(1, 12);
      if (index === 8) break;
    }
  });
});

describe('the balance closes, with storage', () => {
  const mesh = distortedMesh(meshes.triangles, 1);
  const cells = Int32Array.from({ length: 20 }, (_, c) => c);
  const space = lagrangeSpace({ ...mesh, regions: [{ name: 'rock', cells }] });
  const equation = {
    diffusion: 0.05,
    velocity: [(x, y, z, t) => 1 + t + x, 0.3],
    form: 'conservative',
    reaction: (x, y, z, t) => 1 + t,
    source: (x, y, z, t) => x + t,
    regions: [{ in: 'rock', capacity: 3, diffusion: 0.2 }],
    boundary: [
      { on: 'left', dirichlet: (x, y, z, t) => 1 + t * y },
      { on: 'bottom', flux: (x, y, z, t) => t },
      { on: 'top', robin: { coefficient: (x, y, z, t) => 1 + t, value: 2 } },
    ],
  };
  const nonlinear = { ...equation, reaction: ofSolution((u) => u * u) };
  const uniform = { ...equation, velocity: [(x, y, z, t) => 1 + t, 0.3] };
  test.each([
    ...Object.entries(methods).map(([name, method]) => [name, method(space, equation)]),
    ['galerkin', transientGalerkin(space, equation)],
    ['nonlinear data, galerkin', transientGalerkin(space, nonlinear)],
    ['nonlinear data, fct', fct(space, nonlinear)],
    ['explicit reaction', fct(space, equation, { explicitReaction: true })],
    ['group', fct(space, uniform, { group: true })],
  ])('%s', (_, method) => {
    for (const scheme of schemes.slice(0, 3)) {
      const options = { initial: 1, end: 0.02, step: 0.01, nonlinear: { tolerance: 1e-12 } };
      const { fluxes, storage, balance } = lastStep(method, { ...options, scheme }).fluxes();
      expect(Math.abs(balance)).toBeLessThan(1e-9);
      expect(Math.abs(storage)).toBeGreaterThan(0.01);
      expect(fluxes.bottom).toBeCloseTo(scheme === 'backward-euler' ? -0.02 : -0.015, 10);
    }
  });

  test('group changes nothing for a uniform velocity', () => {
    for (const method of [fct, transientGalerkin]) {
      const [plain, grouped] = [false, true].map(
        (group) =>
          lastStep(method(space, uniform, { group }), {
            initial: (x, y) => x + y * y,
            end: 0.05,
            step: 0.01,
            nonlinear: { tolerance: 1e-12 },
          }).u,
      );
      expect(maxDifference(plain, grouped)).toBeLessThan(1e-10);
    }
  });

  test('group warns of a divergence in the convective form', () => {
    const method = fct(space, { ...equation, form: 'convective' }, { group: true });
    expect(timeSteps(method, { end: 1 }).next().value.warnings[0]).toMatch(/divergence/);
  });
});

describe('rotating bodies', () => {
  const space = squares(24);
  const initial = bodies(0.05);
  const options = { initial, end: 0.6, step: 0.02 };

  test('limited schemes are sharper than the low-order one', () => {
    const error = (name) =>
      errors(space, lastStep(methods[name](space, rotation), options).u, initial, { time: 0.6 }).l2;
    const [low, linear, nonlinear, mc] = ['low-order', 'linear', 'nonlinear', 'mc'].map(error);
    expect(Math.max(linear, mc)).toBeLessThan(0.9 * low);
    expect(nonlinear).toBeLessThan(linear);
  });

  test('all solvers agree, and acceleration saves iterations', () => {
    const [first, plain, direct] = [['anderson'], ['fixed-point'], ['auto', 'direct']].map(
      ([solver, linear]) =>
        lastStep(fct(space, rotation), {
          ...options,
          end: 0.02,
          nonlinear: { solver, tolerance: 1e-12 },
          linear: { solver: linear },
        }),
    );
    expect(maxDifference(first.u, plain.u)).toBeLessThan(1e-9);
    expect(maxDifference(first.u, direct.u)).toBeLessThan(1e-9);
    expect(first.iterations).toBeLessThan(plain.iterations);
  });

  test('a failed iteration is reported, and keeps the bounds', () => {
    const step = lastStep(fct(space, rotation), { ...options, nonlinear: { maxIterations: 2 } });
    expect(step).toMatchObject({ converged: false, iterations: 2 });
    expect(step.warnings[0]).toMatch(/did not converge/);
    expect(Math.min(...step.u)).toBeGreaterThan(-1e-13);
  });

  test.each(['crank-nicolson', 'fractional-step'])('%s warns once of a long step', (scheme) => {
    const warningsAt = (step) =>
      [...timeSteps(lowOrder(space, rotation), { initial, end: 3, step, scheme })].flatMap(
        ({ warnings }) => warnings,
      );
    const [warning, ...others] = warningsAt(1);
    const advised = Number(warning.match(/A step of (\S+) would/)[1]);
    expect(others).toEqual([]);
    expect(warningsAt(advised)).toEqual([]);
    expect(warningsAt(1.02 * advised)).toHaveLength(1);
  });

  test.each([2 ** -40, 2 ** 40])('lengths and values may be scaled by %d', (scale) => {
    const run = (s) => {
      const mesh = rectangleMesh({ x: [0, s], y: [0, s], cells: [12, 12] });
      const method = fct(lagrangeSpace(mesh), {
        velocity: [(x, y) => s / 2 - y, (x) => x - s / 2],
      });
      const scaled = (x, y) => s * initial(x / s, y / s);
      return lastStep(method, { ...options, initial: scaled }).u.map((value) => value / s);
    };
    expect(maxDifference(run(scale), run(1))).toBeLessThan(1e-12);
  });
});

test('a coefficient with a root of u never sees a negative value', () => {
  const space = lagrangeSpace(intervalMesh({ cells: 40 }));
  const equation = { velocity: [1], diffusion: ofSolution((u) => 0.02 * Math.sqrt(u)) };
  const initial = (x) => Number(Math.abs(x - 0.3) < 0.1);
  for (const step of timeSteps(fct(space, equation), { initial, end: 0.2, step: 0.01 }))
    expect(step.converged).toBe(true);
});

test('mc keeps the bounds where diffusion crosses obtuse angles', () => {
  const space = lagrangeSpace(distortedMesh(rectangleMesh({ cells: 6 }), 3));
  const method = fct(space, { diffusion: 0.01, velocity: [0.3, 0.1] }, { limiter: 'mc' });
  const random = seededRandom(4);
  for (let trial = 0; trial < 20; trial++) {
    const initial = new Float64Array(space.dofCount).map(() => +(random() > 0.8));
    for (const { u } of timeSteps(method, { initial, end: 0.02, step: 0.01 }))
      expect(Math.min(...u)).toBeGreaterThan(-1e-7);
  }
});
