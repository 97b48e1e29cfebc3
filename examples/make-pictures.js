// node examples/make-pictures.js
// Draws the pictures of the manual again.
import { sideBySide, toPng } from '@fem/plot';
import { solutionFigure, solve } from '@fem/problem';
import { loadProblem } from '@fem/problem/node';
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const picture = (example, ...set) =>
  solutionFigure(solve(loadProblem(here(`${example}.yaml`), { set })));
const save = (name, ...figures) =>
  writeFileSync(here(`../docs/images/${name}.png`), toPng(sideBySide(figures)));

const half = 'plot.width=800';
save('supg-afc', picture('interior-layer', half, 'method=supg'), picture('interior-layer', half));
save('hemker', picture('hemker/hemker', half, 'method=supg'), picture('hemker/hemker', half));
const spill = [half, 'time.end=50', 'plot.range=[0, 0.2]'];
save(
  'spill',
  picture('channel-spill', ...spill),
  picture('channel-spill', ...spill, 'method=low-order'),
);
