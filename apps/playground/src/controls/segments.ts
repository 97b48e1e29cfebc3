import { element } from '../dom.js';

interface Segments {
  readonly node: HTMLElement;
  /** Marks one as chosen, and may give them new labels. */
  show(chosen: number, labels?: readonly string[]): void;
}

/** A row of buttons of which one is chosen. They are radio buttons, so the arrow keys work. */
export function segments(
  name: string,
  labels: readonly string[],
  choose: (index: number) => void,
): Segments {
  const inputs = labels.map((_, k) =>
    element('input', { type: 'radio', name, onchange: () => choose(k) }),
  );
  const texts = labels.map((label) => element('span', {}, label));
  const items = inputs.map((input, k) => element('label', {}, input, texts[k]));
  return {
    node: element('div', { class: 'segments', role: 'radiogroup', 'aria-label': name }, ...items),
    show(chosen, names = labels) {
      inputs[chosen].checked = true;
      texts.forEach((text, k) => (text.textContent = names[k]));
    },
  };
}
