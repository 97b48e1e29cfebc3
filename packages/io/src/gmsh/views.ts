import type { MeshData } from '@fem/mesh';
import { ExpansionBudget } from '../reading.js';
import { TagIndex } from '../tag-index.js';
import { readString } from './entities.js';
import type { GmshScanner } from './gmsh-scanner.js';

/** The last time step of a named field. Each partition may give a part of it. */
interface View extends Omit<MeshData, 'values'> {
  readonly step: number;
  readonly parts: { readonly tags: Float64Array; readonly values: Float64Array }[];
}

function readHeader(input: GmshScanner): { name: string; integers: number[] } {
  const strings = Array.from({ length: input.countLine('string tags') }, () => {
    input.skipBlanks();
    return readString(input);
  });
  const reals = new Float64Array(input.countLine('real tags'));
  input.decimals(reals, 0, reals.length);
  const integers = Array.from({ length: input.countLine('integer tags') }, () => input.integer());
  if (integers.length < 3 || integers[1] < 1) {
    const needed = 'a time step, a number of components and a count';
    throw input.error(`the integer tags must give ${needed}. Save the data again.`);
  }
  input.line();
  return { name: strings[0] || 'unnamed', integers };
}

/** Puts a view's values where `index` says. Gmsh keeps values of elements that it does not save. */
function scatter(view: View, index: TagIndex, count: number): Float64Array {
  const { components } = view;
  const out = new Float64Array(count * components).fill(NaN);
  for (const { tags, values } of view.parts) {
    for (let i = 0; i < tags.length; i++) {
      const target = index.get(tags[i]);
      if (target < 0) continue;
      for (let k = 0; k < components; k++) {
        out[target * components + k] = values[i * components + k];
      }
    }
  }
  return out;
}

/** The fields of all `$NodeData` and `$ElementData` sections. */
export class Views {
  private readonly views = new Map<string, View>();
  private readonly budget = new ExpansionBudget();

  constructor(private readonly input: GmshScanner) {}

  read(location: MeshData['location']): void {
    const { input, views } = this;
    const { name, integers } = readHeader(input);
    const [step, components, count] = integers;
    const tags = new Float64Array(input.checkCount(count, 'values', 2 + 2 * components));
    const values = new Float64Array(count * components);
    for (let i = 0; i < count; i++) {
      const start = input.startRecord();
      tags[i] = input.int();
      input.doubles(values, i * components, components);
      input.endRecord(start, 'the entry for', tags[i]);
    }

    const key = `${location} ${name}`;
    const earlier = views.get(key);
    if (count === 0 || (earlier && earlier.step > step)) return;
    const part = { tags, values };
    if (earlier?.step === step && earlier.components === components) earlier.parts.push(part);
    else views.set(key, { name, location, components, step, parts: [part] });
  }

  /**
   * The fields at `location`, with a tuple for each of the nodes or elements that `getTags` lists.
   * Gmsh attaches values to the last of an element's `repeats`, and the mesh keeps the first.
   */
  toData(
    location: MeshData['location'],
    getTags: () => Float64Array,
    repeats: readonly number[] = [],
  ): MeshData[] {
    const views = [...this.views.values()].filter((view) => view.location === location);
    if (views.length === 0) return [];
    const tags = getTags();
    const index = new TagIndex(this.input.bytes.length / 4);
    // Backwards, so that the first of a repeated tag wins, as it does for the mesh.
    for (let i = tags.length - 1; i >= 0; i--) index.set(tags[i], i);
    for (let i = 0; i < repeats.length; i += 2) index.set(repeats[i], index.get(repeats[i + 1]));
    for (const { components } of views) this.budget.spend(components * tags.length);
    return views.map((view) => {
      const { name, components } = view;
      return { name, location, components, values: scatter(view, index, tags.length) };
    });
  }
}
