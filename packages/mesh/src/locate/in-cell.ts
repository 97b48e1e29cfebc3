// A point against one cell, by its corner map.
import { cornerJacobian, cornerWeights } from '../corner-map.js';
import type { Mesh } from '../mesh.js';
import { referenceCells, type ReferenceCell } from '../reference-cell.js';

/** What counts as zero, relative to a cell. */
const ROUNDING = 1e-14;
const MOST_STEPS = 30;

const weights = new Float64Array(8);
const jacobian = new Float64Array(9);
const residual = new Float64Array(3);
const step = new Float64Array(3);
const trial = new Float64Array(3);

/** Sets `residual` to the point less the image of `reference`, and returns its squared length. */
function setResidual(
  mesh: Mesh,
  cell: number,
  point: Float64Array,
  reference: Float64Array,
): number {
  const { dimension, coordinates, cellVertices } = mesh;
  const base = mesh.cellStart[cell];
  const count = mesh.cellStart[cell + 1] - base;
  cornerWeights(referenceCells[mesh.cellShapes[cell]], reference, weights);
  residual[1] = residual[2] = 0;
  for (let k = 0; k < dimension; k++) {
    const origin = coordinates[dimension * cellVertices[base] + k];
    residual[k] = point[k] - origin;
    for (let i = 1; i < count; i++) {
      residual[k] -= weights[i] * (coordinates[dimension * cellVertices[base + i] + k] - origin);
    }
  }
  return residual[0] ** 2 + residual[1] ** 2 + residual[2] ** 2;
}

function swap(values: Float64Array, i: number, j: number): void {
  const kept = values[i];
  values[i] = values[j];
  values[j] = kept;
}

/**
 * Sets `step` to Newton's step, and spoils `jacobian` and `residual`. False if there is none.
 * Elimination with pivoting, since Cramer's rule loses digits in thin cells that lie askew.
 */
function setStep(dimension: number): boolean {
  const m = jacobian;
  for (let k = 0; k < dimension; k++) {
    for (let i = k + 1; i < dimension; i++) {
      if (Math.abs(m[3 * k + i]) > Math.abs(m[4 * k])) {
        for (let j = k; j < dimension; j++) swap(m, 3 * j + i, 3 * j + k);
        swap(residual, i, k);
      }
    }
    if (m[4 * k] === 0) return false;
    for (let i = k + 1; i < dimension; i++) {
      const factor = m[3 * k + i] / m[4 * k];
      for (let j = k + 1; j < dimension; j++) m[3 * j + i] -= factor * m[3 * j + k];
      residual[i] -= factor * residual[k];
    }
  }
  for (let k = dimension - 1; k >= 0; k--) {
    for (let j = k + 1; j < dimension; j++) residual[k] -= m[3 * j + k] * step[j];
    step[k] = residual[k] / m[4 * k];
  }
  return true;
}

/** Moves a reference point into the cell, and returns about how far it was outside. */
function clamp({ dimension, isSimplex }: ReferenceCell, reference: Float64Array): number {
  let outside = 0;
  let sum = 0;
  for (let k = 0; k < dimension; k++) {
    outside = Math.max(outside, -reference[k], reference[k] - 1);
    reference[k] = Math.min(1, Math.max(0, reference[k]));
    sum += reference[k];
  }
  if (!isSimplex || sum <= 1) return outside;
  for (let k = 0; k < dimension; k++) reference[k] /= sum;
  return Math.max(outside, sum - 1);
}

function isResidualRounding(dimension: number): boolean {
  for (let k = 0; k < dimension; k++) {
    const width = Math.abs(jacobian[k]) + Math.abs(jacobian[3 + k]) + Math.abs(jacobian[6 + k]);
    if (Math.abs(residual[k]) > ROUNDING * width) return false;
  }
  return true;
}

