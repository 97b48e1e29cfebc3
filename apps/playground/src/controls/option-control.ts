import type { OptionDescription } from '@fem/problem';
import { element, setOptions } from '../dom.js';
import { inline, readYaml } from '../problem/yaml-edit.js';

export interface OptionControl {
  readonly node: HTMLElement;
  /** Undefined stands for the default. */
  show(value: unknown): void;
}

type Change = (value: unknown) => void;

/** What a list shows for an option whose default depends on the problem. */
const NO_WORD = 'default';

let listCount = 0;

function checkbox(option: OptionDescription, change: Change): OptionControl {
  const node = element('input', { type: 'checkbox', onchange: () => change(node.checked) });
  return { node, show: (value = option.default) => (node.checked = value === true) };
}

function wordList(option: OptionDescription, change: Change): OptionControl {
  const words = option.default === undefined ? [NO_WORD, ...option.values] : option.values;
  const node = element('select', {
    onchange: () => change(node.value === NO_WORD ? undefined : readYaml(node.value)),
  });
  return {
    node,
    show: (value = option.default ?? NO_WORD) => setOptions(node, words, String(value)),
  };
}

/** Takes any YAML, and suggests the option's words. */
function textBox(option: OptionDescription, change: Change): OptionControl {
  const id = `words-${++listCount}`;
  const words = option.values
    .filter((value) => value !== 'number')
    .map((value) => element('option', { value }));
  const input = element('input', {
    type: 'text',
    list: words.length > 0 && id,
    spellcheck: 'false',
    placeholder: option.default === undefined ? NO_WORD : inline(option.default),
    onchange: () => change(input.value.trim() ? (readYaml(input.value) ?? input.value) : undefined),
  });
  const node = element('span', {}, input, element('datalist', { id }, ...words));
  return { node, show: (value) => (input.value = value === undefined ? '' : inline(value)) };
}

/** A labelled control for one option of the method table. */
export function optionControl(option: OptionDescription, change: Change): OptionControl {
  const { name, values, description } = option;
  const isOpenEnded = values.includes('number') || values.length < 2;
  const make = typeof option.default === 'boolean' ? checkbox : isOpenEnded ? textBox : wordList;
  const { node, show } = make(option, (value) =>
    change(value === option.default ? undefined : value),
  );
  return {
    node: element(
      'label',
      { class: 'option', title: `${name}: ${description}` },
      element('span', {}, name),
      node,
    ),
    show,
  };
}
