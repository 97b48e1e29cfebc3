// node examples/make-pictures.js
// Draws the pictures of the manual again.
import { plotLines, plotMesh, sideBySide, toPng } from '@fem/plot';
import * as afc from '@fem/afc';
import { addMethod, compare, comparisonFigures, solutionFigure, solve } from '@fem/problem';
import { loadProblem } from '@fem/problem/node';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import myLimiter from './plugin/my-limiter.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const picture = (example, ...set) =>
  solutionFigure(solve(loadProblem(here(`${example}.yaml`), { set })));
const save = (name, ...figures) =>
  writeFileSync(here(`../docs/images/${name}.png`), toPng(sideBySide(figures)));

const half = 'plot.width=800';
save('supg-afc', picture('interior-layer', half, 'method=supg'), picture('interior-layer', half));
save('hemker', picture('hemker/hemker', half, 'method=supg'), picture('hemker/hemker', half));
const band = solve(loadProblem(here('rotating-band.yaml'), { set: [half] }));
save(
  'rotating-band',
  plotMesh(band.space.mesh, { title: 'Its mesh', width: 800 }),
  solutionFigure(band),
);
const spill = [half, 'time.end=50', 'plot.range=[0, 0.2]'];
save(
  'spill',
  picture('channel-spill', ...spill),
  picture('channel-spill', ...spill, 'method=low-order'),
);

const adapted = (example) => solve(loadProblem(here(`${example}.yaml`), { set: [half] }));
const meshOf = ({ space }) => plotMesh(space.mesh, { title: 'The last mesh', width: 800 });
const [layer, front] = ['adaptive-layer', 'rotating-front'].map(adapted);
const curve = (name, pick) => {
  const meshes = layer.report.adapt;
  return { name, x: meshes.map(({ unknowns }) => unknowns), y: meshes.map(pick) };
};
const curves = [
  curve('estimate', (mesh) => mesh.estimate),
  curve('error', (mesh) => mesh.errors.energy),
];
const axes = { xLabel: 'unknowns', logX: true, logY: true, markers: true, width: 800 };
save('adaptive-layer', meshOf(layer), plotLines(curves, { title: 'In the energy norm', ...axes }));
save('adaptive-front', solutionFigure(front), meshOf(front));
save('adaptive-hemker', meshOf(adapted('hemker/adaptive')));
save('solutes', picture('reacting-solutes'));

addMethod(myLimiter({ afc }));
const cut = [half, 'lines=[{name: cut, from: [0.1, 0.25], to: [0.4, 0.25]}]'];
const methods = ['supg', 'afc:none', 'afc:muas', 'afc:imbalance', 'afc:imbalance:power=6'];
const race = compare(loadProblem(here('interior-layer.yaml'), { set: cut }), { methods });
save('plugin', comparisonFigures(race).lines);
