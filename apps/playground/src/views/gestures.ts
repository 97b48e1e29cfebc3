import type { Pair } from '../state/state.js';

const ARROWS: Readonly<Record<string, Pair>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Tells by how many pixels an element is dragged, or moved by the arrow keys in steps of `step`. */
export function onMove(
  target: HTMLElement | SVGElement,
  step: number,
  move: (by: Pair) => void,
): void {
  let last: PointerEvent | undefined;
  const node = target as HTMLElement;
  node.addEventListener('pointerdown', (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    node.setPointerCapture(event.pointerId);
    last = event;
  });
  node.addEventListener('pointermove', (event) => {
    if (last?.pointerId !== event.pointerId) return;
    move([event.clientX - last.clientX, event.clientY - last.clientY]);
    last = event;
  });
  node.addEventListener('lostpointercapture', () => (last = undefined));
  node.addEventListener('keydown', (event) => {
    const direction = ARROWS[event.key];
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    const length = event.shiftKey ? 5 * step : step;
    move([direction[0] * length, direction[1] * length]);
  });
}
