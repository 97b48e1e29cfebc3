// The words above and over a pane: its method, its figures, and how its solve is going.
import { formatCount } from '@fem/plot/parts';
import { element, fill } from '../dom.js';
import { brief } from '../numbers.js';
import { shown, type Exhibit, type Scale } from '../state/shown.js';
import type { AppStore, Solve } from '../state/state.js';

export const badge = (side: number): HTMLElement =>
  element('span', { class: `badge side-${side}` }, 'AB'[side]);

function extremes({ field: { extent } }: Exhibit, { check: { allowed } }: Scale): HTMLElement[] {
  const alarms = [extent[0] < allowed[0] && 'below', extent[1] > allowed[1] && 'above'];
  return ['min', 'max'].map((name, k) =>
    element(
      'span',
      {
        class: `extreme ${alarms[k] || ''}`,
        title: alarms[k] && `This is ${alarms[k]} the bound that the data imply.`,
      },
      `${name} `,
      element('b', {}, brief(extent[k])),
    ),
  );
}

function cost({ frame: { report } }: Exhibit): string {
  const {
    unknowns,
    iterations,
    steps,
    estimate,
    errors,
    seconds: { total },
  } = report;
  const work =
    steps === undefined
      ? iterations > 0 && formatCount(iterations, 'iteration', 'iterations')
      : `${formatCount(steps, 'step', 'steps')} to t = ${brief(report.time!)}`;
  return [
    formatCount(unknowns, 'unknown', 'unknowns'),
    work,
    estimate !== undefined && `estimate ${brief(estimate, 3)}`,
    errors?.l2 !== undefined && `L² error ${brief(errors.l2, 3)}`,
    total < 1 ? `${Math.ceil(1000 * total)} ms` : `${brief(total, 3)} s`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function paneHeading(store: AppStore, side: number): HTMLElement {
  const heading = element('header');
  store.watch(
    (state) => [shown(state)],
    (state) => {
      const all = shown(state);
      const exhibit = all?.exhibits[side];
      const reason = exhibit?.frame.report.methodReason;
      fill(
        heading,
        element(
          'h2',
          { title: reason && `Chosen because ${reason}.` },
          badge(side),
          exhibit?.frame.title,
        ),
        element(
          'p',
          { class: 'extremes' },
          ...(exhibit && exhibit.frame.geometry ? extremes(exhibit, all.scale) : []),
        ),
        element('p', { class: 'cost' }, exhibit && cost(exhibit)),
      );
    },
  );
  return heading;
}

function verdict(store: AppStore, { status, failure }: Solve): HTMLElement | undefined {
  const card = (kind: string, text: string, button?: HTMLElement): HTMLElement =>
    element('div', { class: `verdict ${kind}` }, element('p', {}, text), button);
  if (status === 'failed') return card('failed', failure!.message);
  if (status !== 'oversized') return undefined;
  const accept = (): void => store.update({ isSizeAccepted: true });
  return card(
    'asking',
    `${failure!.message} It may take long, and use much memory.`,
    element('button', { class: 'primary', onclick: accept }, 'Solve anyway'),
  );
}

/** A bar while the solve runs, and a card if it cannot. */
export function paneStatus(store: AppStore, side: number): HTMLElement[] {
  const bar = element('progress', { 'aria-label': 'Progress' });
  const card = element('div', { class: 'verdicts', role: 'alert' });
  store.watch(
    ({ solves }) => [solves[side]?.status, solves[side]?.progress],
    ({ solves }) => {
      const fraction = solves[side]?.progress?.fraction;
      bar.hidden = solves[side]?.status !== 'running';
      if (Number.isFinite(fraction)) bar.value = fraction!;
      else bar.removeAttribute('value');
    },
  );
  store.watch(
    ({ solves }) => [solves[side]?.failure],
    ({ solves }) => fill(card, solves[side] && verdict(store, solves[side])),
  );
  return [bar, card];
}

export function paneWarnings(store: AppStore, side: number): HTMLElement {
  const list = element('ul', { class: 'warnings' });
  store.watch(
    ({ solves }) => [solves[side]?.frames],
    ({ solves }) => {
      const { converged = true, warnings = [] } = solves[side]?.frames.at(-1)?.report ?? {};
      const texts = converged
        ? warnings
        : ['Not converged: this is the last iterate, and no solution.', ...warnings];
      fill(list, ...texts.map((text) => element('li', {}, text)));
    },
  );
  return list;
}
