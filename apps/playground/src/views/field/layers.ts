// Turns a field into the arrays that WebGL draws.
import { sliceSheet, type Sheet } from '@fem/plot/parts';
import { perObject } from '../../memo.js';
import type { Exhibit, Scale } from '../../state/shown.js';
import { partOf, valueAt } from '../ticks.js';
import { AXES, planeAcross, type Box } from './box.js';

type Polygons = Pick<Sheet, 'cellStart' | 'cellVertices'>;

/** A 2D field, or one slice of a 3D one. */
export interface Layer {
  /** Three numbers a vertex. */
  readonly spots: Float32Array;
  /** Two a vertex: its place on the colour scale, and -1 if it is below the bounds, 1 if above. */
  readonly levels: Float32Array;
  readonly triangles: Uint32Array;
  readonly edges: Uint32Array;
}

const trianglesOf = perObject(({ cellStart, cellVertices }: Polygons): Uint32Array => {
  const cellCount = cellStart.length - 1;
  const triangles = new Uint32Array(3 * (cellVertices.length - 2 * cellCount));
  for (let cell = 0, at = 0; cell < cellCount; cell++) {
    for (let k = cellStart[cell] + 2; k < cellStart[cell + 1]; k++) {
      triangles[at++] = cellVertices[cellStart[cell]];
      triangles[at++] = cellVertices[k - 1];
      triangles[at++] = cellVertices[k];
    }
  }
  return triangles;
});

/** Single precision is too coarse for the test of bounds, so that is made here. */
function levelsOf(values: Float64Array, { colours, check: { allowed } }: Scale): Float32Array {
  const levels = new Float32Array(2 * values.length);
  for (let i = 0; i < values.length; i++) {
    levels[2 * i] = partOf(colours, values[i]);
    levels[2 * i + 1] = values[i] < allowed[0] ? -1 : values[i] > allowed[1] ? 1 : 0;
  }
  return levels;
}

/** Places vertices that have two coordinates; `across` gives each its third. */
function spotsOf(
  box: Box,
  normal: number,
  coordinates: Float64Array,
  across: (vertex: number) => number,
): Float32Array {
  const [along, up] = planeAcross(normal);
  const spots = new Float32Array((3 * coordinates.length) / 2);
  for (let i = 0; 2 * i < coordinates.length; i++) {
    spots[3 * i + along] = partOf(box.ranges[along], coordinates[2 * i]);
    spots[3 * i + up] = partOf(box.ranges[up], coordinates[2 * i + 1]);
    spots[3 * i + normal] = across(i);
  }
  return spots;
}

export function layersOf(
  { frame, field: { values } }: Exhibit,
  scale: Scale,
  box: Box,
  isFlat: boolean,
): Layer[] {
  const { mesh, edges } = frame.geometry!;
  if (box.dimension === 2) {
    const height = (vertex: number): number => (isFlat ? 0 : partOf(scale.heights, values[vertex]));
    const spots = spotsOf(box, 2, mesh.coordinates, height);
    return [
      { spots, levels: levelsOf(values, scale), triangles: trianglesOf(mesh), edges: edges! },
    ];
  }
  return (isFlat ? [box.normal] : [0, 1, 2]).map((normal) => {
    const at = valueAt(box.ranges[normal], box.at[normal]);
    const sheet = sliceSheet(mesh, values, { axis: AXES[normal], at });
    return {
      spots: spotsOf(box, normal, sheet.coordinates, () => box.at[normal]),
      levels: levelsOf(sheet.values, scale),
      triangles: trianglesOf(sheet),
      edges: Uint32Array.from(sheet.edges()),
    };
  });
}
