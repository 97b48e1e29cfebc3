// Keeps the problem in the page's address, so that it survives a reload and can be shared.
import { isNamedIn } from '../files/names.js';
import { examples } from '../problem/gallery.js';
import { open, showError, type AppStore, type Opening } from '../state/state.js';
import { decodeLink, encodeLink } from './link.js';

/** Browsers limit how often an address may change. */
const MILLISECONDS_OF_REST = 500;

/** What the page opens on: an overshoot, beside its cure. */
function welcome(): Opening {
  const example = examples.find(({ name }) => name === 'interior-layer')!;
  return { ...example, rival: { name: 'supg' }, mode: 'surface' };
}

/** Opens what the address holds. If that is nothing, or damaged, the page keeps what it has. */
export async function openAddress(store: AppStore): Promise<void> {
  try {
    if (location.hash.length > 1) open(store, await decodeLink(location.hash.slice(1)));
    else if (store.state.openings === 0) open(store, welcome());
  } catch (error) {
    if (store.state.openings === 0) open(store, welcome());
    showError(store, error);
  }
}

async function writeAddress(store: AppStore): Promise<void> {
  history.replaceState(null, '', `#${await encodeLink(store.state)}`);
}

export function followAddress(store: AppStore): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const first = store.state;
  addEventListener('hashchange', () => {
    clearTimeout(timer);
    void openAddress(store);
  });
  store.watch(
    ({ name, text, rival, mode }) => [name, text, rival, mode],
    (state) => {
      if (state === first) return;
      clearTimeout(timer);
      // A problem that is too long for a link leaves the address bare.
      const clear = (): void => history.replaceState(null, '', '#');
      timer = setTimeout(() => writeAddress(store).catch(clear), MILLISECONDS_OF_REST);
    },
  );
}

/** Copies a link to the problem, and says what its reader will need beside it. */
export async function share(store: AppStore): Promise<void> {
  await writeAddress(store);
  const { text, files } = store.state;
  const needed = [...files.keys()].filter((name) => isNamedIn(text, name));
  const reminder =
    needed.length > 0 ? ` It holds no files, so send ${needed.join(' and ')} with it.` : '';
  try {
    await navigator.clipboard.writeText(location.href);
    store.update({ notice: { text: `The link is copied.${reminder}` } });
  } catch {
    store.update({ notice: { text: `The link is in the address bar.${reminder}` } });
  }
}
