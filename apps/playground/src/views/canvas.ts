import { element, onceAFrame } from '../dom.js';
import type { AppStore, Pair, State } from '../state/state.js';
import { paletteOf, type Palette } from './palette.js';

const FONT_FAMILY = "'Inter Variable', system-ui, sans-serif";

/** What a view paints on. Lengths are in CSS pixels, each of which is `density` real ones. */
export interface Easel {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  readonly density: number;
  readonly palette: Palette;
}

export interface Rectangle {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export function write(
  { context, palette }: Easel,
  text: string,
  [x, y]: readonly number[],
  align: CanvasTextAlign = 'center',
  { colour = palette.muted, font = '11px' } = {},
): void {
  Object.assign(context, { fillStyle: colour, textAlign: align, textBaseline: 'middle' });
  context.font = `${font} ${FONT_FAMILY}`;
  context.fillText(text, x, y);
}

/** Strokes a line through the points. One that is not finite makes a gap. */
export function stroke(
  { context }: Easel,
  points: readonly (readonly number[])[],
  colour: string,
  width = 1,
): void {
  Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: 'round' });
  context.beginPath();
  let isDown = false;
  for (const [x, y] of points) {
    const isKnown = Number.isFinite(x + y);
    if (isKnown && isDown) context.lineTo(x, y);
    else if (isKnown) context.moveTo(x, y);
    isDown = isKnown;
  }
  context.stroke();
}

export function strokeBetween(easel: Easel, from: Pair, to: Pair, colour: string): void {
  stroke(easel, [from, to], colour);
}

export function clipTo({ context }: Easel, { left, top, right, bottom }: Rectangle): void {
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
}

/** Sizes a canvas, which clears it. */
export function easelOn(
  canvas: HTMLCanvasElement,
  [width, height]: Pair,
  density: number,
  isDark: boolean,
): Easel {
  canvas.width = Math.round(width * density);
  canvas.height = Math.round(height * density);
  const context = canvas.getContext('2d')!;
  context.scale(density, density);
  return { context, width, height, density, palette: paletteOf(isDark) };
}

/** A canvas that is painted anew when the selected values, its size, the theme or the fonts change. */
export function liveCanvas(
  store: AppStore,
  select: (state: State) => unknown[],
  paint: (easel: Easel, state: State) => void,
): HTMLCanvasElement {
  const canvas = element('canvas', { role: 'img' });
  const repaint = onceAFrame(() => {
    const { clientWidth, clientHeight } = canvas;
    if (clientWidth * clientHeight === 0) return;
    paint(
      easelOn(canvas, [clientWidth, clientHeight], devicePixelRatio, store.state.isDark),
      store.state,
    );
  });
  new ResizeObserver(repaint).observe(canvas);
  document.fonts.addEventListener('loadingdone', repaint);
  store.watch((state) => [state.isDark, ...select(state)], repaint);
  return canvas;
}

/** Where on a canvas an event took place. */
export function placeOf(event: MouseEvent, canvas: Element): Pair {
  const { left, top } = canvas.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}
