import {
  bindEquation,
  sampleAtDofs,
  type Coefficient,
  type Field,
  type Measures,
  type Model,
  type Norms,
} from '@fem/assembly';
import { AXES, derivativeOf, perSpace, sample, toField } from '@fem/assembly/parts';
import { referenceCells, type Boundary, type Region } from '@fem/mesh';
import { CellMap, MAX_QUADRATURE_DEGREE } from '@fem/spaces';
import { createCellFinder } from '@fem/spaces/parts';
import { ValuePool, type ElementValues } from '../form/element-values.js';
import { Scratch } from '../form/products.js';
import { BasisTable } from '../space/basis-table.js';
import { degreeOnCell, productDegree } from '../space/element-bases.js';
import type { DgSpace } from '../space/space.js';
import { latticeOf, pictureLattice } from './lattice.js';

const bareModel = perSpace((geometry) => bindEquation(geometry, {}));

/** Values with no coefficients, for integrals that need only the space. */
export function barePool(space: DgSpace, time = 0): ValuePool {
  return new ValuePool(space, { ...bareModel(space.geometry), time });
}

/** The degree of the rule that is exact for the square of a function on a cell, plus `extra`. */
export function squareRule(space: DgSpace, cell: number, extra = 0): number {
  const exact = productDegree(space, cell, degreeOnCell(space, cell));
  return Math.min(exact + extra, MAX_QUADRATURE_DEGREE);
}

/** A function's values at the points, followed by each component of its gradient. */
export function rowsOf({ basis }: ElementValues, u: Float64Array, scratch: Scratch): Float64Array {
  const rows = scratch.exactly(basis.width * basis.pointCount);
  basis.combine(u, basis.firstDof, rows);
  return rows;
}

/** The L² norm, which the orthonormal basis gives with no quadrature. */
export function l2Norm({ measures, dofStart }: DgSpace, u: Float64Array): number {
  let sum = 0;
  for (let e = 0; e < measures.length; e++)
    for (let i = dofStart[e]; i < dofStart[e + 1]; i++) sum += measures[e] * u[i] * u[i];
  return Math.sqrt(sum);
}

function normsOf(space: DgSpace, u: Float64Array): Norms {
  const { mesh, measures, dofStart } = space;
  const [pool, scratch] = [barePool(space), new Scratch()];
  let squared = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const isFlat = referenceCells[mesh.cellShapes[cell]].isSimplex && !mesh.curved;
    const values = pool.onCell(cell, squareRule(space, cell, isFlat ? -2 : 0));
    const { dx } = values.cell.values;
    const rows = rowsOf(values, u, scratch);
    for (let row = dx.length; row < rows.length; row += dx.length)
      for (let q = 0; q < dx.length; q++) squared += rows[row + q] * rows[row + q] * dx[q];
  }
  const integral = measures.reduce((sum, measure, e) => sum + measure * u[dofStart[e]], 0);
  const mean = integral / measures.reduce((a, b) => a + b);
  return { integral, mean, l2: l2Norm(space, u), h1Semi: Math.sqrt(squared) };
}

function meanOver(space: DgSpace, u: Float64Array, group: Region | Boundary): number {
  const [pool, scratch] = [barePool(space), new Scratch()];
  let [integral, measure] = [0, 0];
  group.cells.forEach((cell, k) => {
    const values = pool.onSide(
      cell,
      'sides' in group ? group.sides[k] : -1,
      squareRule(space, cell),
    );
    const { dx } = values.cell.values;
    const rows = rowsOf(values, u, scratch);
    for (let q = 0; q < dx.length; q++) {
      integral += rows[q] * dx[q];
      measure += dx[q];
    }
  });
  return integral / measure;
}

