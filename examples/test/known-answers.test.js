import { solve } from '@fem/problem';
import { maxDifference } from '@fem/testing';
import { expect, test } from 'vitest';
import { hemkerWidth } from './layer-width.js';
import { load } from './load.js';

function run(name, ...set) {
  const { report } = solve(load(name, ...set));
  expect(report).toMatchObject({ converged: true, warnings: [] });
  return report;
}

test('cooled-plate gives the series solution, and loses what it takes in', () => {
  const { probes, fluxes, balance } = run('cooled-plate');
  expect(probes[0]).toBeCloseTo(18.2538, 3);
  expect(Math.abs(balance / fluxes.bottom)).toBeLessThan(1e-11);
});

const tenths = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const outletAt = (Pe, ...set) => {
  const { outlet } = run('smith-hutton', `parameters.Pe=${Pe}`, ...set).lines;
  return tenths.map((k) => outlet[5 * k]);
};

// Smith and Hutton (1982), as commonly quoted: three decimals, good to about 0.001.
test.each([
  [10, [1.402, 1.146, 0.946, 0.775, 0.621, 0.48, 0.349, 0.227, 0.111]],
  [100, [1.94, 1.836, 1.627, 1.288, 0.869, 0.48, 0.209, 0.07, 0.017]],
])('smith-hutton at Pe = %i', (Pe, published) => {
  expect(maxDifference(outletAt(Pe), published)).toBeLessThan(0.002);
});

test('smith-hutton mirrors its inlet as Pe grows', () => {
  expect(
    maxDifference(
      outletAt(1e8),
      tenths.map((k) => 1 + Math.tanh(10 - 2 * k)),
    ),
  ).toBeLessThan(0.02);
});

test('hemker keeps its bounds, and at degree 3 has the accepted layer width', () => {
  expect(run('hemker/hemker').bounds).toMatchObject({ lower: 0, upper: 1, kept: true });
  const width = hemkerWidth(run('hemker/hemker', 'element.degree=3', 'method=supg'));
  expect(Math.abs(width / 0.072 - 1)).toBeLessThan(0.03);
});

test('pollutant stays positive, and all of it leaves through the outlet', () => {
  const { bounds, fluxes, balance } = run('pollutant/pollutant');
  expect(bounds).toMatchObject({ lower: 0, kept: true });
  expect(fluxes.right).toBeCloseTo(2, 3);
  expect(Math.abs(balance)).toBeLessThan(1e-6);
});

test('radiating-wall has the temperatures of the Kirchhoff transform', () => {
  const [hot, cold] = run('radiating-wall').probes;
  const potential = (u) => 0.5 * u + 0.001 * u * u;
  expect(cold).toBeCloseTo((300 ** 4 + 5000 / (0.8 * 5.670374e-8)) ** 0.25, 5);
  expect(potential(hot) - potential(cold)).toBeCloseTo(500, 5);
});

test('interior-layer has the SUPG extremes of FreeFEM and DOLFINx, which afc removes', () => {
  const { min, max } = run('interior-layer', 'method=supg');
  expect(maxDifference([min, max], [-0.05373065, 1.63443894])).toBeLessThan(1e-5);
  expect(run('interior-layer').bounds.violation).toBeLessThan(1e-7);
});

test("obstacle gives off the heat that Boussinesq's boundary layer does, once that is resolved", () => {
  expect(run('obstacle', 'parameters.eps=1e-4').bounds.kept).toBe(true);
  const { fluxes } = run('obstacle', 'parameters.eps=2e-3', 'element.degree=2', 'method=galerkin');
  expect(Math.abs(-fluxes.post / (8 * Math.sqrt((2e-3 * 0.15) / Math.PI)) - 1)).toBeLessThan(0.01);
});

test('manufactured is solved to the accuracy of its element', () => {
  expect(run('manufactured', 'element.degree=4').errors.l2).toBeLessThan(2e-4);
});

test('tracer-column follows Ogata and Banks, also where the front is too sharp for Galerkin', () => {
  expect(run('tracer-column').errors.maxNodal).toBeLessThan(2e-3);
  const sharp = run('tracer-column', 'parameters.D=0.003', 'mesh.interval.cells=200');
  expect(sharp).toMatchObject({ method: { name: 'fct' }, bounds: { kept: true } });
  expect(sharp.errors.l2).toBeLessThan(0.01);
});

test('rotating-bodies keep their bounds and their mass', () => {
  const after = (end) =>
    run('rotating-bodies', 'parameters.n=48', 'time.step=5e-3', `time.end=${end}`);
  const [start, later] = [after(1e-9), after(0.5)];
  expect(later.bounds).toMatchObject({ lower: 0, upper: 1, kept: true });
  expect(later.integral / start.integral).toBeCloseTo(1, 6);
});

test('channel-spill stays positive, and holds what has leaked less what has decayed', () => {
  const { bounds, integral } = run('channel-spill', 'time.end=20', 'time.step=0.16');
  expect(bounds.kept).toBe(true);
  expect(integral / ((0.5 / 0.002) * (Math.exp(-0.002 * 10) - Math.exp(-0.002 * 20)))).toBeCloseTo(
    1,
    3,
  );
});
