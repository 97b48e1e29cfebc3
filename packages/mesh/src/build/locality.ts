import type { Cells } from './cells.js';
import type { MeshInput } from './input.js';

/** Smaller meshes fit in the processor's cache in any order, so they keep the file's. */
export const LEAST_CELLS_TO_REORDER = 100_000;

/** The curve visits about this many boxes, as a power of 2. */
const KEY_BITS = 20;

/** The place of each point along Morton's Z-shaped curve through the axes that the points span. */
function mortonKeys({ points, pointDimension: d }: MeshInput): Int32Array {
  const [low, high] = [Array(d).fill(Infinity), Array(d).fill(-Infinity)];
  for (let at = 0; at < points.length; at += d) {
    for (let m = 0; m < d; m++) {
      if (points[at + m] < low[m]) low[m] = points[at + m];
      if (points[at + m] > high[m]) high[m] = points[at + m];
    }
  }
  const extents = high.map((value, m) => value - low[m]);
  const axes = [...extents.keys()].filter((m) => extents[m] > 1e-6 * Math.max(...extents));
  const bits = Math.floor(KEY_BITS / axes.length);
  const spread = new Int32Array(2 ** bits);
  for (let box = 1; box < spread.length; box++)
    spread[box] = (spread[box >> 1] << axes.length) | (box & 1);
  const keys = new Int32Array(points.length / d);
  axes.forEach((m, shift) => {
    const scale = (spread.length - 1) / extents[m];
    for (let p = 0; p < keys.length; p++)
      keys[p] |= spread[((points[d * p + m] - low[m]) * scale) | 0] << shift;
  });
  return keys;
}

/**
 * The cells in the order of a space-filling curve. A mesher's own order is close to random, and then
 * every later pass over the mesh spends most of its time waiting for memory.
 */
export function alongCurve<Given extends Cells & { cellOfSource: Int32Array }>(
  cells: Given,
  input: MeshInput,
): Given {
  const { cellShapes, cellStart, cellVertices, sources, cellOfSource } = cells;
  const count = cellShapes.length;
  const keys = mortonKeys(input);
  const placeOf = new Int32Array(count);
  const next = new Int32Array(2 ** KEY_BITS + 1);
  for (let c = 0; c < count; c++) next[(placeOf[c] = keys[cellVertices[cellStart[c]]]) + 1]++;
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  const order = new Int32Array(count);
  for (let c = 0; c < count; c++) order[(placeOf[c] = next[placeOf[c]]++)] = c;

  const sorted = {
    cellShapes: new Uint8Array(count),
    cellStart: new Int32Array(count + 1),
    cellVertices: new Int32Array(cellVertices.length),
    sources: new Int32Array(count),
    cellOfSource: cellOfSource.map((cell) => placeOf[cell]),
  };
  for (let place = 0, end = 0; place < count; place++) {
    const c = order[place];
    for (let k = cellStart[c]; k < cellStart[c + 1]; k++)
      sorted.cellVertices[end++] = cellVertices[k];
    sorted.cellShapes[place] = cellShapes[c];
    sorted.cellStart[place + 1] = end;
    sorted.sources[place] = sources[c];
  }
  return { ...cells, ...sorted };
}
