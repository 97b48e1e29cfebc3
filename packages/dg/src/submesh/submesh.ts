import { bindEquation, CoefficientError, measuresOf } from '@fem/assembly';
import type { Equation, Interpretation, Model } from '@fem/assembly';
import { withOnly } from '@fem/assembly/parts';
import { withValues, type SparseMatrix } from '@fem/core';
import { referenceCells, subTriangulate } from '@fem/mesh';
import type { Mesh, SubTriangulationOptions } from '@fem/mesh';
import { CellMap, lagrangeElement, lagrangeSpace, type Space } from '@fem/spaces';
import { checkQuadrature } from '../frame.js';
import { ValuePool } from '../form/element-values.js';
import { facesOf, type Faces } from '../form/faces.js';
import { RuleDegrees } from '../form/rules.js';
import { Spectrum } from '../penalty/spectrum.js';
import { BasisTable } from '../space/basis-table.js';
import { brokenLagrangeSpace, dgSpace, requireOneProcess, type DgSpace } from '../space/space.js';
import { Embedding } from './sparse.js';

/** Polynomials on polytopes, and the Lagrange elements of the same degree on their simplices. */
export interface Submesh {
  /** The mesh that was cut. */
  readonly whole: Mesh;
  /** The continuous space on the simplices. */
  readonly nodal: Space;
  /** The same elements, cut loose from each other. */
  readonly broken: DgSpace;
  /** The polynomials on the polytopes, whose coefficients are the unknowns. */
  readonly space: DgSpace;
  /** Evaluates those at the nodes of `broken`. */
  readonly atNodes: Embedding;
}

function evaluationMatrix(space: DgSpace, { mesh, degree, cellStart }: Space): SparseMatrix {
  const shape = referenceCells[mesh.cellShapes[0]];
  const points = Float64Array.from(
    lagrangeElement(shape, degree).nodes.flatMap((node) => node.point),
  );
  const map = new CellMap(mesh, shape, points, space.geometry.degree > 1);
  const basis = new BasisTable(space, shape, 0, points, false);
  const { pointCount, dofCount, entries } = basis;
  const rowCount = cellStart[mesh.cellCount];
  const matrix = withValues({
    rowCount,
    columnCount: space.dofCount,
    rowStart: new Int32Array(rowCount + 1).map((_, row) => row * dofCount),
    columns: new Int32Array(rowCount * dofCount),
  });
  for (let cell = 0, at = 0; cell < mesh.cellCount; cell++) {
    map.moveTo(cell);
    basis.moveTo(cell, map);
    for (let q = 0; q < pointCount; q++) {
      for (let i = 0; i < dofCount; i++, at++) {
        matrix.columns[at] = basis.firstDof + i;
        matrix.values[at] = entries[i * pointCount + q];
      }
    }
  }
  return matrix;
}

/** The last one made on each space, since time steps ask for it again and again. */
const lastMade = new WeakMap<Space, { key: string; submesh: Submesh }>();

function submeshOf(lagrange: Space, options: SubTriangulationOptions): Submesh {
  const key = JSON.stringify(options);
  const last = lastMade.get(lagrange);
  if (last?.key === key) return last.submesh;
  const { mesh: whole, degree, periodic } = lagrange;
  const nodal = lagrangeSpace(subTriangulate(whole, options), { degree, periodic });
  const space = dgSpace(nodal, { space: 'total' });
  const atNodes = new Embedding(evaluationMatrix(space, nodal));
  const submesh = { whole, nodal, broken: brokenLagrangeSpace(nodal), space, atNodes };
  lastMade.set(lagrange, { key, submesh });
  return submesh;
}

/** A submesh with an equation on it, and the faces between its polytopes. */
export interface Setting extends Submesh {
  readonly model: Model;
  readonly faces: Faces;
}

export function settingOf(
  lagrange: Space,
  equation: Equation,
  options: SubTriangulationOptions,
): Setting {
  requireOneProcess(lagrange);
  const submesh = submeshOf(lagrange, options);
  const model = bindEquation(submesh.nodal, equation);
  checkQuadrature(submesh.space, model);
  return { ...submesh, model, faces: facesOf(model) };
}

/** For each simplex, the greatest eigenvalue of the diffusion, speed and |reaction|. */
export type CoefficientSizes = Record<'diffusion' | 'speed' | 'reaction', Float64Array>;

