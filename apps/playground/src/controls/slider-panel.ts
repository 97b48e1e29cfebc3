import { element, fill } from '../dom.js';
import { readNumber, typed } from '../numbers.js';
import { knobsOf, type Knob, type Stops } from '../problem/knobs.js';
import { problemData, withValue } from '../problem/yaml-edit.js';
import type { AppStore } from '../state/state.js';

const MOST_SLIDERS = 30;

class Slider {
  private readonly range: HTMLInputElement;
  private readonly box: HTMLInputElement;
  readonly node: HTMLElement;
  private stops: Stops = [];
  /** The knob as it was when the stops were laid, so that rounding does not add up as it moves. */
  private anchor!: Knob;
  /** What this slider last wrote. */
  private written?: unknown;

  constructor(
    private readonly store: AppStore,
    { label }: Knob,
  ) {
    this.range = element('input', {
      type: 'range',
      'aria-label': label,
      oninput: () => this.write(this.stops[this.range.valueAsNumber]),
    });
    this.box = element('input', {
      type: 'text',
      'aria-label': `Value of ${label}`,
      onchange: () => this.write(readNumber(this.box.value)),
    });
    this.node = element(
      'div',
      { class: 'slider' },
      element('span', { title: label }, label),
      this.range,
      this.box,
    );
  }

  show(knob: Knob): void {
    const isOwnDoing = JSON.stringify(knob.written(knob.value)) === JSON.stringify(this.written);
    if (!isOwnDoing) this.anchor = knob;
    if (!this.stops.includes(knob.value)) this.stops = knob.stops(knob.value);
    this.range.max = String(this.stops.length - 1);
    this.range.valueAsNumber = this.stops.indexOf(knob.value);
    this.range.ariaValueText = this.box.value = typed(knob.value);
  }

  private write(value: number): void {
    if (!Number.isFinite(value)) return void (this.box.value = this.range.ariaValueText!);
    this.written = this.anchor.written(value);
    this.store.update({ text: withValue(this.store.state.text, this.anchor.path, this.written) });
  }
}

/** Sliders for the parameters and the mesh, which write into the text of the problem. */
export function sliderPanel(store: AppStore): HTMLElement {
  const list = element('div');
  const panel = element(
    'section',
    { class: 'sliders' },
    element('h2', {}, 'Parameters and mesh'),
    list,
  );
  let sliders = new Map<string, Slider>();
  store.watch(
    ({ text, openings }) => [text, openings],
    ({ text, openings }) => {
      const data = problemData(text);
      // While the text is being typed, the sliders stay where they are.
      list.inert = !data;
      if (!data) return;
      const before = sliders;
      sliders = new Map();
      for (const knob of knobsOf(data).slice(-MOST_SLIDERS)) {
        const key = JSON.stringify([openings, knob.path, knob.label]);
        const slider = before.get(key) ?? new Slider(store, knob);
        slider.show(knob);
        sliders.set(key, slider);
      }
      panel.hidden = sliders.size === 0;
      if ([...before.keys()].join() !== [...sliders.keys()].join())
        fill(list, ...Array.from(sliders.values(), ({ node }) => node));
    },
  );
  return panel;
}
