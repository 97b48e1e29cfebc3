import { plotLines, plotMesh, sideBySide, type Figure } from '@fem/plot';
import type { Result } from '../report/result.js';

const NORM_NAMES = { energy: 'energy', supg: 'SUPG', h1Semi: 'H1', l2: 'L2' };
const PANEL_WIDTH = 760;

/** Estimate and error against the unknowns; in time, these and the cells against the time. */
function courseFigure({ problem, report }: Result): Figure {
  const meshes = report.adapt!;
  const { name, norm } = report.estimator!;
  const x = meshes.map(({ time, unknowns }) => time ?? unknowns);
  const series = [{ name: `estimate (${name})`, x, y: meshes.map(({ estimate }) => estimate) }];
  if (meshes[0].errors)
    series.push({ name: 'error', x, y: meshes.map(({ errors }) => errors![norm]) });
  const yLabel = `error in the ${NORM_NAMES[norm]} norm`;
  if (!problem.spec.time) {
    const { title } = problem.spec;
    return plotLines(series, {
      title,
      xLabel: 'unknowns',
      yLabel,
      logX: true,
      logY: true,
      markers: true,
    });
  }
  const cells = [{ name: 'cells', x, y: meshes.map((mesh) => mesh.cells) }];
  const panel = { xLabel: 't', width: PANEL_WIDTH, markers: meshes.length < 50 };
  return sideBySide([
    plotLines(cells, { ...panel, title: 'Cells' }),
    plotLines(series, { ...panel, title: 'Estimate', yLabel }),
  ]);
}

/** The pictures of an adaptive run, by what they add to a file's name. */
export function adaptFigures(result: Result): [string, Figure][] {
  if (!result.report.adapt) return [];
  const { title, plot } = result.problem.spec;
  return [
    ['.mesh', plotMesh(result.space.mesh, { title, width: plot.width })],
    ['.adapt', courseFigure(result)],
  ];
}
