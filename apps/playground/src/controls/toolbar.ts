// The choice of view, above the panes.
import { element, setOptions } from '../dom.js';
import { brief } from '../numbers.js';
import { dimensionShown, shown } from '../state/shown.js';
import { HOME_CAMERA, MODES, type AppStore, type State, type Triple } from '../state/state.js';
import { AXES, boxOf, type Box } from '../views/field/box.js';
import { valueAt } from '../views/ticks.js';
import { segments } from './segments.js';

const MODE_LABELS = ['Map', 'Surface', 'Mesh'];
const MODE_LABELS_3D = ['Slice', 'Three slices', 'Mesh'];

function modeControls(store: AppStore): HTMLElement[] {
  const modes = segments('View', MODE_LABELS, (k) => {
    const camera = { ...store.state.camera, zoom: HOME_CAMERA.zoom };
    const isAlike = MODES[k] !== 'surface' && store.state.mode !== 'surface';
    store.update({ mode: MODES[k], ...(!isAlike && { camera }) });
  });
  const box = element('input', {
    type: 'checkbox',
    onchange: () => store.update({ showsEdges: box.checked }),
  });
  const text = element('span');
  const edges = element('label', { class: 'check' }, box, text);
  store.watch(
    (state) => [state.mode, dimensionShown(state)],
    (state) => {
      modes.show(
        MODES.indexOf(state.mode),
        dimensionShown(state) === 3 ? MODE_LABELS_3D : MODE_LABELS,
      );
      modes.node.hidden = dimensionShown(state) < 2;
      edges.hidden =
        dimensionShown(state) === 0 || (dimensionShown(state) > 1 && state.mode === 'mesh');
      text.textContent = dimensionShown(state) === 1 ? 'Nodes' : 'Edges';
    },
  );
  return [modes.node, edges];
}

function fieldControl(store: AppStore): HTMLElement {
  const select = element('select', { onchange: () => store.update({ field: select.value }) });
  const label = element('label', { class: 'check' }, 'Field', select);
  store.watch(
    (state) => [shown(state)],
    (state) => {
      const lead = shown(state)?.lead;
      const names = lead?.frame.geometry ? lead.frame.fields.map(({ name }) => name) : [];
      label.hidden = names.length < 2;
      setOptions(select, names, lead?.field.name ?? '');
    },
  );
  return label;
}

function sliceControls(store: AppStore): HTMLElement {
  const box = (): Box => boxOf(shown(store.state)!, store.state.slice);
  const axes = segments('Axis across the slice', AXES, (axis) =>
    store.update({ slice: { axis, at: box().at } }),
  );
  const move = (): void => {
    const { normal, at } = box();
    const moved = at.with(normal, range.valueAsNumber) as unknown as Triple;
    store.update({ slice: { axis: normal, at: moved } });
  };
  const range = element('input', {
    type: 'range',
    max: 1,
    step: 0.01,
    'aria-label': 'Place of the slice',
    oninput: move,
  });
  const place = element('output');
  const node = element('div', { class: 'slice' }, axes.node, range, place);
  store.watch(
    (state) => [shown(state), state.slice],
    (state) => {
      node.hidden = dimensionShown(state) !== 3;
      if (node.hidden) return;
      const { normal, at, ranges } = box();
      axes.show(normal);
      range.valueAsNumber = at[normal];
      range.ariaValueText =
        place.textContent = `${AXES[normal]} = ${brief(valueAt(ranges[normal], at[normal]), 3)}`;
    },
  );
  return node;
}

/** What the solver is doing, and the button that stops it or starts it again. */
function solverControls(store: AppStore, cancel: () => void): HTMLElement {
  const isRunning = ({ solves }: State): boolean =>
    solves.some(({ status }) => status === 'running');
  const onclick = (): void =>
    isRunning(store.state) ? cancel() : store.update({ retries: store.state.retries + 1 });
  const button = element('button', { onclick });
  const text = element('span');
  store.watch(
    ({ solves }) => [solves],
    (state) => {
      const running = state.solves.find(({ status }) => status === 'running');
      const isCancelled = state.solves.some(({ status }) => status === 'cancelled');
      const { phase = 'solving', iteration } = running?.progress ?? {};
      const threads = state.solves[0]?.threads ?? 1;
      const idle = isCancelled ? 'cancelled' : `${threads} ${threads === 1 ? 'thread' : 'threads'}`;
      text.textContent = running ? `${phase} ${iteration ?? ''}` : idle;
      const label = running ? 'Cancel' : 'Solve again';
      if (button.textContent !== label) button.textContent = label;
    },
  );
  return element('div', { class: 'solver' }, text, button);
}

export function toolbar(store: AppStore, cancel: () => void): HTMLElement {
  return element(
    'div',
    { class: 'toolbar' },
    ...modeControls(store),
    fieldControl(store),
    sliceControls(store),
    solverControls(store, cancel),
  );
}
