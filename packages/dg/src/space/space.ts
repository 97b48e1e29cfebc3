import type { Coefficient, Field } from '@fem/assembly';
import { sample, toField } from '@fem/assembly/parts';
import { checkChoice, FemError } from '@fem/core';
import {
  polytopeCells,
  polytopeGeometry,
  referenceCells,
  type Mesh,
  type PolytopeCells,
} from '@fem/mesh';
import { cellQuadrature, lagrangeSpace, type PeriodicPair, type Space } from '@fem/spaces';
import { elementBases, isTensorElement, type ElementBasis } from './element-bases.js';
import { basisSize } from './polynomials.js';

/** The highest degree that an element of `dg` may have. */
export const MAX_DG_DEGREE = 30;
/** The work on one element grows with the cube of this, and its tables with the square. */
const MAX_ELEMENT_DOFS = 1000;

/** The options of `dg` that choose the polynomials on each element. */
export interface DgSpaceOptions {
  /**
   * From 1 to 30: one for all, one for each element, or a function of an element's centroid, which is
   * rounded. Default: that of the Lagrange space.
   */
  readonly degree?: Coefficient | ArrayLike<number>;
  /**
   * `total` is P_p in the physical coordinates. `tensor` is the mapped Q_p on quads and hexahedra,
   * and the default on a mesh of them.
   */
  readonly space?: 'total' | 'tensor';
}

/**
 * Discontinuous polynomials on the elements of a mesh: its polytopes, or else its cells. The basis
 * of an element starts with 1, and is orthonormal in the mean over the element.
 */
export interface DgSpace {
  readonly mesh: Mesh;
  /** A Lagrange space that says only how cells are mapped: with their curves above degree 1. */
  readonly geometry: Space;
  readonly periodic: readonly PeriodicPair[];
  readonly elements: PolytopeCells;
  readonly degrees: Uint8Array;
  readonly maxDegree: number;
  /** True if quads and hexahedra have Q_p. */
  readonly isTensor: boolean;
  readonly dofCount: number;
  /** Element e has the dofs from `dofStart[e]` up to `dofStart[e + 1]`. */
  readonly dofStart: Int32Array;
  /** The length, area or volume of each element, curves included. */
  readonly measures: Float64Array;
  /** For each element, how its basis differs from that of its reference cell, if it does. */
  readonly bases: readonly (ElementBasis | undefined)[];
  /** True in a `brokenLagrangeSpace`, whose basis is nodal and not orthonormal. */
  readonly isNodal?: boolean;
}

/** A field at the centroid of each element, to the nearest whole number. */
export function roundedAtCentroids(mesh: Mesh, field: Field): Float64Array {
  const { count, start, cells } = polytopeCells(mesh);
  const values = new Float64Array(count);
  if (field.constant !== undefined) return values.fill(field.constant);
  const { dimension } = mesh;
  const { centroids } = polytopeGeometry(mesh);
  const [x, y, z, u, out] = Array.from({ length: 5 }, () => new Float64Array(1));
  const reference = cellQuadrature(referenceCells[mesh.cellShapes[0]], 0).points;
  const points = { mesh, cell: 0, count: 1, x, y, z, u, reference, time: 0 };
  for (let e = 0; e < count; e++) {
    [x, y, z].slice(0, dimension).forEach((axis, m) => (axis[0] = centroids[dimension * e + m]));
    points.cell = cells[start[e]];
    sample(field, points, out);
    values[e] = Math.round(out[0]);
  }
  return values;
}

/** The degree of each element, checked. */
function elementDegrees(
  { mesh, degree: fallback }: Space,
  given: DgSpaceOptions['degree'] = fallback,
): Uint8Array {
  const { count } = polytopeCells(mesh);
  const isList = typeof given === 'object' && 'length' in given;
  const degrees = isList
    ? Float64Array.from(given)
    : roundedAtCentroids(mesh, toField(given, 'The degree'));
  if (degrees.length !== count) {
    const counts = `${degrees.length} entries, but the mesh has ${count} elements`;
    throw new FemError('invalid-input', `The list of degrees has ${counts}.`);
  }
  const bad = degrees.findIndex((p) => !Number.isInteger(p) || p < 1 || p > MAX_DG_DEGREE);
  if (bad < 0) return Uint8Array.from(degrees);
  const place = degrees.every((p) => p === degrees[0]) ? '' : ` in ${elementName(mesh, bad)}`;
  throw new FemError(
    'invalid-input',
    `The degree must be a whole number from 1 to ${MAX_DG_DEGREE}, but is ${degrees[bad]}${place}.`,
  );
}

