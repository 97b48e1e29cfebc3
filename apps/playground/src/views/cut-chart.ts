// Both methods along the cut line, or in 1D along the whole interval.
import { element } from '../dom.js';
import { brief } from '../numbers.js';
import { dimensionOf, dimensionShown, shown, type Shown } from '../state/shown.js';
import type { AppStore, State } from '../state/state.js';
import { liveCanvas, placeOf } from './canvas.js';
import { paintChart, type Chart, type ChartAxes } from './chart.js';
import { profileChart } from './curves.js';
import { boxOf, cutOf, pointAt, spotsAlong } from './field/box.js';
import { sample } from './sampler.js';

const POINT_COUNT = 601;

interface Section {
  readonly chart: Chart;
  readonly caption: string;
  pointAt(x: number): readonly number[];
}

function sectionOf(state: State, all: Shown): Section {
  if (dimensionOf(all) === 1)
    return { chart: profileChart(all, [0, 1]), caption: '', pointAt: (x) => [x] };
  const box = boxOf(all, state.slice);
  const points = spotsAlong(box, cutOf(state, all, box), POINT_COUNT).map((spot) =>
    pointAt(box, spot),
  );
  const x = points.map((point) =>
    Math.hypot(...point.map((value, axis) => value - points[0][axis])),
  );
  const curves = all.exhibits.flatMap((exhibit, series) =>
    exhibit ? { x, y: points.map((point) => sample(exhibit, point)), series } : [],
  );
  // In time the axis holds still. Otherwise it fits the curves.
  const yRange = all.outlook.course === 'time' ? all.scale.heights : undefined;
  const [from, to] = [points[0], points.at(-1)!].map(
    (point) => `(${point.map((value) => brief(value, 3)).join(', ')})`,
  );
  return {
    chart: { curves, xName: 'distance', yRange, bounds: all.scale.bounds },
    caption: `${from} to ${to}`,
    pointAt: (distance) => points[x.findLastIndex((at) => at <= distance)],
  };
}

export function cutChart(store: AppStore): HTMLElement {
  const title = element('h2');
  const caption = element('p');
  let painted: { section: Section; axes: ChartAxes } | undefined;
  const canvas = liveCanvas(
    store,
    (state) => [shown(state), state.cut, state.slice],
    (easel, state) => {
      const all = shown(state);
      const section = all && dimensionOf(all) > 0 ? sectionOf(state, all) : undefined;
      painted = section && { section, axes: paintChart(easel, section.chart) };
      caption.textContent = section?.caption ?? '';
    },
  );
  canvas.ariaLabel = 'The values along the cut line';
  canvas.addEventListener('pointermove', (event) => {
    const x = painted?.axes.xAt(placeOf(event, canvas)[0]);
    store.update({ pointer: x === undefined ? undefined : painted!.section.pointAt(x) });
  });
  canvas.addEventListener('pointerleave', () => store.update({ pointer: undefined }));

  const node = element(
    'section',
    { class: 'chart card cut-chart' },
    element('header', {}, title, caption),
    element('div', { class: 'picture' }, canvas),
  );
  store.watch(
    (state) => [shown(state)],
    (state) => {
      const dimension = dimensionShown(state);
      node.hidden = dimension === 1 && state.solves.length === 1;
      title.textContent = dimension === 1 ? 'Both methods' : 'Along the cut';
    },
  );
  return node;
}
