import { element, fill } from '../dom.js';
import { brief } from '../numbers.js';
import type { Painting } from './paint-pane.js';
import { sample } from './sampler.js';

/** The value under the pointer, beside a ring that marks the place. */
export class Readout {
  private readonly label = element('output');
  readonly node = element('div', { class: 'readout', hidden: true }, this.label);

  place(painting: Painting | undefined, point: readonly number[] | undefined): void {
    const value = painting && point ? sample(painting.exhibit, point) : NaN;
    this.node.hidden = Number.isNaN(value);
    if (!painting || !point || this.node.hidden) return;
    const [x, y] = painting.pixelOf(point, value);
    this.node.style.translate = `${x}px ${y}px`;
    this.node.classList.toggle('leftward', x > this.node.parentElement!.clientWidth / 2);
    this.node.classList.toggle('downward', y < 60);
    fill(
      this.label,
      element('b', {}, `${painting.exhibit.field.name} = ${brief(value, 5)}`),
      `at (${point.map((coordinate) => brief(coordinate, 3)).join(', ')})`,
    );
  }
}
