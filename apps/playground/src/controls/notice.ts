import { element, fill } from '../dom.js';
import type { AppStore } from '../state/state.js';
import { icon } from './icons.js';

const MILLISECONDS_SHOWN = 6000;

/** A message at the foot of the page. An error stays until it is dismissed. */
export function noticeBar(store: AppStore): HTMLElement {
  const bar = element('div', { class: 'notice', role: 'status' });
  const dismiss = (): void => store.update({ notice: undefined });
  let timer: ReturnType<typeof setTimeout> | undefined;
  store.watch(
    ({ notice }) => [notice],
    ({ notice }) => {
      clearTimeout(timer);
      if (!notice) return fill(bar);
      bar.classList.toggle('failed', notice.isError ?? false);
      fill(
        bar,
        element('p', {}, notice.text),
        element(
          'button',
          { class: 'bare', 'aria-label': 'Dismiss', onclick: dismiss },
          icon('close'),
        ),
      );
      if (!notice.isError) timer = setTimeout(dismiss, MILLISECONDS_SHOWN);
    },
  );
  return bar;
}
