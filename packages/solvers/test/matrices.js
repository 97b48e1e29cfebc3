// Test matrices, from a small assembler that shares nothing with the solvers.
import { seededRandom } from '@fem/testing';
import { expect } from 'vitest';
import { matrixFromTriplets } from '../src/index.js';

export const straightFlow = () => [0.5, -Math.sqrt(0.75), 0.3];
export const rotatingFlow = ([x, y]) => [
  4 * x * (1 - x) * (2 * y - 1),
  -4 * y * (1 - y) * (2 * x - 1),
  0,
];

const range = (count) => Array.from({ length: count }, (_, i) => i);
const dot = (u, v) => u.reduce((sum, value, axis) => sum + value * v[axis], 0);
const combine = (factors, vectors) =>
  vectors[0].map((_, axis) => factors.reduce((sum, f, k) => sum + f * vectors[k][axis], 0));
const digits = (index, base, count) =>
  range(count).map((k) => Math.floor(index / base ** k) % base);
const permutations = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((a) => permutations(items.filter((b) => b !== a)).map((rest) => [a, ...rest]));

/** Volume, and gradients of the barycentric coordinates. A triangle is given a unit height. */
function simplexGeometry([origin, ...others]) {
  const edges = others.map((p) => range(3).map((k) => (p[k] ?? 0) - (origin[k] ?? 0)));
  const [a, b, c = [0, 0, 1]] = edges;
  const cross = (u, v) => [1, 2, 0].map((k) => u[k] * v[(k + 1) % 3] - u[(k + 1) % 3] * v[k]);
  const determinant = dot(a, cross(b, c));
  const gradients = [cross(b, c), cross(c, a), cross(a, b)]
    .slice(0, others.length)
    .map((g) => g.slice(0, others.length).map((value) => value / determinant));
  const first = combine(Array(others.length).fill(-1), gradients);
  return {
    volume: Math.abs(determinant) / (others.length === 2 ? 2 : 6),
    gradients: [first, ...gradients],
  };
}

/** The rule of degree 3 with d + 2 points, in barycentric coordinates. */
function quadrature(d) {
  const corners = range(d + 1);
  const weight = (d + 3) ** 2 / (4 * (d + 1) * (d + 2));
  return [
    { weight: 1 - (d + 1) * weight, at: corners.map(() => 1 / (d + 1)) },
    ...corners.map((a) => ({ weight, at: corners.map((b) => (a === b ? 3 : 1) / (d + 3)) })),
  ];
}

/** The shape function of the node midway between corners a and b. */
function shape(degree, [a, b], at, gradients) {
  if (degree === 1) return { value: at[a], gradient: gradients[a] };
  const gradient = (f, g) => combine([f, g], [gradients[a], gradients[b]]);
  if (a === b) return { value: at[a] * (2 * at[a] - 1), gradient: gradient(4 * at[a] - 1, 0) };
  return { value: 4 * at[a] * at[b], gradient: gradient(4 * at[b], 4 * at[a]) };
}

/** Calls add(i, j, value) for the SUPG form on one simplex. */
function addCell(points, nodes, { degree, diffusion, velocity, reaction, supg }, add) {
  const { volume, gradients } = simplexGeometry(points);
  const rule = quadrature(points.length - 1);
  const centre = combine(rule[0].at, points);
  const eps = typeof diffusion === 'function' ? diffusion(centre) : centre.map(() => diffusion);
  const b = velocity(centre).slice(0, centre.length);
  const h =
    (2 * Math.hypot(...b)) / degree / gradients.reduce((s, g) => s + Math.abs(dot(g, b)), 0);
  const pe = (Math.hypot(...b) * h) / (2 * eps[0]);
  const tau = supg && pe > 1e-4 ? (h / (2 * Math.hypot(...b))) * (1 / Math.tanh(pe) - 1 / pe) : 0;
  for (const { weight, at } of rule) {
    const flow = velocity(combine(at, points));
    const shapes = nodes.map((node) => shape(degree, node, at, gradients));
    const transport = shapes.map((u) => dot(u.gradient, flow) + reaction * u.value);
    shapes.forEach((v, i) => {
      const test = v.value + tau * dot(v.gradient, flow);
      const flux = v.gradient.map((value, axis) => value * eps[axis]);
      shapes.forEach((u, j) =>
        add(i, j, weight * volume * (dot(flux, u.gradient) + transport[j] * test)),
      );
    });
  }
}

