import { rectangleMesh } from '@fem/mesh';
import { residualOf } from '@fem/solvers';
import { interpolate, lagrangeSpace } from '@fem/spaces';
import { distortedMesh, lastDigitsOff, maxDifference } from '@fem/testing';
import { expect, test } from 'vitest';
import * as stabilize from '../src/index.js';
import {
  parabolicLayers,
  SAMPLING_STEP,
  skewInteriorLayer,
  soldTables,
} from '@fem/published/john-knobloch-2005-sold';
import { dirichlet, grid, gridSpace, SHAPES, solved } from './solving.js';

const { sold, supg } = stabilize;
const VARIANTS = [...Object.keys(soldTables[2].rows).slice(2), 'klr02-3'];
const CELL_VARIANTS = VARIANTS.filter((name) => !/^(bh04|be05)/.test(name));
const wavy = (x, y, z) => Math.sin(5 * x + 3 * y * y) + z * x;

function rowSystem(name, space, equation) {
  if (name === 'supg') return supg(space, equation);
  if (name === 'mizukami-hughes') return stabilize.mizukamiHughes(space, equation);
  return sold(space, equation, { variant: name });
}

/**
 * The measures that miss the printed digits. Figures below 1e-9 are iteration noise, and the
 * paper's smearInt is one sampling step short.
 */
function mismatches(measures, row) {
  return row.split(' ').flatMap((printed, k) => {
    const [name, value] = Object.entries(measures)[k];
    const agrees =
      Math.abs(Number(printed)) < 1e-9
        ? Math.abs(value) < 3e-9
        : lastDigitsOff(name === 'smearInt' ? value - SAMPLING_STEP : value, printed) === 0;
    return agrees ? [] : [`${name} is ${value.toExponential(5)}, not ${printed}`];
  });
}

/** For each method but the slowest, the table that takes the fewest iterations. */
const QUICK_ROWS = {
  2: 'supg mizukami-hughes hmm86 tp86-1 tp86-2 dca03 c93 klr02-2 be02-1',
  4: 'supg mizukami-hughes jsw87 klr02-4',
  5: 'supg dcg91 as97 klr02-1 j90 be02-2 bh04',
};

test.each(
  Object.entries(QUICK_ROWS).flatMap(([table, names]) =>
    names.split(' ').map((name) => [name, table]),
  ),
)(
  '%s gives its row of Table %s',
  (name, table) => {
    const { mesh, equation, measures, rows } = soldTables[table];
    const space = lagrangeSpace(rectangleMesh(mesh));
    const u = solved(rowSystem(name, space, equation), { tolerance: 1e-10 });
    expect(mismatches(measures(space, u), rows[name])).toEqual([]);
  },
  60_000,
);

const residual = (space, equation, options, f = wavy) =>
  residualOf(sold(space, equation, options), interpolate(space, f));

test.each([
  ['hmm86', 'gdc88', true],
  ['dcg91', 'as97', true],
  ['c93', 'klr02-2', true],
  ['klr02-3', 'klr02-2', false],
])('%s is %s without a source', (first, second, differsWithSource) => {
  const space = lagrangeSpace(distortedMesh(grid('triangle', 8), 3));
  const gap = (source) => {
    const equation = { ...skewInteriorLayer, diffusion: 1e-3, source };
    return maxDifference(
      ...[first, second].map((variant) => residual(space, equation, { variant })),
    );
  };
  expect(gap(0)).toBeLessThan(1e-14);
  expect(gap(1) > 1e-8).toBe(differsWithSource);
});

test.each(VARIANTS)('every constant of %s has an effect', (variant) => {
  const space = gridSpace('triangle', 4);
  const equation = { ...parabolicLayers, diffusion: 1e-3 };
  const usual = residual(space, equation, { variant });
  expect(
    maxDifference(usual, residualOf(supg(space, equation), interpolate(space, wavy))),
  ).toBeGreaterThan(1e-6);
  for (const [key, value] of Object.entries(stabilize.soldDefaults(variant))) {
    const changed = residual(space, equation, { variant, [key]: 1.5 * value });
    expect(maxDifference(usual, changed), key).toBeGreaterThan(1e-6);
  }
});

