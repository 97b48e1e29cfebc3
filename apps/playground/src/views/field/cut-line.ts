// The cut line over a field, with a handle at each end and one in the middle.
import { element, svgElement } from '../../dom.js';
import { clamp } from '../../numbers.js';
import { shown, type Exhibit } from '../../state/shown.js';
import type { AppStore, Pair } from '../../state/state.js';
import { onMove } from '../gestures.js';
import { sample } from '../sampler.js';
import { cutOf, pointAt, spotInPlane, spotsAlong } from './box.js';
import { pixelOf } from './picking.js';
import type { Projection } from './projection.js';

/** Each handle, and the ends that it moves. */
const HANDLES = [
  { label: 'Start of the cut line', ends: [0] },
  { label: 'Cut line', ends: [0, 1] },
  { label: 'End of the cut line', ends: [1] },
];
const KEY_STEP = 4;
/** An odd number, so that one is in the middle. */
const POINT_COUNT = 201;

export class CutLine {
  private readonly strokes = ['halo', 'line'].map((name) => svgElement('path', { class: name }));
  private readonly handles = HANDLES.map(({ label, ends }, k) => {
    const handle = element('button', {
      class: `handle handle-${k}`,
      'aria-label': `${label}; the arrow keys move it`,
    });
    onMove(handle, KEY_STEP, (by) => this.move(ends, by));
    return handle;
  });
  readonly node = element(
    'div',
    { class: 'cut-line' },
    svgElement('svg', { 'aria-hidden': 'true' }),
    ...this.handles,
  );
  private projection?: Projection;

  constructor(private readonly store: AppStore) {
    this.node.firstElementChild!.append(...this.strokes);
  }

  /** On a surface the line follows the height. Without a projection it is hidden. */
  place(projection: Projection | undefined, exhibit: Exhibit | undefined): void {
    this.projection = projection;
    this.node.hidden = !projection || !exhibit;
    if (!projection || !exhibit) return;
    const { box } = projection;
    const points = spotsAlong(box, this.cut(projection), POINT_COUNT).map((spot) =>
      pointAt(box, spot),
    );
    const values = points.map((point) => sample(exhibit, point));
    const pixels = points.map((point, k) =>
      pixelOf(projection, point, Number.isNaN(values[k]) ? box.ranges[2][0] : values[k]),
    );
    const isDrawn = (k: number): boolean =>
      k >= 0 && !Number.isNaN(values[k]) && projection.isInWindow(pixels[k]);
    const path = pixels.map((pixel, k) =>
      isDrawn(k) ? `${isDrawn(k - 1) ? 'L' : 'M'}${pixel}` : '',
    );
    for (const line of this.strokes) line.setAttribute('d', path.join(''));
    this.handles.forEach((handle, k) => {
      const pixel = pixels[(k * (POINT_COUNT - 1)) / 2];
      handle.hidden = !projection.isInWindow(pixel) && document.activeElement !== handle;
      handle.style.translate = `${pixel[0]}px ${pixel[1]}px`;
    });
  }

  private cut({ box }: Projection): readonly [Pair, Pair] {
    return cutOf(this.store.state, shown(this.store.state)!, box);
  }

  private move(ends: readonly number[], by: Pair): void {
    const { projection } = this;
    if (!projection) return;
    const { box } = projection;
    const cut = this.cut(projection);
    const [from, to] = [[0, 0] as const, by].map((pixel) =>
      projection.spotAt(pixel, box.normal, 0),
    );
    const shift = box.plane.map((axis, k) => {
      const moving = ends.map((end) => cut[end][k]);
      return clamp(to[axis] - from[axis] || 0, -Math.min(...moving), 1 - Math.max(...moving));
    });
    const [start, end] = cut.map((place, k): Pair =>
      ends.includes(k) ? [place[0] + shift[0], place[1] + shift[1]] : place,
    );
    const pointer =
      ends.length === 1 ? pointAt(box, spotInPlane(box, [start, end][ends[0]])) : undefined;
    this.store.update({ cut: [start, end], pointer });
  }
}
