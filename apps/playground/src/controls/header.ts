import { element, fill } from '../dom.js';
import { downloads, save } from '../files/download.js';
import { ENDINGS, openFiles } from '../files/open-files.js';
import { titleOf } from '../problem/gallery.js';
import { problemData } from '../problem/yaml-edit.js';
import { share } from '../share/address.js';
import { showError, type AppStore } from '../state/state.js';
import { galleryDialog } from './gallery-dialog.js';
import { icon, type IconName } from './icons.js';
import { switchTheme } from './theme.js';

function action(
  name: IconName,
  label: string,
  attributes: Parameters<typeof element>[1],
): HTMLElement {
  return element(
    'button',
    { 'aria-label': label, ...attributes },
    icon(name),
    element('span', {}, label),
  );
}

function problemTitle(store: AppStore): HTMLElement {
  const title = element('p', { class: 'problem-title' });
  store.watch(
    ({ name, text }) => [name, text],
    ({ name, text }) => {
      title.textContent = titleOf(name, problemData(text));
      document.title = `${title.textContent} · fem playground`;
    },
  );
  return title;
}

function downloadMenu(store: AppStore): HTMLElement {
  const menu = element('div', { id: 'downloads', class: 'menu card', popover: true });
  menu.addEventListener('beforetoggle', ({ newState }) => {
    if (newState !== 'open') return;
    const items = downloads(store.state).map((download) => {
      const onclick = (): void => {
        menu.hidePopover();
        save(download).catch((error) => showError(store, error));
      };
      const format = download.file.split('.').at(-1)!.toUpperCase();
      return element('button', { onclick }, download.label, ' ', element('small', {}, format));
    });
    fill(menu, ...items);
  });
  return menu;
}

export function headerControls(store: AppStore): HTMLElement[] {
  const gallery = galleryDialog(store);
  const picker = element('input', {
    type: 'file',
    multiple: true,
    accept: ENDINGS.join(),
    hidden: true,
  });
  picker.addEventListener('change', () => {
    openFiles(store, picker.files);
    picker.value = '';
  });
  const actions = element(
    'nav',
    {},
    action('gallery', 'Examples', { onclick: () => gallery.showModal() }),
    action('open', 'Open', {
      onclick: () => picker.click(),
      title: 'A problem file or a mesh. You can also drop them on the page.',
    }),
    action('download', 'Download', { popovertarget: 'downloads' }),
    downloadMenu(store),
    action('share', 'Share', {
      class: 'primary',
      onclick: () => share(store).catch((error) => showError(store, error)),
    }),
    action('theme', 'Switch between light and dark', {
      class: 'bare',
      onclick: () => switchTheme(store),
    }),
  );
  return [problemTitle(store), actions, gallery, picker];
}