/** Calls `visit` on each cell with the error u − exact, laid out as `rowsOf` does it. */
export function forEachError(
  pool: ValuePool,
  u: Float64Array,
  exact: Field,
  quadrature: number | undefined,
  visit: (values: ElementValues, error: Float64Array) => void,
): void {
  const { space } = pool;
  const slopes = AXES.slice(0, space.mesh.dimension).map((axis) => derivativeOf(exact, axis));
  const fields = [exact, ...slopes];
  const [scratch, samples] = [new Scratch(), new Scratch()];
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    const values = pool.onCell(cell, quadrature ?? squareRule(space, cell, 4));
    const { points } = values.cell;
    const error = rowsOf(values, u, scratch);
    const sampled = samples.reserve(points.count);
    values.cell.mapPoints();
    for (let row = 0; row < fields.length; row++) {
      sample(fields[row], points, sampled);
      for (let q = 0; q < points.count; q++) error[row * points.count + q] -= sampled[q];
    }
    visit(values, error);
  }
}

/** The values at some reference points of a cell, which may lie outside it. */
export function valuesInCell(
  space: DgSpace,
  u: Float64Array,
  cell: number,
  points: Float64Array,
): Float64Array {
  const shape = referenceCells[space.mesh.cellShapes[cell]];
  const map = new CellMap(space.mesh, shape, points, space.geometry.degree > 1);
  const basis = new BasisTable(space, shape, space.elements.ofCell[cell], points, false);
  const values = new Float64Array(map.count);
  map.moveTo(cell);
  basis.moveTo(cell, map);
  basis.combine(u, basis.firstDof, values);
  return values;
}

const finderOf = perSpace(createCellFinder);

/** Norms, errors and values of a function of the space. On a face, a point takes the value of one side. */
export function dgMeasures(space: DgSpace, u: Float64Array): Measures {
  return {
    norms: () => normsOf(space, u),
    meanOver: (group) => meanOver(space, u, group),
    errors(exact, { quadrature, time = 0 } = {}) {
      const field = toField(exact, 'The exact solution');
      const sums = new Float64Array(2);
      forEachError(barePool(space, time), u, field, quadrature, ({ cell }, error) => {
        const { dx } = cell.values;
        for (let k = 0; k < error.length; k++)
          sums[k < dx.length ? 0 : 1] += error[k] * error[k] * dx[k % dx.length];
      });
      const lattice = latticeOf(space);
      const nodal = sampleAtDofs(lattice.space, field, time);
      const maxNodal = lattice
        .valuesOf(u)
        .reduce((most, value, i) => Math.max(most, Math.abs(value - nodal[i])), 0);
      return { l2: Math.sqrt(sums[0]), h1Semi: Math.sqrt(sums[1]), maxNodal };
    },
    sampled() {
      const lattice = pictureLattice(space);
      return { mesh: lattice.space.mesh, values: lattice.valuesOf(u) };
    },
    valuesAt(points) {
      const xi = new Float64Array(space.mesh.dimension);
      return points.map((point) => {
        const cell = finderOf(space.geometry)(point, xi);
        return cell < 0 ? undefined : valuesInCell(space, u, cell, xi)[0];
      });
    },
  };
}

/** The L² projection of some data onto the space. It keeps their mean in each element. */
export function project(
  space: DgSpace,
  data: Coefficient,
  { time = 0, quadrature }: Partial<Pick<Model, 'time' | 'quadrature'>> = {},
): Float64Array {
  const field = toField(data, 'The function');
  const [pool, scratch] = [barePool(space, time), new Scratch()];
  const u = new Float64Array(space.dofCount);
  for (let c = 0; c < space.mesh.cellCount; c++) {
    const { cell, basis } = pool.onCell(c, Math.max(quadrature ?? 0, squareRule(space, c, 2)));
    const weighted = scratch.reserve(basis.pointCount);
    cell.mapPoints();
    sample(field, cell.points, weighted);
    for (let q = 0; q < basis.pointCount; q++)
      weighted[q] *= cell.values.dx[q] / space.measures[basis.element];
    basis.addMoments(weighted, u, basis.firstDof);
  }
  return u;
}
