import { dimensionOf, shown, type Exhibit } from '../state/shown.js';
import type { Pair, State } from '../state/state.js';
import type { Easel } from './canvas.js';
import { paintChart } from './chart.js';
import { profileChart, trajectoryChart } from './curves.js';
import { paintField } from './field/paint-field.js';
import { pick, pixelOf } from './field/picking.js';
import type { Projection } from './field/projection.js';

/** What has been painted, and where. */
export interface Painting {
  readonly exhibit: Exhibit;
  /** In 2D and 3D. */
  readonly projection?: Projection;
  pointAt(pixel: Pair): number[] | undefined;
  pixelOf(point: readonly number[], value: number): Pair;
}

/** Paints one method's solution, in whatever way suits its dimension. */
export function paintPane(easel: Easel, state: State, side: number): Painting | undefined {
  const all = shown(state);
  const exhibit = all?.exhibits[side];
  if (!all || !exhibit) return undefined;
  const dimension = dimensionOf(all);
  if (dimension >= 2) {
    const projection = paintField(easel, state, all, exhibit);
    return {
      exhibit,
      projection,
      pointAt: (pixel) => pick(projection, exhibit, pixel),
      pixelOf: (point, value) => pixelOf(projection, point, value),
    };
  }
  const chart =
    dimension === 1
      ? { ...profileChart(all, [side]), hasDots: state.showsEdges }
      : trajectoryChart(state.solves[side].frames, exhibit.frame);
  const axes = paintChart(easel, chart);
  return {
    exhibit,
    pointAt([pixel]) {
      const x = axes.xAt(pixel);
      return x === undefined ? undefined : [x];
    },
    pixelOf: ([x], value) => axes.place(x, value),
  };
}
