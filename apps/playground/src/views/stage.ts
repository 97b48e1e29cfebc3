import { element } from '../dom.js';
import { dimensionShown, shown } from '../state/shown.js';
import type { AppStore, State } from '../state/state.js';
import { liveCanvas } from './canvas.js';
import { paintColourBar } from './colour-bar.js';
import { cutChart } from './cut-chart.js';
import { boxOf } from './field/box.js';
import { historyChart } from './history-chart.js';
import { pane } from './pane.js';

/** Two panes of a domain wider than this lie one above the other. */
const STACKED_ASPECT = 2.4;
/** A single pane of a domain narrower than this has the charts beside it. */
const FULL_WIDTH_ASPECT = 1.5;

/** How the panes and the charts share the room. See styles/stage.css. */
function layoutOf(state: State): 'pair' | 'stacked' | 'charts-beside' {
  const all = shown(state);
  if (dimensionShown(state) < 2) return 'pair';
  const box = all && boxOf(all, state.slice);
  const aspect =
    box && state.mode !== 'surface' ? box.sides[box.plane[0]] / box.sides[box.plane[1]] : 1;
  if (aspect > STACKED_ASPECT) return 'stacked';
  return !state.rival && aspect < FULL_WIDTH_ASPECT ? 'charts-beside' : 'pair';
}

function colourBar(store: AppStore): HTMLElement {
  const bar = liveCanvas(
    store,
    (state) => [shown(state)],
    (easel, state) => {
      const all = shown(state);
      if (all) paintColourBar(easel, all);
    },
  );
  return Object.assign(bar, { className: 'colour-bar', ariaLabel: 'The colour scale' });
}

/** All the views. `footer` goes under the panes. */
export function views(store: AppStore, footer: HTMLElement): HTMLElement {
  const panes = element('div', { class: 'panes' }, pane(store, 0), pane(store, 1));
  const bar = colourBar(store);
  const charts = element('div', { class: 'charts' }, cutChart(store), historyChart(store));
  const node = element(
    'div',
    {},
    element('div', { class: 'solutions' }, panes, bar, footer),
    charts,
  );
  store.watch(
    (state) => [layoutOf(state), dimensionShown(state)],
    (state) => {
      node.className = `views ${layoutOf(state)}`;
      bar.hidden = dimensionShown(state) < 2;
      charts.hidden = dimensionShown(state) === 0;
    },
  );
  return node;
}