/**
 * P1 or P2 convection-diffusion-reaction on the unit square or cube, cut into `cells` boxes a side
 * and those into simplices. `diffusion` is a number, or gives one for each axis at a point.
 * `jitter` moves the vertices. Dirichlet rows and columns keep explicit zeros.
 */
export function finiteElementMatrix({
  cells,
  dimension = 2,
  jitter = 0,
  dirichlet = true,
  ...given
}) {
  const form = {
    degree: 1,
    diffusion: 1,
    velocity: () => [0, 0, 0],
    reaction: 0,
    supg: true,
    ...given,
  };
  const { degree } = form;
  const side = degree * cells + 1;
  const size = side ** dimension;
  const strides = range(dimension).map((axis) => side ** axis);
  const random = seededRandom(cells);
  const lattice = range(size).map((i) => digits(i, side, dimension));
  const isEnd = (k) => k === 0 || k === side - 1;
  const points = lattice.map((ks) =>
    ks.map((k) => (k + (isEnd(k) ? 0 : jitter * degree * (random() - 0.5))) / (side - 1)),
  );
  const isFixed = lattice.map((ks) => dirichlet && ks.some(isEnd));
  const nodes = range(dimension + 1).flatMap((a) =>
    (degree === 1 ? [a] : range(a + 1)).map((b) => [a, b]),
  );
  const rows = lattice.map(() => new Map());
  const paths = permutations(strides);
  for (let box = 0; box < cells ** dimension; box++) {
    const origin = degree * dot(digits(box, cells, dimension), strides);
    for (const path of paths) {
      const corners = path.reduce((list, step) => [...list, list.at(-1) + degree * step], [origin]);
      const dofs = nodes.map(([a, b]) => (corners[a] + corners[b]) / 2);
      addCell(
        corners.map((corner) => points[corner]),
        nodes,
        form,
        (a, b, value) => {
          const [i, j] = [dofs[a], dofs[b]];
          const kept = isFixed[i] || isFixed[j] ? (i === j ? Math.abs(value) : 0) : value;
          rows[i].set(j, (rows[i].get(j) ?? 0) + kept);
        },
      );
    }
  }
  return matrixFromRows(rows);
}

/** A square matrix from one Map of column to value for each row. */
export function matrixFromRows(rows) {
  return matrixFromTriplets(
    rows.length,
    rows.length,
    rows.flatMap((row, i) => Array(row.size).fill(i)),
    rows.flatMap((row) => [...row.keys()]),
    rows.flatMap((row) => [...row.values()]),
  );
}

export function rowsOf({ rowCount, rowStart, columns, values }) {
  return range(rowCount).map((i) => {
    const row = new Map();
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) row.set(columns[k], values[k]);
    return row;
  });
}

/** The matrix with entries change(value, i, j), on the same pattern. */
export function mapEntries(matrix, change) {
  let row = 0;
  const values = matrix.values.map((value, k) => {
    while (k >= matrix.rowStart[row + 1]) row++;
    return change(value, row, matrix.columns[k]);
  });
  return { ...matrix, values };
}

/** The M-matrix A + D of the low-order upwind scheme. */
export function lowOrder(matrix) {
  const rows = rowsOf(matrix);
  const d = (i, j) => (i === j ? 0 : Math.max(0, rows[i].get(j), rows[j].get(i)));
  return mapEntries(matrix, (value, i, j) =>
    i === j ? [...rows[i].keys()].reduce((sum, k) => sum + d(i, k), value) : value - d(i, j),
  );
}

/** The same system with its unknowns in a random order. */
export function shuffled(matrix, seed) {
  const keys = randomVector(matrix.rowCount, seed);
  const label = range(matrix.rowCount).sort((i, j) => keys[i] - keys[j]);
  const rows = [];
  rowsOf(matrix).forEach((row, i) => {
    rows[label[i]] = new Map([...row].map(([j, value]) => [label[j], value]));
  });
  return matrixFromRows(rows);
}

export function randomVector(size, seed) {
  return Float64Array.from({ length: size }, seededRandom(seed));
}

/** Matches a FemError with that code, and a message that fits `pattern`. */
export function withCode(code, pattern = /./) {
  return expect.objectContaining({ code, message: expect.stringMatching(pattern) });
}
