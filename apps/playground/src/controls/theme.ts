import type { AppStore } from '../state/state.js';

function setTheme(store: AppStore, isDark: boolean): void {
  document.documentElement.style.colorScheme = isDark ? 'dark' : 'light';
  store.update({ isDark });
}

export function switchTheme(store: AppStore): void {
  setTheme(store, !store.state.isDark);
}

/** Takes the system's theme, now and whenever that changes. */
export function followSystemTheme(store: AppStore): void {
  const query = matchMedia('(prefers-color-scheme: dark)');
  query.addEventListener('change', () => setTheme(store, query.matches));
  setTheme(store, query.matches);
}