/** Whether a cell holds a point, and if so where: Newton's method, kept inside the reference cell. */
export function holdsPoint(
  mesh: Mesh,
  cell: number,
  point: Float64Array,
  reference: Float64Array,
): boolean {
  const shape = referenceCells[mesh.cellShapes[cell]];
  const { dimension, isSimplex } = shape;
  for (let k = 0; k < dimension; k++) reference[k] = isSimplex ? 0 : 0.5;
  for (let n = 0; n < MOST_STEPS; n++) {
    setResidual(mesh, cell, point, reference);
    cornerJacobian(mesh, cell, reference, jacobian);
    if (isResidualRounding(dimension)) return true;
    const isRegular = setStep(dimension);
    for (let k = 0; k < dimension; k++) {
      trial[k] = reference[k] + (isRegular ? step[k] : (0.5 - reference[k]) / 10);
    }
    const outside = clamp(shape, trial);
    let moved = 0;
    for (let k = 0; k < dimension; k++) {
      moved = Math.max(moved, Math.abs(trial[k] - reference[k]));
      reference[k] = trial[k];
    }
    if (isSimplex || moved <= ROUNDING) return outside <= ROUNDING;
  }
  return false;
}

/** Moves `trial` towards the point of an edge or face that is nearest: one Gauss-Newton step. */
function slide({ dimension, vertices }: ReferenceCell, corners: readonly number[]): void {
  const origin = vertices[corners[0]];
  const first = vertices[corners[1]];
  const last = vertices[corners[corners.length - 1]];
  let uu = 0;
  let uv = 0;
  let vv = 0;
  let ur = 0;
  let vr = 0;
  for (let i = 0; i < dimension; i++) {
    let u = 0;
    let v = 0;
    for (let k = 0; k < dimension; k++) {
      u += jacobian[3 * k + i] * (first[k] - origin[k]);
      v += jacobian[3 * k + i] * (last[k] - origin[k]);
    }
    uu += u * u;
    uv += u * v;
    vv += v * v;
    ur += u * residual[i];
    vr += v * residual[i];
  }
  const det = uu * vv - uv * uv;
  const isFace = corners.length > 2 && det > 0;
  // An edge starts from its middle, so half of it lies to either side.
  const s = isFace ? (vv * ur - uv * vr) / det : Math.min(0.5, Math.max(-0.5, ur / uu));
  const t = isFace ? (uu * vr - uv * ur) / det : 0;
  for (let k = 0; k < dimension; k++)
    trial[k] += s * (first[k] - origin[k]) + t * (last[k] - origin[k]);
}

const SURFACE_PARTS = referenceCells.map(({ dimension, edges, facets }) =>
  dimension === 3 ? [...edges, ...facets] : edges,
);

/** The squared distance from a point to the surface of a cell. Writes the nearest place to `reference`. */
export function squaredDistanceToSurface(
  mesh: Mesh,
  cell: number,
  point: Float64Array,
  reference: Float64Array,
): number {
  const shape = referenceCells[mesh.cellShapes[cell]];
  const { dimension, vertices } = shape;
  let least = Infinity;
  for (const corners of SURFACE_PARTS[shape.code]) {
    for (let k = 0; k < dimension; k++) {
      trial[k] = 0;
      for (const corner of corners) trial[k] += vertices[corner][k] / corners.length;
    }
    let squared = setResidual(mesh, cell, point, trial);
    // Only the face of a hexahedron is not flat, and takes more than one step.
    for (let n = corners.length === 4 ? MOST_STEPS : 1; n > 0; n--) {
      const before = squared;
      cornerJacobian(mesh, cell, trial, jacobian);
      slide(shape, corners);
      clamp(shape, trial);
      squared = setResidual(mesh, cell, point, trial);
      if (squared < least) {
        least = squared;
        for (let k = 0; k < dimension; k++) reference[k] = trial[k];
      }
      if (!(squared < before * (1 - ROUNDING))) break;
    }
  }
  return least;
}
