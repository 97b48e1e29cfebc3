import { FemError } from '@fem/core';
import { cellDiameter, createLocator, referenceCells } from '@fem/mesh';
import { cornerWeights } from '@fem/mesh/parts';
import type { Mesh, MeshData } from '@fem/mesh';
import { cellQuadrature, CellValues, lagrangeSpace } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';
import { AXES, CoefficientError, toField, type Field, type Points } from './coefficient.js';

/**
 * How far outside the data's mesh a point may lie, in diameters of the nearest cell. Two meshes of
 * one curved boundary differ by less than this; the point then takes the nearest value.
 */
const OUTSIDE = 0.25;

function isSameMesh(a: Mesh, b: Mesh): boolean {
  const equal = (x: ArrayLike<number>, y: Float64Array | Int32Array): boolean =>
    x === y || (x.length === y.length && y.every((value, k) => value === x[k]));
  return equal(a.cellVertices, b.cellVertices) && equal(a.coordinates, b.coordinates);
}

/** Finds a batch of points in the data's mesh. The components of a vector share one search. */
class Finder {
  /** The cell of each point, or -1 if it lies outside. */
  cells = new Int32Array(0);
  /** Its reference coordinates. */
  reference: Float64Array[] = [];
  private positions = new Float64Array(0);
  private target: Mesh | undefined;
  private isOwnMesh = false;
  private locator: ReturnType<typeof createLocator> | undefined;
  private readonly point: Float64Array;

  constructor(private readonly mesh: Mesh) {
    this.point = new Float64Array(mesh.dimension);
  }

  find(points: Points): void {
    const { dimension } = this.mesh;
    if (points.mesh !== this.target) this.aimAt(points.mesh);
    if (points.count > this.cells.length) {
      this.cells = new Int32Array(points.count);
      this.reference = Array.from(this.cells, () => new Float64Array(dimension));
      this.positions = new Float64Array(3 * points.count).fill(NaN);
    }
    const { cells, reference, positions } = this;
    for (let q = 0; q < points.count; q++) {
      if (this.isOwnMesh) {
        cells[q] = points.cell;
        for (let m = 0; m < dimension; m++) reference[q][m] = points.reference[dimension * q + m];
      } else if (
        positions[3 * q] !== points.x[q] ||
        positions[3 * q + 1] !== points.y[q] ||
        positions[3 * q + 2] !== points.z[q]
      ) {
        positions[3 * q] = points.x[q];
        positions[3 * q + 1] = points.y[q];
        positions[3 * q + 2] = points.z[q];
        for (let m = 0; m < dimension; m++) this.point[m] = positions[3 * q + m];
        cells[q] = this.locate(reference[q]);
      }
    }
  }

  private aimAt(target: Mesh): void {
    if (target.dimension !== this.mesh.dimension) {
      const dimensions = `${this.mesh.dimension}D mesh cannot be used on a ${target.dimension}D one`;
      throw new FemError('invalid-input', `Data on a ${dimensions}.`);
    }
    this.target = target;
    this.isOwnMesh = isSameMesh(target, this.mesh);
    this.positions.fill(NaN);
  }

  private locate(reference: Float64Array): number {
    this.locator ??= createLocator(this.mesh);
    const inside = this.locator.locate(this.point, reference);
    if (inside >= 0) return inside;
    const { cell, distance } = this.locator.nearest(this.point, reference);
    return distance <= OUTSIDE * cellDiameter(this.mesh, cell) ? cell : -1;
  }
}

/**
 * Point or cell data as coefficients, one field for each component. Point data are interpolated
 * linearly. The fields work on the data's own mesh, and on any other that it covers.
 */
export function dataFields(mesh: Mesh, data: MeshData, label = `The data "${data.name}"`): Field[] {
  const { components, values, location } = data;
  const { cellShapes, cellStart, cellVertices } = mesh;
  const count = location === 'cell' ? mesh.cellCount : mesh.vertexCount;
  if (values.length !== components * count) {
    throw new FemError(
      'invalid-input',
      `${label} must have ${components * count} values, not ${values.length}.`,
    );
  }
  const finder = new Finder(mesh);
  const corners = new Float64Array(8);
  const space = lagrangeSpace(mesh);
  const centres = byShape(mesh, (shape) => new CellValues(space, shape, cellQuadrature(shape, 0)));

  const combine = (cell: number, weights: Float64Array, component: number): number => {
    let sum = 0;
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      sum += weights[k - cellStart[cell]] * values[components * cellVertices[k] + component];
    }
    return sum;
  };
  const valueIn = (cell: number, reference: Float64Array, component: number): number => {
    if (location === 'cell') return values[components * cell + component];
    cornerWeights(referenceCells[cellShapes[cell]], reference, corners);
    return combine(cell, corners, component);
  };
  // On quads and hexahedra this is the slope at the centre.
  const slopeIn = (cell: number, axis: number, component: number): number => {
    const centre = centres[cellShapes[cell]];
    if (centre.cell !== cell) centre.moveTo(cell);
    return combine(
      cell,
      axis === 0 ? centre.gradX : axis === 1 ? centre.gradY : centre.gradZ,
      component,
    );
  };
  const fieldOf = (read: (cell: number, reference: Float64Array) => number): Field => ({
    label,
    usesTime: false,
    evaluate(points, out) {
      finder.find(points);
      for (let q = 0; q < points.count; q++) {
        if (finder.cells[q] < 0)
          throw new CoefficientError(this, 'has no value, as its mesh ends,', points, q);
        out[q] = read(finder.cells[q], finder.reference[q]);
      }
    },
  });

  return Array.from({ length: components }, (_, component) => ({
    ...fieldOf((cell, reference) => valueIn(cell, reference, component)),
    derivative(variable) {
      const axis = AXES.findIndex((name) => name === variable);
      if (location === 'cell' || axis < 0) return toField(0, label);
      return fieldOf((cell) => slopeIn(cell, axis, component));
    },
  }));
}
