import type { MethodChoice } from '@fem/problem';
import { element, fill, setOptions } from '../dom.js';
import {
  choiceOf,
  entriesOf,
  methodNames,
  optionsOf,
  withOption,
} from '../problem/method-choice.js';
import { problemData, withValue } from '../problem/yaml-edit.js';
import type { AppStore, State } from '../state/state.js';
import { badge } from '../views/summary.js';
import { icon } from './icons.js';
import { optionControl, type OptionControl } from './option-control.js';

const AUTO_SUMMARY = 'Looks at the mesh and the data, and takes a method that suits them.';

const isInTime = ({ text }: State): boolean => !!problemData(text)?.time;

/** Says what a method is, and under the pointer also what it guarantees and where it is from. */
function describe(summary: HTMLElement, choice: MethodChoice): void {
  const entries = entriesOf(choice);
  const text =
    choice.name === 'auto' ? AUTO_SUMMARY : entries.map((entry) => entry.summary).join(' ');
  const { guarantee, citation } = entries.at(-1) ?? {};
  summary.textContent = text;
  summary.title = [text, guarantee, citation].filter(Boolean).join('\n');
}

/** The plainest method that is not the problem's own. */
function firstRival({ text }: State): MethodChoice {
  const data = problemData(text);
  return { name: methodNames(data).find((name) => name !== choiceOf(data?.method).name)! };
}

/** A list of the methods, over the options of the chosen one. */
function methodPicker(
  store: AppStore,
  side: number,
  read: (state: State) => MethodChoice | undefined,
  write: (choice: MethodChoice) => void,
  extra?: HTMLElement,
): HTMLElement {
  const select = element('select', {
    'aria-label': `Method ${'AB'[side]}`,
    onchange: () => write({ name: select.value }),
  });
  const summary = element('p', { class: 'summary' });
  const options = element('div', { class: 'options' });
  const node = element(
    'div',
    { class: 'picker' },
    element('div', { class: 'choice' }, badge(side), select, extra),
    summary,
    options,
  );
  const change = (option: string, value: unknown): void =>
    write(withOption(read(store.state)!, option, value, isInTime(store.state)));

  /** By the description of their option, so that those that stay keep the focus. */
  let controls = new Map<string, OptionControl>();
  store.watch(
    ({ text, rival }) => [text, rival],
    (state) => {
      const choice = read(state);
      node.inert = !choice;
      if (!choice) return;
      const names = new Set(['auto', ...methodNames(problemData(state.text)), choice.name]);
      setOptions(select, [...names], choice.name);
      describe(summary, choice);

      const before = controls;
      controls = new Map();
      for (const option of optionsOf(choice, isInTime(state))) {
        const key = JSON.stringify(option);
        const control =
          before.get(key) ?? optionControl(option, (value) => change(option.name, value));
        control.show(choice[option.name]);
        controls.set(key, control);
      }
      const focused = document.activeElement as HTMLElement;
      if ([...before.keys()].join() === [...controls.keys()].join()) return;
      fill(options, ...Array.from(controls.values(), (control) => control.node));
      focused.focus();
    },
  );
  return node;
}

/** Method A is the problem's own, and lives in its text. Method B is shown beside it. */
export function methodPanel(store: AppStore): HTMLElement {
  const own = methodPicker(
    store,
    0,
    ({ text }) => problemData(text) && choiceOf(problemData(text)!.method),
    (choice) => {
      const value = Object.keys(choice).length === 1 ? choice.name : choice;
      store.update({ text: withValue(store.state.text, ['method'], value) });
    },
  );
  const setRival = (rival: MethodChoice | undefined): void => {
    store.update({ rival });
    queueMicrotask(() => (rival ? second.querySelector('select')! : add).focus());
  };
  const remove = element(
    'button',
    { class: 'bare', 'aria-label': 'Remove method B', onclick: () => setRival(undefined) },
    icon('close'),
  );
  const add = element(
    'button',
    { class: 'add', onclick: () => setRival(firstRival(store.state)) },
    icon('add'),
    'Compare',
  );
  const second = methodPicker(
    store,
    1,
    ({ rival }) => rival,
    (rival) => store.update({ rival }),
    remove,
  );
  store.watch(
    ({ rival }) => [!rival],
    ({ rival }) => {
      second.hidden = !rival;
      add.hidden = !!rival;
    },
  );
  return element(
    'section',
    { class: 'methods' },
    element('h2', {}, 'Method'),
    element('div', {}, own, second, add),
  );
}