test.each(VARIANTS)('%s is finite without flow, diffusion or slope', (variant) => {
  const space = gridSpace('triangle', 3);
  for (const equation of [{ source: 1 }, { velocity: [1, 0], source: 1 }, { velocity: [1, 0] }]) {
    for (const f of [() => 1, wavy, (x, y) => y, (x) => 1e-200 * x])
      expect(residual(space, equation, { variant }, f).every(Number.isFinite)).toBe(true);
  }
});

test.each(['hmm86', 'tp86-1', 'gdc88', 'dcg91', 'as97', 'c93', 'klr02-2', 'klr02-3', 'be02-2'])(
  '%s does not depend on units',
  (variant) => {
    const [usual, scaled] = [
      [1, 1],
      [1e12, 1e-12],
    ].map(([length, value]) => {
      const space = lagrangeSpace(rectangleMesh({ x: [0, length], y: [0, length], cells: 4 }));
      const equation = { diffusion: 1e-3 * length, velocity: [1, 0.4], source: value / length };
      const f = (x, y) => value * wavy(x / length, y / length, 0);
      return residual(space, equation, { variant }, f).map((r) => r / (value * length));
    });
    expect(maxDifference(usual, scaled)).toBeLessThan(1e-13);
  },
);

test.each(CELL_VARIANTS.filter((name) => name !== 'jsw87'))(
  '%s treats the axes of a cube alike',
  (variant) => {
    const space = gridSpace('hexahedron', 2);
    const energy = (velocity, f) => {
      const u = interpolate(space, f);
      const equation = { diffusion: 1e-3, velocity, source: 1 };
      return residual(space, equation, { variant }, f).reduce((sum, r, i) => sum + r * u[i], 0);
    };
    expect(energy([1, 2, 3], wavy)).toBeCloseTo(
      energy([3, 1, 2], (x, y, z) => wavy(y, z, x)),
      11,
    );
  },
);

test.each(
  SHAPES.slice(1)
    .flatMap((shape) => [
      [shape, 1],
      [shape, 2],
    ])
    .filter(([shape, degree]) => degree === 1 || !shape.endsWith('hedron')),
)(
  'the overshoot on %s cells of degree %i is smaller than that of SUPG',
  (shape, degree) => {
    const space = gridSpace(shape, shape.endsWith('hedron') ? 4 : 6, degree);
    const velocity = [1, 0, 0].slice(0, space.mesh.dimension);
    const equation = { ...parabolicLayers, velocity };
    const ramp = interpolate(space, (x) => x);
    const overshoot = (system) =>
      Math.max(...solved(system, { tolerance: 1e-5 }).map((value, i) => value - ramp[i]));
    expect(overshoot(sold(space, equation))).toBeLessThan(0.7 * overshoot(supg(space, equation)));
  },
  60_000,
);

test.each(['bh04', 'be05-1'])('%s sees no seam between periodic sides', (variant) => {
  const equation = { diffusion: 1e-3, velocity: [1, 0.3], boundary: dirichlet(0) };
  const f = (x, y) => x * Math.sin(2 * Math.PI * y + x);
  const [first, second] = [0, 0.25].map((start) => {
    const mesh = rectangleMesh({ y: [start, start + 1], cells: 4 });
    return residual(
      lagrangeSpace(mesh, { periodic: [['bottom', 'top']] }),
      equation,
      { variant },
      f,
    ).sort();
  });
  expect(maxDifference(first, second)).toBeLessThan(1e-14);
});

test('the iteration starts from the SUPG solution', () => {
  const space = gridSpace('triangle', 4);
  const [start, ...others] = sold(space, parabolicLayers).starts();
  expect(others).toEqual([]);
  expect(solved(start)).toEqual(solved(supg(space, parabolicLayers)));
});

test.each([
  ['quad', 1, { variant: 'bh04' }, /needs triangle cells/],
  ['triangle', 2, { variant: 'be05-2' }, /needs degree 1/],
  ['triangle', 1, { variant: 'dcg91', c: 1 }, /Unknown key "c"/],
  ['triangle', 1, { variant: 'klr02' }, /Unknown variant/],
  ['triangle', 1, { c: NaN }, /c must be/],
  ['triangle', 1, { variant: 'tp86-2', u0: 0 }, /u0 must be/],
  ['triangle', 1, { variant: 'be02-1', angle: 30 }, /radians/],
])('refuses %ss of degree %i with %o', (shape, degree, options, message) => {
  expect(() => sold(gridSpace(shape, 2, degree), parabolicLayers, options)).toThrow(message);
});
