import { element } from '../dom.js';
import { examples, KINDS, type Example } from '../problem/gallery.js';
import { open, type AppStore } from '../state/state.js';
import { icon } from './icons.js';

export function galleryDialog(store: AppStore): HTMLDialogElement {
  const close = (): void => dialog.close();
  const card = (example: Example): HTMLElement => {
    const onclick = (): void => {
      close();
      open(store, example);
    };
    return element(
      'button',
      { class: 'example', 'data-name': example.name, onclick },
      element('b', {}, example.title),
      element('span', {}, example.summary),
    );
  };
  const groups = KINDS.flatMap((kind) => {
    const cards = examples.filter((example) => example.kind === kind).map(card);
    return cards.length > 0
      ? element('section', {}, element('h3', {}, kind), element('div', {}, ...cards))
      : [];
  });
  const dialog = element(
    'dialog',
    { class: 'gallery card', 'aria-label': 'Examples' },
    element(
      'header',
      {},
      element('h2', {}, 'Examples'),
      element('button', { class: 'bare', 'aria-label': 'Close', onclick: close }, icon('close')),
    ),
    element('div', { class: 'groups' }, ...groups),
  );
  // A click on the backdrop has the dialog itself as its target.
  dialog.addEventListener('click', ({ target }) => target === dialog && close());
  return dialog;
}
