// Polynomial bases, built by recurrences on tables of values. Function 0 is always 1, and the others
// have mean 0 and mean square 1, so coefficients have the unit of the solution.

/** Functions at some points: each as `width` rows of `pointCount` numbers, its values and then its gradient. */
export interface Table {
  readonly pointCount: number;
  readonly width: number;
  readonly entries: Float64Array;
}

export function emptyTable(functionCount: number, width: number, pointCount: number): Table {
  return { pointCount, width, entries: new Float64Array(functionCount * width * pointCount) };
}

/** The monomials of a space, by degree. Each but the first is an earlier one times a coordinate. */
export interface Monomials {
  readonly dimension: number;
  readonly count: number;
  readonly axis: Int32Array;
  readonly parent: Int32Array;
  /** The exponent along `axis`, and the monomial in which that is less by two, if there is one. */
  readonly power: Int32Array;
  readonly grandparent: Int32Array;
}

/** The dimension of P_p, or of Q_p. Those of a lower degree are the first functions of a basis. */
export function basisSize(dimension: number, degree: number, isTensor: boolean): number {
  if (isTensor) return (degree + 1) ** dimension;
  let size = 1;
  for (let m = 1; m <= dimension; m++) size = (size * (degree + m)) / m;
  return size;
}

function listMonomials(dimension: number, degree: number, isTensor: boolean): Monomials {
  const degreeOf = (powers: number[]): number =>
    isTensor ? Math.max(...powers) : powers.reduce((a, b) => a + b);
  const all = Array.from({ length: (degree + 1) ** dimension }, (_, k) =>
    Array.from({ length: dimension }, (_, m) => Math.floor(k / (degree + 1) ** m) % (degree + 1)),
  )
    .filter((powers) => degreeOf(powers) <= degree)
    .sort((a, b) => degreeOf(a) - degreeOf(b));
  const place = new Map(all.map((powers, k) => [`${powers}`, k]));
  const axis = Int32Array.from(all, (powers) => powers.indexOf(Math.max(...powers)));
  const lowered = (by: number): Int32Array =>
    axis.map((m, k) => place.get(`${all[k].with(m, all[k][m] - by)}`) ?? -1);
  const power = axis.map((m, k) => all[k][m]);
  return { dimension, count: all.length, axis, power, parent: lowered(1), grandparent: lowered(2) };
}

const knownMonomials: Monomials[] = [];

export function monomialsOf(dimension: number, degree: number, isTensor: boolean): Monomials {
  const key = 8 * degree + 2 * dimension + Number(isTensor);
  return (knownMonomials[key] ??= listMonomials(dimension, degree, isTensor));
}

function setToOne({ entries, width, pointCount }: Table): void {
  entries.fill(1, 0, pointCount).fill(0, pointCount, width * pointCount);
}

/** Makes function k of `table` the product of its function j and function i of `factors`. */
function setToProduct(table: Table, k: number, j: number, factors: Table, i: number): void {
  const { entries, width, pointCount } = table;
  const other = factors.entries;
  const size = width * pointCount;
  const out = k * size;
  const a = j * size;
  const b = i * size;
  for (let q = 0; q < pointCount; q++) entries[out + q] = entries[a + q] * other[b + q];
  for (let row = pointCount; row < size; row += pointCount) {
    for (let q = 0; q < pointCount; q++) {
      entries[out + row + q] =
        entries[a + row + q] * other[b + q] + entries[a + q] * other[b + row + q];
    }
  }
}

function subtract({ entries, width, pointCount }: Table, k: number, factor: number, j: number) {
  const size = width * pointCount;
  for (let at = k * size, from = j * size, end = at + size; at < end; at++, from++) {
    entries[at] -= factor * entries[from];
  }
}

function scale({ entries, width, pointCount }: Table, k: number, factor: number): void {
  const size = width * pointCount;
  for (let at = k * size, end = at + size; at < end; at++) entries[at] *= factor;
}

function meanOfProduct(table: Table, i: number, j: number, weights: Float64Array): number {
  const { entries, width, pointCount } = table;
  const a = i * width * pointCount;
  const b = j * width * pointCount;
  let sum = 0;
  for (let q = 0; q < pointCount; q++) sum += weights[q] * entries[a + q] * entries[b + q];
  return sum;
}

/**
 * The Gram–Schmidt steps that make some functions orthonormal on one element: for function k, the
 * multiples of the k earlier ones that are subtracted, and then the factor that scales it.
 */
export type Recurrence = Float64Array;

export const emptyRecurrence = (count: number): Recurrence =>
  new Float64Array((count * (count + 1)) / 2);

/** A multiple this small is rounding error where symmetry or orthogonality says zero. */
const NEGLIGIBLE = 1e-15;

function replayStep(table: Table, k: number, recurrence: Recurrence): void {
  const row = (k * (k + 1)) / 2;
  for (let j = 0; j < k; j++) {
    if (recurrence[row + j] !== 0) subtract(table, k, recurrence[row + j], j);
  }
  scale(table, k, recurrence[row + k]);
}

function findStep(table: Table, k: number, recurrence: Recurrence, weights: Float64Array): void {
  const row = (k * (k + 1)) / 2;
  for (let j = 0; j < k; j++) {
    const multiple = meanOfProduct(table, k, j, weights);
    if (Math.abs(multiple) < NEGLIGIBLE) continue;
    subtract(table, k, (recurrence[row + j] = multiple), j);
  }
  scale(table, k, (recurrence[row + k] = meanOfProduct(table, k, k, weights) ** -0.5));
}

/** Takes step k. With the `weights` of a rule, which sum to 1, it finds the step and stores it. */
function step(table: Table, k: number, recurrence: Recurrence, weights?: Float64Array): void {
  if (weights) findStep(table, k, recurrence, weights);
  else replayStep(table, k, recurrence);
}

/** Makes the functions of a table orthonormal: by a known recurrence, or with `weights` by a new one. */
export function orthonormalize(table: Table, recurrence: Recurrence, weights?: Float64Array): void {
  const count = table.entries.length / (table.width * table.pointCount);
  for (let k = 1; k < count; k++) step(table, k, recurrence, weights);
}

/**
 * The orthonormal polynomials of total degree on any shape, by Arnoldi's method: each is an earlier
 * one times a linear one, less its parts along all the earlier ones. On a box they are the products
 * of Legendre polynomials; elsewhere those would be nearly dependent at a high degree.
 */
export function fillTotal(
  table: Table,
  coordinates: Table,
  { dimension, count, axis, parent }: Monomials,
  recurrence: Recurrence,
  weights?: Float64Array,
): void {
  setToOne(table);
  for (let k = 1; k < count; k++) {
    if (k <= dimension) setToProduct(table, k, 0, coordinates, axis[k]);
    else setToProduct(table, k, parent[k], table, 1 + axis[k]);
    step(table, k, recurrence, weights);
  }
}

/** Products of Legendre polynomials, for coordinates that run from −1 to 1. */
export function fillTensor(table: Table, coordinates: Table, monomials: Monomials): void {
  const { count, axis, parent, grandparent, power } = monomials;
  setToOne(table);
  for (let k = 1; k < count; k++) {
    const n = power[k];
    setToProduct(table, k, parent[k], coordinates, axis[k]);
    if (n > 1) subtract(table, k, (n - 1) / Math.sqrt(4 * (n - 1) ** 2 - 1), grandparent[k]);
    scale(table, k, Math.sqrt(4 * n * n - 1) / n);
  }
}
