// Matrices for the tests of the direct solver and its orderings.
import { matrixFromTriplets } from '@fem/core';
import { seededRandom } from '@fem/testing';
import { mapEntries } from './matrices.js';

/** The matrix that `fill` describes by calls of `add(row, column, value)`. */
export function build(size, fill) {
  const [rows, columns, values] = [[], [], []];
  fill((row, column, value) => {
    rows.push(row);
    columns.push(column);
    values.push(value);
  });
  return matrixFromTriplets(size, size, rows, columns, values);
}

export function gridPositions(side, place = (x, y) => [x, y]) {
  const coordinates = new Float64Array(2 * side * side);
  for (let v = 0; v < side * side; v++) {
    coordinates.set(place((v % side) / (side - 1), Math.floor(v / side) / (side - 1)), 2 * v);
  }
  return { dimension: 2, coordinates };
}

// The gradients of the hat functions on the two triangles of a unit square.
const TRIANGLES = [
  { corners: [[0, 0], [1, 0], [1, 1]], gradients: [[-1, 0], [1, -1], [0, 1]] },
  { corners: [[0, 0], [1, 1], [0, 1]], gradients: [[0, -1], [1, 0], [-1, 1]] },
]; // prettier-ignore

/**
 * Linear elements for convection and diffusion on a grid of side × side nodes, a unit apart. Fixed
 * boundary nodes get rows of the identity, with explicit zeros in their row and column.
 */
export function convectionDiffusion(side, settings = {}) {
  const { diffusion = () => 1, velocity: [bx, by] = [0, 0], tau = 0, fixed = true } = settings;
  const matrix = build(side * side, (add) => {
    for (let cell = 0; cell < (side - 1) ** 2; cell++) {
      const [x, y] = [cell % (side - 1), Math.floor(cell / (side - 1))];
      const eps = diffusion(x / side, y / side);
      for (const { corners, gradients } of TRIANGLES) {
        const nodes = corners.map(([dx, dy]) => x + dx + side * (y + dy));
        gradients.forEach(([vx, vy], i) => {
          gradients.forEach(([ux, uy], j) => {
            const convection = (bx * ux + by * uy) * (1 / 3 + tau * (bx * vx + by * vy));
            add(nodes[i], nodes[j], (eps * (ux * vx + uy * vy) + convection) / 2);
          });
        });
      }
    }
  });
  const isFixed = (v) =>
    fixed && [v % side, Math.floor(v / side)].some((i) => i % (side - 1) === 0);
  return mapEntries(matrix, (value, i, j) => (isFixed(i) || isFixed(j) ? +(i === j) : value));
}

/** A dominant matrix with the pattern of Lagrange triangles of some degree on a grid of squares. */
export function lagrangePattern(squares, degree) {
  const side = squares * degree + 1;
  return build(side * side, (add) => {
    for (let cell = 0; cell < 2 * squares * squares; cell++) {
      const corner = degree * (((cell >> 1) % squares) + side * Math.floor((cell >> 1) / squares));
      const nodes = [];
      for (let i = 0; i <= degree; i++) {
        for (let j = 0; j <= i; j++) nodes.push(corner + (cell & 1 ? i + side * j : j + side * i));
      }
      for (const i of nodes)
        for (const j of nodes) add(i, j, i === j ? nodes.length : i < j ? -1 : -0.5);
    }
  });
}

/** The seven-point Laplacian on a cube. */
export function laplacian3d(side) {
  const strides = [1, side, side * side];
  const coordinates = new Float64Array(3 * side ** 3);
  const matrix = build(side ** 3, (add) => {
    for (let v = 0; v < side ** 3; v++) {
      add(v, v, 6);
      strides.forEach((stride, axis) => {
        const index = (coordinates[3 * v + axis] = Math.floor(v / stride) % side);
        if (index > 0) add(v, v - stride, -1);
        if (index < side - 1) add(v, v + stride, -1);
      });
    }
  });
  return { matrix, positions: { dimension: 3, coordinates } };
}

/** An unsymmetric pattern, dominant along a random permutation or along the diagonal. */
export function randomSparse(size, perRow, seed, { permuted = false } = {}) {
  const random = seededRandom(seed);
  const place = Array.from({ length: size }, (_, i) => i);
  for (let i = size - 1; permuted && i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [place[i], place[j]] = [place[j], place[i]];
  }
  return build(size, (add) => {
    for (let i = 0; i < size; i++) {
      add(i, place[i], (random() < 0.5 ? -1 : 1) * (perRow + 1));
      for (let k = 0; k < perRow; k++) add(i, Math.floor(random() * size), 2 * random() - 1);
    }
  });
}

/** A Laplacian with a constraint on every other pair of neighbours: a zero block on the diagonal. */
export function saddlePoint(side) {
  const { rowCount, rowStart, columns, values } = convectionDiffusion(side);
  const constraints = rowCount >> 1;
  return build(rowCount + constraints, (add) => {
    for (let i = 0; i < rowCount; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) add(i, columns[k], values[k]);
      if (i >> 1 >= constraints) continue;
      add(rowCount + (i >> 1), i, i & 1 ? 0.01 : -0.01);
      add(i, rowCount + (i >> 1), i & 1 ? 0.01 : -0.01);
    }
  });
}
