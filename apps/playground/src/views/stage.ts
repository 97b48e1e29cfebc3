import { element } from '../dom.js';
import { dimensionShown, shown } from '../state/shown.js';
import type { AppStore, State } from '../state/state.js';
import { liveCanvas } from './canvas.js';
import { paintColourBar } from './colour-bar.js';
import { cutChart } from './cut-chart.js';
import { boxOf } from './field/box.js';
import { historyChart } from './history-chart.js';
import { pane } from './pane.js';

/** Two flat views of a domain wider than this lie one above the other. */
const WIDE_ASPECT = 2.4;

const hasPlane = (state: State): boolean => dimensionShown(state) >= 2;

function isWide(state: State): boolean {
  const all = shown(state);
  if (!all || !hasPlane(state) || state.mode === 'surface') return false;
  const { sides, plane } = boxOf(all, state.slice);
  return sides[plane[0]] > WIDE_ASPECT * sides[plane[1]];
}

/** The two panes, over the colour bar that they share. */
export function panes(store: AppStore): HTMLElement[] {
  const pair = element('div', { class: 'panes' }, pane(store, 0), pane(store, 1));
  const bar = liveCanvas(
    store,
    (state) => [shown(state)],
    (easel, state) => {
      const all = shown(state);
      if (all) paintColourBar(easel, all);
    },
  );
  bar.className = 'colour-bar';
  bar.ariaLabel = 'The colour scale';
  store.watch(
    (state) => [isWide(state), hasPlane(state)],
    (state) => {
      pair.classList.toggle('wide', isWide(state));
      bar.hidden = !hasPlane(state);
    },
  );
  return [pair, bar];
}

export function charts(store: AppStore): HTMLElement {
  const node = element('div', { class: 'charts' }, cutChart(store), historyChart(store));
  store.watch(
    (state) => [dimensionShown(state)],
    (state) => (node.hidden = dimensionShown(state) === 0),
  );
  return node;
}
