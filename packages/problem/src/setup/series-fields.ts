import type { Field, Variable } from '@fem/assembly';
import { derivativeOf } from '@fem/assembly/parts';

/** A step needs the frames round both its ends. */
const FRAMES_KEPT = 3;

/**
 * Fields that are linear in time between frames, and constant before the first and after the last.
 * `load` gives the components of frame k. It is called when the run gets there, and old frames go.
 */
export function seriesFields(times: readonly number[], load: (k: number) => Field[]): Field[] {
  const kept = new Map<number, Field[]>();
  const frame = (k: number): Field[] => {
    if (!kept.has(k)) {
      const farthest = [...kept.keys()].sort((a, b) => Math.abs(b - k) - Math.abs(a - k))[0];
      if (kept.size >= FRAMES_KEPT) kept.delete(farthest);
      kept.set(k, load(k));
    }
    return kept.get(k)!;
  };
  let before = 0;

  const blend = (pick: (fields: Field[]) => Field): Field => {
    let later = new Float64Array(0);
    return {
      label: pick(frame(before)).label,
      usesTime: times.length > 1,
      evaluate(points, out) {
        const { time, count } = points;
        while (before + 1 < times.length && times[before + 1] <= time) before++;
        while (before > 0 && times[before] > time) before--;
        pick(frame(before)).evaluate(points, out);
        if (before + 1 === times.length || time <= times[before]) return;
        if (later.length < count) later = new Float64Array(count);
        pick(frame(before + 1)).evaluate(points, later);
        const share = (time - times[before]) / (times[before + 1] - times[before]);
        for (let q = 0; q < count; q++) out[q] += share * (later[q] - out[q]);
      },
      derivative: (variable: Variable) => blend((fields) => derivativeOf(pick(fields), variable)),
    };
  };
  return frame(0).map((_, component) => blend((fields) => fields[component]));
}
