// The examples from Lamač (2017), against its tables. The benchmark app has every row.
import { problemMesh, solve } from '@fem/problem';
import { radialSink, rotatingBand, wedge } from '@fem/published/lamac-2017-adaptive-methods';
import { expect, test } from 'vitest';
import { load } from './load.js';

const run = (...how) => solve(load(...how), { threads: 1 }).report;
const offBy = (value, printed) => Math.abs(value / Number(printed) - 1);

test.each([
  ['rotating-band', 'j', rotatingBand],
  ['radial-sink', 'N', radialSink],
])('%s has the cell counts of the thesis', (name, parameter, { levels, cells }) => {
  const countOf = (level) => problemMesh(load(name, `parameters.${parameter}=${level}`)).cellCount;
  expect(levels.map(countOf)).toEqual(cells);
});

test('the rotating band stays above 0, which supg does not', () => {
  expect(run('rotating-band')).toMatchObject({ min: 0, warnings: [] });
  expect(run('rotating-band', 'method=supg').min).toBeLessThan(-0.04);
});

test.each([
  [1, 2, 0.004],
  [1, 3, 0.0002],
  [2, 2, 0.006],
])('Tables 3.4 and 3.5: degree %i on mesh %i', (degree, row, tolerance) => {
  const { errors } = run(
    'rotating-band-smooth',
    `element.degree=${degree}`,
    `parameters.j=${rotatingBand.levels[row]}`,
  );
  const { maxNodal } = degree === 1 ? rotatingBand.linear : rotatingBand.quadratic;
  expect(offBy(errors.maxNodal, maxNodal['1e-3'][row])).toBeLessThan(tolerance);
  if (degree === 1)
    expect(offBy(errors.l2, rotatingBand.linear.l2['1e-3'][row])).toBeLessThan(0.09);
});

test('of the layer corrections, only general helps on that mesh', () => {
  const [none, acute, general] = ['none', 'acute', 'general'].map((kind) =>
    run('rotating-band-smooth', `method.layerCorrection=${kind}`),
  );
  expect(general.errors.maxNodal).toBeCloseTo(1.4e-2, 3);
  expect(general.warnings).toEqual([]);
  expect(acute.errors.maxNodal).toBeGreaterThan(3 * none.errors.maxNodal);
});

test.each([1, 2])('Tables 3.2 and 3.3: degree %i on 576 cells', (degree) => {
  const { errors } = run('radial-sink', `element.degree=${degree}`);
  const { maxNodal } = degree === 1 ? radialSink.linear : radialSink.quadratic;
  expect(offBy(errors.maxNodal, maxNodal['1e-2'][2])).toBeLessThan(0.2);
});

test.each([0, 1, 2, 3])(
  'the expansion on wedge %i is as far from the solution as is known',
  (k) => {
    const { errors } = run('wedge', `parameters.m=${wedge.m[k]}`, 'parameters.eps=0.04');
    expect(offBy(errors.maxNodal, wedge.independent[0.04][k])).toBeLessThan(0.01);
  },
);

test.each([
  ['galerkin', 0.696],
  ['upwind', 0.091],
  ['ilin-allen-southwell', 0],
])('in the 1D tutorial, %s is off by %s', (method, error) => {
  expect(run('layer-1d', `method=${method}`).errors.maxNodal).toBeCloseTo(error, 3);
});
