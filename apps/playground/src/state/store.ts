import { areSame } from '../memo.js';

/** Holds a state that is replaced and never changed, and tells those who watch parts of it. */
export class Store<State extends object> {
  private readonly watchers: (() => void)[] = [];
  private isDue = false;

  constructor(public state: State) {}

  /** Watchers hear once of all the updates that one event makes. */
  update(changes: Partial<State>): void {
    this.state = { ...this.state, ...changes };
    if (this.isDue) return;
    this.isDue = true;
    queueMicrotask(() => {
      this.isDue = false;
      for (const watcher of this.watchers) watcher();
    });
  }

  /** Calls `react` now, and again whenever one of the selected values has changed. */
  watch(select: (state: State) => unknown[], react: (state: State) => void): void {
    let seen = select(this.state);
    this.watchers.push(() => {
      const selected = select(this.state);
      if (areSame(seen, selected)) return;
      seen = selected;
      react(this.state);
    });
    react(this.state);
  }
}
