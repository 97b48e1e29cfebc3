// How the solves went: residuals, and over several frames the extremes or the error estimate.
import { element } from '../dom.js';
import { brief } from '../numbers.js';
import { shown, type Shown } from '../state/shown.js';
import type { AppStore, State } from '../state/state.js';
import { liveCanvas, write } from './canvas.js';
import { paintChart, type Chart } from './chart.js';

interface History {
  readonly name: string;
  readonly applies: (all: Shown) => boolean;
  readonly chart: (state: State, all: Shown) => Chart;
  readonly caption?: (state: State) => string;
}

const isInTime = ({ outlook }: Shown): boolean => outlook.course === 'time';

function residualChart({ solves }: State, all?: Shown): Chart {
  const time = all && isInTime(all) ? all.lead.frame.position : undefined;
  return {
    curves: solves.map(({ residuals }, series) => ({
      x: residuals.map(([at]) => at),
      y: residuals.map(([, residual]) => residual),
      series,
    })),
    xName: time === undefined ? 'iteration' : 't',
    isLogY: true,
    cursor: time,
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

/** The estimate on each mesh, and where it is known, the error that it estimates. */
function estimateChart({ solves }: State, { lead }: Shown): Chart {
  const curves = solves.flatMap(({ frames }, series) => {
    const reports = frames.map(({ report }) => report);
    const x = reports.map(({ unknowns }) => unknowns);
    const errors = reports.map(({ errors, estimator }) => errors?.[estimator?.norm ?? ''] ?? NaN);
    return [
      { x, y: reports.map(({ estimate }) => estimate ?? NaN), series },
      { x, y: errors, series, isDashed: true },
    ];
  });
  const cursor = lead.frame.report.unknowns;
  return { curves, xName: 'unknowns', isLogX: true, isLogY: true, hasDots: true, cursor };
}

function unknownsChart({ solves }: State, { lead }: Shown): Chart {
  const curves = solves.map(({ frames }, series) => ({
    x: frames.map(({ position }) => position),
    y: frames.map(({ report }) => report.unknowns),
    series,
  }));
  return { curves, xName: 't', cursor: lead.frame.position };
}

const HISTORIES: readonly History[] = [
  {
    name: 'Estimate',
    applies: ({ outlook }) => outlook.course === 'levels',
    chart: estimateChart,
    caption: (state) => (shown(state)?.lead.frame.report.errors ? 'dashed: the true error' : ''),
  },
  {
    name: 'Unknowns',
    applies: (all) => isInTime(all) && !!all.lead.frame.report.adapt,
    chart: unknownsChart,
  },
  {
    name: 'Min and max',
    applies: isInTime,
    chart: extremesChart,
  },
  { name: 'Residual', applies: () => true, chart: residualChart, caption: remarks },
];

/** What there is to say of the solves that have no history of residuals. */
function remarks({ solves }: State): string {
  const texts = solves.flatMap(({ status, residuals, frames }, side) => {
    const report = frames.at(-1)?.report;
    if (status !== 'done' || residuals.length > 0 || !report) return [];
    return `${'AB'[side]}: ${brief(report.residual, 2)}`;
  });
  return texts.length > 0 ? `${texts.join(', ')}, without iterating` : '';
}

export function historyChart(store: AppStore): HTMLElement {
  const offered = (state: State): readonly History[] => {
    const all = shown(state);
    return all ? HISTORIES.filter(({ applies }) => applies(all)) : HISTORIES.slice(-1);
  };
  const chosen = (state: State): History =>
    offered(state).find(({ name }) => name === state.history) ?? offered(state)[0];

  const isEmpty = (state: State): boolean =>
    chosen(state).chart === residualChart &&
    state.solves.every(({ residuals }) => residuals.length === 0);

  const caption = element('p');
  const canvas = liveCanvas(
    store,
    (state) => [state.solves, shown(state), state.history],
    (easel, state) => {
      if (isEmpty(state))
        write(easel, 'No iterations to show', [easel.width / 2, easel.height / 2 - 10]);
      else paintChart(easel, chosen(state).chart(state, shown(state)!));
    },
  );
  const tabs = HISTORIES.map(({ name }) =>
    element('button', { class: 'tab', onclick: () => store.update({ history: name }) }, name),
  );
  const node = element(
    'section',
    { class: 'chart card' },
    element('header', {}, ...tabs, caption),
    element('div', { class: 'picture' }, canvas),
  );
  store.watch(
    (state) => [state.solves, state.history],
    (state) => {
      const isDirect = state.solves.every(({ frames }) => frames.at(-1)?.report.iterations === 0);
      node.classList.toggle('empty', isDirect && isEmpty(state));
      caption.textContent = chosen(state).caption?.(state) ?? '';
      canvas.ariaLabel = chosen(state).name;
      HISTORIES.forEach((history, k) => {
        tabs[k].hidden = !offered(state).includes(history);
        tabs[k].ariaPressed = String(history === chosen(state));
      });
    },
  );
  return node;
}
