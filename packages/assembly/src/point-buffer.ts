import type { Mesh } from '@fem/mesh';
import { sample, type Field, type Points } from './coefficient.js';

/** Points that a loop moves from cell to cell. Every batch is one of these, so fields see one layout. */
export class PointBuffer implements Points {
  cell = 0;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly reference: Float64Array;
  readonly u: Float64Array;

  /** `shared` lends the arrays of something that already maps points, such as a `CellMap`. */
  constructor(
    readonly mesh: Mesh,
    readonly count: number,
    readonly time: number,
    shared?: Pick<Points, 'x' | 'y' | 'z' | 'reference'>,
  ) {
    this.x = shared?.x ?? new Float64Array(count);
    this.y = shared?.y ?? new Float64Array(count);
    this.z = shared?.z ?? new Float64Array(count);
    this.reference = shared?.reference ?? new Float64Array(mesh.dimension * count);
    this.u = new Float64Array(count);
  }

  /** Makes point q the one numbered `index` in `coordinates`, which lies at `reference` in the cell. */
  set(q: number, coordinates: Float64Array, index: number, reference: readonly number[]): void {
    const { dimension } = this.mesh;
    this.x[q] = coordinates[dimension * index];
    if (dimension > 1) this.y[q] = coordinates[dimension * index + 1];
    if (dimension > 2) this.z[q] = coordinates[dimension * index + 2];
    for (let m = 0; m < dimension; m++) this.reference[dimension * q + m] = reference[m];
  }
}

/** A field that does not depend on u as a function of position, for points that belong to no cell. */
export function pointwise(
  field: Field,
  dimension: Mesh['dimension'],
  time = 0,
): (x: number, y?: number, z?: number) => number {
  const { constant } = field;
  if (constant !== undefined) return () => constant;
  // On a mesh with no cells, data from a file look the point up in their own.
  const nowhere: Mesh = {
    dimension,
    vertexCount: 0,
    cellCount: 0,
    coordinates: new Float64Array(0),
    cellShapes: new Uint8Array(0),
    cellStart: new Int32Array(1),
    cellVertices: new Int32Array(0),
    regions: [],
    boundaries: [],
  };
  const point = new PointBuffer(nowhere, 1, time);
  const value = new Float64Array(1);
  return (x, y = 0, z = 0) => {
    point.x[0] = x;
    point.y[0] = y;
    point.z[0] = z;
    sample(field, point, value);
    return value[0];
  };
}
