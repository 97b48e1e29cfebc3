import { element } from '../dom.js';
import { shown } from '../state/shown.js';
import type { AppStore } from '../state/state.js';
import { liveCanvas, placeOf } from './canvas.js';
import { CutLine } from './field/cut-line.js';
import { steer } from './field/steering.js';
import { paintPane, type Painting } from './paint-pane.js';
import { Readout } from './readout.js';
import { paneHeading, paneStatus, paneWarnings } from './summary.js';

const HINT = 'The arrow keys turn or pan it, + and − zoom, and 0 resets it.';

/** One method's solution, with all that lies over it. */
export function pane(store: AppStore, side: number): HTMLElement {
  const cutLine = new CutLine(store);
  const readout = new Readout();
  let painting: Painting | undefined;

  const canvas = liveCanvas(
    store,
    (state) => [shown(state), state.mode, state.showsEdges, state.camera, state.slice],
    (easel, state) => {
      painting = paintPane(easel, state, side);
      cutLine.place(painting?.projection, painting?.exhibit);
      readout.place(painting, state.pointer);
    },
  );
  canvas.tabIndex = 0;
  canvas.ariaLabel = `The solution of method ${'AB'[side]}. ${HINT}`;
  steer(store, canvas, () => painting?.projection);
  const point = (event: PointerEvent): void => {
    const isDragging = event.type === 'pointermove' && event.buttons !== 0;
    store.update({ pointer: isDragging ? undefined : painting?.pointAt(placeOf(event, canvas)) });
  };
  canvas.addEventListener('pointerdown', point);
  canvas.addEventListener('pointermove', point);
  canvas.addEventListener('pointerleave', ({ pointerType }) => {
    // A finger leaves as it is lifted, and only then can the value be read.
    if (pointerType !== 'touch') store.update({ pointer: undefined });
  });

  const node = element(
    'section',
    { class: 'pane card', 'aria-label': `Solution ${'AB'[side]}` },
    paneHeading(store, side),
    element(
      'div',
      { class: 'picture' },
      canvas,
      cutLine.node,
      readout.node,
      ...paneStatus(store, side),
    ),
    paneWarnings(store, side),
  );
  store.watch(
    ({ pointer }) => [pointer],
    ({ pointer }) => readout.place(painting, pointer),
  );
  store.watch(
    ({ cut }) => [cut],
    (state) => shown(state) && cutLine.place(painting?.projection, painting?.exhibit),
  );
  store.watch(
    ({ solves }) => [solves[side]?.status, solves[side]?.isStale],
    ({ solves }) => {
      node.hidden = side > 0 && !solves[side];
      node.dataset.status = solves[side]?.status;
      node.classList.toggle('stale', solves[side]?.isStale ?? false);
    },
  );
  return node;
}