/** For a message: "the cell at (0.5, 0.25)". */
export function elementName(mesh: Mesh, element: number): string {
  const { dimension: d } = mesh;
  const centroid = polytopeGeometry(mesh).centroids.subarray(d * element, d * element + d);
  return `the cell at (${Array.from(centroid, (value) => +value.toPrecision(6)).join(', ')})`;
}

/** Whether the elements take Q_p. By default they do if any can, and the mesh has no general polytope. */
export function takesTensor(mesh: Mesh, kind?: DgSpaceOptions['space']): boolean {
  if (kind !== undefined) checkChoice(kind, ['total', 'tensor'], 'space');
  if (kind === 'total') return false;
  const { count, start } = polytopeCells(mesh);
  let hasTensor = false;
  for (let e = 0; e < count; e++) {
    if (isTensorElement(mesh, e)) hasTensor = true;
    else if (start[e + 1] - start[e] > 1) {
      if (kind === undefined) return false;
      const fault = `${elementName(mesh, e)} is neither one cell nor a parallelogram with hanging nodes`;
      throw new FemError('unsupported', `space: tensor cannot be had: ${fault}. Use space: total.`);
    }
  }
  return hasTensor;
}

function numberDofs(mesh: Mesh, degrees: Uint8Array, isTensor: boolean): Int32Array {
  const dofStart = new Int32Array(degrees.length + 1);
  let total = 0;
  for (let e = 0; e < degrees.length; e++) {
    const size = basisSize(mesh.dimension, degrees[e], isTensor && isTensorElement(mesh, e));
    if (size > MAX_ELEMENT_DOFS) {
      throw new FemError(
        'limit-exceeded',
        `Degree ${degrees[e]} gives ${elementName(mesh, e)} ${size} unknowns; the limit is ${MAX_ELEMENT_DOFS}. ` +
          'In 3D the degree goes up to 16 with space: total, and up to 9 with space: tensor.',
      );
    }
    dofStart[e + 1] = total += size;
  }
  if (total !== dofStart[degrees.length]) {
    const advice = 'Use a coarser mesh or a lower degree.';
    throw new FemError('limit-exceeded', `The space has ${total} unknowns, too many. ${advice}`);
  }
  return dofStart;
}

export function requireOneProcess({ sharing }: Space): void {
  if (!sharing) return;
  throw new FemError(
    'unsupported',
    'A discontinuous space cannot be spread over ranks. Use one process.',
  );
}

/** The last one made on each Lagrange space, since time steps ask for it again and again. */
const lastMade = new WeakMap<Space, DgSpace>();

/** The discontinuous space on the mesh of a Lagrange space, with its periodic sides. */
export function dgSpace(lagrange: Space, options: DgSpaceOptions = {}): DgSpace {
  const { mesh, periodic } = lagrange;
  requireOneProcess(lagrange);
  const degrees = elementDegrees(lagrange, options.degree);
  const isTensor = takesTensor(mesh, options.space);
  const last = lastMade.get(lagrange);
  if (last?.isTensor === isTensor && last.degrees.every((p, e) => p === degrees[e])) return last;

  const maxDegree = degrees.reduce((most, p) => Math.max(most, p));
  const dofStart = numberDofs(mesh, degrees, isTensor);
  const frame = {
    mesh,
    geometry: lagrangeSpace(mesh, { degree: mesh.curved && maxDegree > 1 ? 2 : 1 }),
    periodic,
    elements: polytopeCells(mesh),
    degrees,
    maxDegree,
    isTensor,
    dofCount: dofStart[degrees.length],
    dofStart,
  };
  const space = { ...frame, ...elementBases(frame) };
  lastMade.set(lagrange, space);
  return space;
}

/**
 * The Lagrange elements of a space, cut loose from each other. Its elements are the cells, even in a
 * polytopic mesh, and dof k is the value at the node `lagrange.cellNodes[k]`. Forms take it, with
 * the faces and penalties of any `DgSpace` on the same mesh.
 */
export function brokenLagrangeSpace(lagrange: Space): DgSpace {
  const { mesh, degree, periodic, cellStart } = lagrange;
  const plain = { ...mesh, polytopes: undefined };
  return {
    mesh,
    geometry: lagrange,
    periodic,
    elements: polytopeCells(plain),
    degrees: new Uint8Array(mesh.cellCount).fill(degree),
    maxDegree: degree,
    isTensor: true,
    dofCount: cellStart[mesh.cellCount],
    dofStart: cellStart,
    measures: polytopeGeometry(plain).measures,
    bases: [],
    isNodal: true,
  };
}
