import type { Field } from '@fem/assembly';
import { AXES } from '@fem/assembly/parts';
import { elementOf, tabulate, type Space } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';
import { sampleCoupling, type Coupling } from './coupling.js';

/** Views of each field in a vector that holds them all, one after another. */
export function splitFields(
  names: readonly string[],
  all: Float64Array,
): Record<string, Float64Array> {
  const size = all.length / names.length;
  return Object.fromEntries(names.map((name, k) => [name, all.subarray(k * size, (k + 1) * size)]));
}

/** The values of all fields at both ends of the step in hand. Coefficients tell the two by the time. */
export class State {
  old: Record<string, Float64Array> = {};
  /** The iterate, which a sweep changes field by field. */
  current: Record<string, Float64Array> = {};
  from = NaN;
  /** What was assembled from either level holds until its version changes. */
  readonly versions = { old: 0, current: 0 };
  private held = new Float64Array(0);

  constructor(readonly names: readonly string[]) {}

  setOld(time: number, all: Float64Array): void {
    if (time === this.from && all.every((value, i) => value === this.held[i])) return;
    this.from = time;
    this.held = all.slice();
    this.old = splitFields(this.names, this.held);
    this.versions.old++;
  }

  setCurrent(all: Float64Array): void {
    this.current = splitFields(this.names, all);
  }

  /** Declares that the iterate has changed. */
  renew(): void {
    this.versions.current++;
  }

  at(time: number): Record<string, Float64Array> {
    return time === this.from ? this.old : this.current;
  }
}

/** A coupling as an ordinary coefficient, which looks the fields up in `state`, cell by cell. */
export function boundField(coupling: Coupling, space: Space, state: State): Field {
  const { variables, label } = coupling;
  const { mesh, cellStart, cellDofs } = space;
  const elements = byShape(mesh, (shape) => elementOf(space, shape));
  // The points of a quadrature rule stay where they are on the reference cell.
  const rules = new WeakMap<Float64Array, { phi: Float64Array; inputs: Float64Array[] }>();
  return {
    label,
    usesTime: true,
    evaluate(points, out) {
      const { cell, count, reference, time } = points;
      if (!rules.has(reference)) {
        const phi = tabulate(elements[mesh.cellShapes[cell]], reference).values;
        rules.set(reference, { phi, inputs: variables.map(() => new Float64Array(count)) });
      }
      const { phi, inputs } = rules.get(reference)!;
      const fields = state.at(time);
      const first = cellStart[cell];
      const n = cellStart[cell + 1] - first;
      for (let k = 0; k < variables.length; k++) {
        const name = variables[k] as (typeof AXES)[number] | 't';
        if (name === 't') inputs[k].fill(time);
        else if (AXES.includes(name)) inputs[k].set(points[name]);
        else {
          const nodal = fields[name];
          for (let q = 0; q < count; q++) {
            let value = 0;
            for (let i = 0; i < n; i++) value += phi[q * n + i] * nodal[cellDofs[first + i]];
            inputs[k][q] = value;
          }
        }
      }
      sampleCoupling(coupling, count, inputs, out);
    },
  };
}
