import type { ReferenceCell } from '@fem/mesh';
import { cellQuadrature, lagrangeElement, tabulate } from '@fem/spaces';
import {
  emptyRecurrence,
  emptyTable,
  fillTensor,
  fillTotal,
  monomialsOf,
  type Recurrence,
  type Table,
} from './polynomials.js';

/** The coordinates 2ξ − 1 of reference points, with their gradients by ξ if `width` has room. */
function centred({ dimension }: ReferenceCell, points: Float64Array, width: number): Table {
  const pointCount = points.length / dimension;
  const table = emptyTable(dimension, width, pointCount);
  for (let m = 0; m < dimension; m++) {
    const row = m * width * pointCount;
    for (let q = 0; q < pointCount; q++) {
      table.entries[row + q] = 2 * points[dimension * q + m] - 1;
      if (width > 1) table.entries[row + (1 + m) * pointCount + q] = 2;
    }
  }
  return table;
}

const simplexRecurrences: Recurrence[] = [];

function findRecurrence(shape: ReferenceCell, degree: number): Recurrence {
  const monomials = monomialsOf(shape.dimension, degree, false);
  const { points, weights } = cellQuadrature(shape, 2 * degree);
  const measure = weights.reduce((a, b) => a + b);
  const recurrence = emptyRecurrence(monomials.count);
  const table = emptyTable(monomials.count, 1, weights.length);
  const shares = weights.map((weight) => weight / measure);
  fillTotal(table, centred(shape, points, 1), monomials, recurrence, shares);
  return recurrence;
}

/** The orthonormal basis of P_p on a reference simplex, or of Q_p on a reference cube. */
export function referenceBasis(
  shape: ReferenceCell,
  degree: number,
  points: Float64Array,
  width: number,
): Table {
  const monomials = monomialsOf(shape.dimension, degree, !shape.isSimplex);
  const coordinates = centred(shape, points, width);
  const table = emptyTable(monomials.count, width, coordinates.pointCount);
  if (shape.isSimplex) {
    const key = 4 * degree + shape.dimension;
    const recurrence = (simplexRecurrences[key] ??= findRecurrence(shape, degree));
    fillTotal(table, coordinates, monomials, recurrence);
  } else fillTensor(table, coordinates, monomials);
  return table;
}

/** The Lagrange basis of `@fem/spaces`, laid out in the same way. */
export function nodalBasis(
  shape: ReferenceCell,
  degree: number,
  points: Float64Array,
  width: number,
): Table {
  const element = lagrangeElement(shape, degree);
  const { values, gradients } = tabulate(element, points);
  const n = element.nodes.length;
  const pointCount = values.length / n;
  const table = emptyTable(n, width, pointCount);
  for (let i = 0, at = 0; i < n; i++) {
    for (let row = 0; row < width; row++) {
      for (let q = 0; q < pointCount; q++) {
        table.entries[at++] = row === 0 ? values[q * n + i] : gradients[3 * (q * n + i) + row - 1];
      }
    }
  }
  return table;
}
