import type { Field } from '@fem/assembly';
import { referenceCells, Shape, type Mesh } from '@fem/mesh';
import { interpolatedField } from '@fem/published/knobloch-2007-outflow-supg';
import { lagrangeElement, lagrangeSpace, tabulate } from '@fem/spaces';

/** Some codes integrate an interpolant of the source in its place, which no problem file can say. */
export function interpolant(
  mesh: Mesh,
  degree: number,
  f: (x: number, y: number) => number,
): Field {
  const element = lagrangeElement(referenceCells[Shape.triangle], degree);
  const basisAt = (points: Float64Array): Float64Array => tabulate(element, points).values;
  return interpolatedField(lagrangeSpace(mesh, { degree }), basisAt, f);
}