/** Data in u are taken at each of the constant `levels`, wherever they are defined there. */
export function coefficientSizes(
  { broken, model }: Setting,
  levels: readonly number[],
): CoefficientSizes {
  const { cellCount, dimension } = broken.mesh;
  const pool = new ValuePool(broken, withOnly(model, 'diffusion', 'velocity', 'reaction'));
  const rules = new RuleDegrees(broken, model);
  const spectrum = new Spectrum();
  const [diffusion, speed, reaction] = [0, 1, 2].map(() => new Float64Array(cellCount));
  for (const level of model.isNonlinear ? levels : [0]) {
    const u = new Float64Array(broken.dofStart[1]).fill(level);
    for (let cell = 0; cell < cellCount; cell++) {
      const values = pool.onCell(cell, rules.ofCell(cell));
      const { data } = values.cell;
      try {
        values.evaluate(u);
      } catch (error) {
        if (error instanceof CoefficientError && error.dependsOnIterate) continue;
        throw error;
      }
      for (let q = 0; q < values.basis.pointCount; q++) {
        spectrum.of(data, q);
        for (let m = 0; m < dimension; m++)
          diffusion[cell] = Math.max(diffusion[cell], spectrum.value(m));
        speed[cell] = Math.max(
          speed[cell],
          Math.sqrt(data.bx[q] ** 2 + data.by[q] ** 2 + data.bz[q] ** 2),
        );
        reaction[cell] = Math.max(reaction[cell], Math.abs(data.reaction[q]));
      }
    }
  }
  return { diffusion, speed, reaction };
}

/** The greatest of some values on the simplices, for each polytope. */
export function largestInPolytopes({ elements }: DgSpace, values: Float64Array): Float64Array {
  const largest = new Float64Array(elements.count);
  elements.ofCell.forEach(
    (element, cell) => (largest[element] = Math.max(largest[element], values[cell])),
  );
  return largest;
}

/** Numbers the pairs of an item and a label, in the order in which they first occur. */
export function numberPairs(
  items: Int32Array,
  itemCount: number,
  labelOf: (index: number) => number,
): { count: number; pairOf: Int32Array } {
  const numbers = new Map<number, number>();
  const pairOf = items.map((item, index) => {
    const key = item + itemCount * labelOf(index);
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key)!;
  });
  return { count: numbers.size, pairOf };
}

/** The mesh of simplices in which those with different labels share no vertices. */
function cutApart(mesh: Mesh, labels: Int32Array): Mesh {
  const { dimension: d, cellVertices, vertexCount } = mesh;
  const { count, pairOf } = numberPairs(
    cellVertices,
    vertexCount,
    (k) => labels[Math.floor(k / (d + 1))],
  );
  const coordinates = new Float64Array(d * count);
  cellVertices.forEach((vertex, k) => {
    for (let m = 0; m < d; m++) coordinates[d * pairOf[k] + m] = mesh.coordinates[d * vertex + m];
  });
  // Files should show the simplices, since the function is no polynomial on a polytope.
  const polytopes = mesh.polytopes && {
    ...mesh.polytopes,
    corners: undefined,
    isAgglomerated: true,
  };
  return { ...mesh, vertexCount: count, coordinates, cellVertices: pairOf, polytopes };
}

/** Makes functions of their values at the nodes of `broken`. They may jump between simplices of different labels. */
export function functionsOn(
  { whole, nodal }: Submesh,
  labels: Int32Array,
): (values: Float64Array) => Required<Pick<Interpretation, 'space' | 'u' | 'measures'>> {
  let space: Space | undefined;
  return (values) => {
    space ??= lagrangeSpace(cutApart(nodal.mesh, labels), { degree: nodal.degree });
    const u = new Float64Array(space.dofCount);
    space.cellDofs.forEach((dof, k) => (u[dof] = values[k]));
    const measures = measuresOf({ space, u });
    // Callers name the groups of the mesh that they gave.
    const given = [...whole.regions, ...whole.boundaries];
    const own = [...nodal.mesh.regions, ...nodal.mesh.boundaries];
    const meanOver: typeof measures.meanOver = (group) =>
      measures.meanOver(own[given.indexOf(group)] ?? group);
    return { space, u, measures: { ...measures, meanOver } };
  };
}
