// node examples/make-pictures-1d.js
// Draws the pictures of docs/tutorial-1d.md again.
import { plotLines, sideBySide, toPng } from '@fem/plot';
import { solve } from '@fem/problem';
import { loadProblem } from '@fem/problem/node';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const save = (name, ...figures) =>
  writeFileSync(here(`../docs/images/1d-${name}.png`), toPng(sideBySide(figures)));
const run = (method, ...set) =>
  solve(loadProblem(here('layer-1d.yaml'), { set: [`method=${method}`, ...set] }));

function curve(name, { space, u }) {
  return { name, x: space.dofCoordinates, y: u };
}

/** Some methods beside the solution, for which a nodally exact method on a fine mesh stands. */
function profiles(title, methods, cells, ...set) {
  const exact = curve('exact', run('ilin-allen-southwell', 'mesh.interval.cells=1000', ...set));
  const curves = methods.map((method) =>
    curve(method, run(method, `mesh.interval.cells=${cells}`, ...set)),
  );
  return plotLines([exact, ...curves], { title, xLabel: 'x', yLabel: 'u', width: 800 });
}

save(
  'galerkin',
  profiles('10 cells: Pe = 5', ['galerkin'], 10),
  profiles('50 cells: Pe = 1', ['galerkin'], 50),
);
save(
  'cures',
  profiles('20 cells: Pe = 2.5', ['upwind', 'ilin-allen-southwell'], 20),
  profiles('A quadratic bubble at Pe = 25', ['bubble'], 20, 'parameters.eps=0.001'),
);

const sigmas = Array.from({ length: 31 }, (_, k) => k / 20);
const lastErrors = [10, 20, 50].map((cells) => {
  const exact = run('ilin-allen-southwell', `mesh.interval.cells=${cells}`).u[cells - 1];
  const errorAt = (sigma) => {
    const method = `{name: artificial-diffusion, amount: ${sigma / (2 * cells)}}`;
    return run(method, `mesh.interval.cells=${cells}`).u[cells - 1] - exact;
  };
  return { name: `Pe = ${50 / cells}`, x: sigmas, y: sigmas.map(errorAt) };
});
save(
  'amount',
  plotLines([...lastErrors, { name: 'no error', x: [0, 1.5], y: [0, 0] }], {
    title: 'The error at the last inner node',
    xLabel: 'added diffusion, in units of bh/2',
    width: 900,
  }),
);

const counts = [10, 20, 40, 80, 160, 320, 640];
const METHODS = {
  galerkin: 'galerkin',
  upwind: 'upwind',
  'ilin-allen-southwell': 'ilin-allen-southwell',
  'petrov-galerkin': 'petrov-galerkin',
  '5 points': '{name: exponential-fitting, points: 5}',
};

/** The largest nodal error, against local-green, which has none. */
function refinement(title, ...set) {
  const on = (method, cells) => run(method, `mesh.interval.cells=${cells}`, ...set).u;
  const errorOf = (method, cells) => {
    const exact = on('local-green', cells);
    return Math.max(...on(method, cells).map((value, i) => Math.abs(value - exact[i])));
  };
  const series = Object.entries(METHODS).map(([name, method]) => ({
    name,
    x: counts,
    y: counts.map((cells) => errorOf(method, cells)),
  }));
  const axes = { xLabel: 'cells', yLabel: 'largest nodal error', logX: true, logY: true };
  return plotLines(series, { title, ...axes, markers: true, width: 800 });
}

const varying = ['equation.velocity=[2 - x]', 'equation.source=exp(x)'];
save(
  'orders',
  refinement('ε = 0.01', ...varying),
  refinement('ε = 0.00001', 'parameters.eps=1e-5', ...varying),
);
