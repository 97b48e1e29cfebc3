// The charts of problems that have no plane to draw on.
import { perObject } from '../memo.js';
import { brief } from '../numbers.js';
import type { Frame } from '../solver/protocol.js';
import type { Exhibit, Shown } from '../state/shown.js';
import type { Chart, Curve } from './chart.js';

/** A 1D field, cell by cell from left to right. */
const profileOf = perObject(({ frame, field }: Exhibit): Pick<Curve, 'x' | 'y'> => {
  const { coordinates, cellVertices, cellCount } = frame.geometry!.mesh;
  const byPlace = (a: number, b: number): number => coordinates[a] - coordinates[b];
  const cells = Array.from({ length: cellCount }, (_, cell) =>
    [cellVertices[2 * cell], cellVertices[2 * cell + 1]].sort(byPlace),
  );
  const path = cells.sort((a, b) => byPlace(a[0], b[0])).flat();
  return {
    x: path.map((vertex) => coordinates[vertex]),
    y: path.map((vertex) => field.values[vertex]),
  };
});

/** The 1D fields of these sides. */
export function profileChart({ exhibits, scale }: Shown, sides: readonly number[]): Chart {
  const curves = sides.flatMap((side) =>
    exhibits[side] ? { ...profileOf(exhibits[side]), series: side } : [],
  );
  return { curves, xName: 'x', yRange: scale.heights, bounds: scale.bounds };
}

/** Every unknown of a system of ordinary differential equations, over time. */
export function trajectoryChart(frames: readonly Frame[], current: Frame): Chart {
  const x = frames.map(({ position }) => position);
  const curves = current.fields.map(({ name, values }, k) => ({
    name: `${name} = ${brief(values[0])}`,
    x,
    y: frames.map(({ fields }) => fields[k].values[0]),
    series: k,
  }));
  return { curves, xName: 't', cursor: current.position };
}
