import { createLocator, referenceCells, type Mesh } from '@fem/mesh';
import { cornerWeights } from '@fem/mesh/parts';
import { perObject } from '../memo.js';
import type { Exhibit } from '../state/shown.js';

const locatorOf = perObject(createLocator);
const reference = new Float64Array(3);
const weights = new Float64Array(8);

function interpolate(mesh: Mesh, values: Float64Array, point: readonly number[]): number {
  const cell = locatorOf(mesh).locate(point, reference.subarray(0, mesh.dimension));
  if (cell < 0) return NaN;
  cornerWeights(referenceCells[mesh.cellShapes[cell]], reference, weights);
  const corners = mesh.cellVertices.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]);
  return corners.reduce((sum, vertex, k) => sum + weights[k] * values[vertex], 0);
}

/** The value at a point, between the nodes around it as it is drawn. NaN outside the mesh. */
export function sample({ frame, field }: Exhibit, point: readonly number[]): number {
  const mesh = frame.geometry?.mesh;
  return mesh?.dimension === point.length ? interpolate(mesh, field.values, point) : NaN;
}
