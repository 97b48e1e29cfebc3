// How the solves went: residuals, and over several frames the extremes or the error estimate.
import { element } from '../dom.js';
import { brief } from '../numbers.js';
import { shown, type Shown } from '../state/shown.js';
import type { AppStore, State } from '../state/state.js';
import { liveCanvas, write, type Easel } from './canvas.js';
import { paintChart, type Chart } from './chart.js';

interface History {
  readonly name: string;
  readonly applies: (all: Shown) => boolean;
  readonly chart: (state: State, all: Shown) => Chart;
}

function residualChart({ solves }: State, all?: Shown): Chart {
  const isInTime = all?.outlook.course === 'time';
  return {
    curves: solves.map(({ residuals }, series) => ({
      x: residuals.map(([at]) => at),
      y: residuals.map(([, residual]) => residual),
      series,
    })),
    xName: isInTime ? 't' : 'iteration',
    isLogY: true,
    cursor: isInTime ? all.lead.frame.position : undefined,
  };
}

function extremesChart({ solves }: State, { lead, scale }: Shown): Chart {
  const index = lead.frame.fields.indexOf(lead.field);
  const curves = solves.flatMap(({ frames }, series) =>
    [0, 1].map((end) => ({
      x: frames.map(({ position }) => position),
      y: frames.map(({ fields }) => fields[index]?.extent[end] ?? NaN),
      series,
    })),
  );
  return { curves, xName: 't', bounds: scale.bounds, cursor: lead.frame.position };
}

const HISTORIES: readonly History[] = [
  {
    name: 'Min and max',
    applies: ({ outlook, lead }) => outlook.course === 'time' && !!lead.frame.geometry,
    chart: extremesChart,
  },
  { name: 'Residual', applies: () => true, chart: residualChart },
];

/** What there is to say of the solves that have no history of residuals. */
function remarks({ solves }: State): string[] {
  return solves.flatMap(({ status, residuals, frames }, side) => {
    const report = frames.at(-1)?.report;
    if (status !== 'done' || residuals.length > 0 || !report) return [];
    return `${'AB'[side]}: no iterations; residual ${brief(report.residual, 2)}`;
  });
}

function paintResiduals(easel: Easel, state: State, chart: Chart): void {
  const isEmpty = chart.curves.every(({ x }) => x.length === 0);
  if (!isEmpty) paintChart(easel, chart);
  remarks(state).forEach((text, k) => {
    if (isEmpty)
      write(easel, text, [easel.width / 2, easel.height / 2 - 18 + 18 * k], 'center', {
        font: '12px',
      });
    else write(easel, text, [easel.width - 20, 18], 'right');
  });
}

export function historyChart(store: AppStore): HTMLElement {
  const offered = (state: State): readonly History[] => {
    const all = shown(state);
    return all ? HISTORIES.filter(({ applies }) => applies(all)) : HISTORIES.slice(-1);
  };
  const chosen = (state: State): History =>
    offered(state).find(({ name }) => name === state.history) ?? offered(state)[0];

  const canvas = liveCanvas(
    store,
    (state) => [state.solves, shown(state), state.history],
    (easel, state) => {
      const { chart } = chosen(state);
      if (chart === residualChart) paintResiduals(easel, state, residualChart(state, shown(state)));
      else paintChart(easel, chart(state, shown(state)!));
    },
  );
  const tabs = HISTORIES.map(({ name }) =>
    element('button', { class: 'tab', onclick: () => store.update({ history: name }) }, name),
  );
  store.watch(
    (state) => [chosen(state), ...offered(state)],
    (state) => {
      canvas.ariaLabel = chosen(state).name;
      HISTORIES.forEach((history, k) => {
        tabs[k].hidden = !offered(state).includes(history);
        tabs[k].ariaPressed = String(history === chosen(state));
      });
    },
  );
  return element(
    'section',
    { class: 'chart card' },
    element('header', {}, ...tabs),
    element('div', { class: 'picture' }, canvas),
  );
}
