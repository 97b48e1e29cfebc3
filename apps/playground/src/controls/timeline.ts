// Play and scrub through the times of a run, or the meshes of an adaptive solve.
import { element, fill } from '../dom.js';
import { brief } from '../numbers.js';
import { positions, shown } from '../state/shown.js';
import type { AppStore, State } from '../state/state.js';
import { icon } from './icons.js';

const MILLISECONDS_A_FRAME = { time: 50, levels: 450 };
const FRAMES_A_PLAY = 100;

const latestShown = (state: State): number =>
  Math.max(0, ...(shown(state)?.exhibits ?? []).map((exhibit) => exhibit?.frame.position ?? 0));

/** The index of what is shown, among `positions`. */
const indexOf = (state: State): number =>
  Math.max(
    0,
    positions(state).findLastIndex(
      (position) => position <= (state.position ?? latestShown(state)),
    ),
  );

const strideOf = (state: State): number =>
  Math.max(1, Math.round(positions(state).length / FRAMES_A_PLAY));

/** The last position stands for the latest, so that the view follows a run that goes on. */
function goTo(store: AppStore, index: number, isPlaying: boolean): void {
  const all = positions(store.state);
  const isLast = index >= all.length - 1;
  store.update({ position: isLast ? undefined : all[index], isPlaying: isPlaying && !isLast });
}

export function timeline(store: AppStore): HTMLElement {
  const toggle = (): void => {
    const { state } = store;
    if (state.isPlaying) store.update({ isPlaying: false });
    else goTo(store, state.position === undefined ? 0 : indexOf(state), true);
  };
  const button = element('button', { class: 'bare', onclick: toggle });
  const range = element('input', {
    type: 'range',
    oninput: () => goTo(store, range.valueAsNumber, false),
  });
  const label = element('output', { 'aria-live': 'off' });
  const node = element('div', { class: 'timeline card' }, button, range, label);

  let timer: ReturnType<typeof setInterval> | undefined;
  store.watch(
    ({ isPlaying }) => [isPlaying],
    (state) => {
      clearInterval(timer);
      button.ariaLabel = state.isPlaying ? 'Pause' : 'Play';
      fill(button, icon(state.isPlaying ? 'pause' : 'play'));
      const course = shown(state)?.outlook.course;
      if (state.isPlaying && course)
        timer = setInterval(
          () => goTo(store, indexOf(store.state) + strideOf(store.state), true),
          MILLISECONDS_A_FRAME[course],
        );
    },
  );
  store.watch(
    (state) => [shown(state), state.solves],
    (state) => {
      const course = shown(state)?.outlook.course;
      node.hidden = !course;
      if (!course) return;
      const all = positions(state);
      const index = indexOf(state);
      range.max = String(all.length - 1);
      range.valueAsNumber = index;
      range.ariaLabel = course === 'time' ? 'Time' : 'Mesh';
      range.ariaValueText = label.textContent =
        course === 'time' ? `t = ${brief(all[index])}` : `mesh ${index + 1} of ${all.length}`;
    },
  );
  return node;
}
