import { checkWhole, FemError } from '@fem/core';
import { meshFacets, referenceCells, type Mesh } from '@fem/mesh';
import type { CellValues } from './cell-values.js';
import { lattice } from './element.js';

/**
 * RT_k on straight simplices: vector fields with a continuous normal component. The basis is
 * λ^α (x − x_i) |∇λ_i| with |α| = k. If α_i = 0 its normal component is λ^α on side i, and otherwise
 * it has none. Arnold, Falk and Winther (2009), "Geometric decompositions and local bases for spaces
 * of finite element differential forms".
 */
export interface RaviartThomasSpace {
  readonly mesh: Mesh;
  readonly degree: number;
  readonly dofCount: number;
  /** The local basis: `perSide` functions for each side in turn, then the inner ones. */
  readonly functions: readonly { readonly vertex: number; readonly powers: readonly number[] }[];
  readonly perSide: number;
  /** One dof and one sign for each local function of each cell. */
  readonly cellDofs: Int32Array;
  readonly signs: Int8Array;
  readonly dofCoordinates: Float64Array;
}

/** All lists of `length` whole numbers that sum to `sum`. */
function multiIndices(length: number, sum: number): number[][] {
  return lattice(length, sum).filter((powers) => powers.reduce((a, b) => a + b) === sum);
}

/** Numbers the dofs: those of each facet, then those inside each cell. */
export function raviartThomasSpace(mesh: Mesh, degree: number): RaviartThomasSpace {
  checkWhole(degree, 'The degree of Raviart–Thomas elements', 0);
  if (mesh.cellShapes.some((shape) => !referenceCells[shape].isSimplex))
    throw new FemError('unsupported', 'Raviart–Thomas elements need simplices.');
  const { dimension: d, cellVertices, coordinates } = mesh;
  const all = Array.from({ length: d + 1 }, (_, vertex) =>
    multiIndices(d + 1, degree).map((powers) => ({ vertex, powers })),
  ).flat();
  const onSides = all.filter(({ vertex, powers }) => powers[vertex] === 0);
  const inner = all.filter(({ vertex, powers }) => vertex > 0 && powers[vertex] > 0);
  const functions = [...onSides, ...inner];
  const [n, perSide] = [functions.length, onSides.length / (d + 1)];
  const slots: number[] = [];
  multiIndices(d, degree).forEach((powers, slot) => {
    slots[powers.reduce((code, power, rank) => code + power * (degree + 1) ** rank, 0)] = slot;
  });
  const facets = meshFacets(mesh);
  const dofCount = facets.count * perSide + mesh.cellCount * inner.length;
  const cellDofs = new Int32Array(n * mesh.cellCount);
  const signs = new Int8Array(cellDofs.length).fill(1);
  const dofCoordinates = new Float64Array(d * dofCount);
  for (let c = 0, next = facets.count * perSide; c < mesh.cellCount; c++) {
    const first = mesh.cellStart[c];
    for (let i = 0; i < n; i++) {
      const { vertex, powers } = functions[i];
      const side = i < onSides.length ? vertex : -1;
      // Both cells of a facet agree on the order of its vertices' numbers.
      let code = 0;
      for (let a = 0; a <= d; a++) {
        let rank = 0;
        for (let b = 0; b <= d; b++)
          if (b !== side && cellVertices[first + b] < cellVertices[first + a]) rank++;
        code += powers[a] * (degree + 1) ** rank;
      }
      const facet = side < 0 ? -1 : facets.cellFacets[facets.cellStart[c] + side];
      const dof = (cellDofs[n * c + i] = facet < 0 ? next++ : facet * perSide + slots[code]);
      if (facet >= 0 && facets.cells[2 * facet] !== c) signs[n * c + i] = -1;
      for (let m = 0; m < d; m++) {
        let sum = 0;
        for (let a = 0; a <= d; a++)
          if (a !== side) sum += coordinates[d * cellVertices[first + a] + m];
        dofCoordinates[d * dof + m] = sum / (side < 0 ? d + 1 : d);
      }
    }
  }
  return { mesh, degree, dofCount, functions, perSide, cellDofs, signs, dofCoordinates };
}

/** One number for each function: the three components, and the divergence. */
export interface VectorBasis {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly div: Float64Array;
}

/** Returns a function that writes the basis, at point q of the cell that `values` is on, to `out`. */
export function raviartThomasBasis(
  { mesh, degree, functions, signs }: RaviartThomasSpace,
  values: CellValues,
  out: VectorBasis,
): (q: number) => void {
  const { dimension: d, coordinates, cellVertices, cellStart } = mesh;
  const n = functions.length;
  const lambdas = Array.from({ length: values.pointCount }, (_, q) => {
    const point = [...values.quadrature.points.subarray(d * q, d * q + d)];
    return [point.reduce((rest, x) => rest - x, 1), ...point];
  });
  const table = (drop: number): number[] =>
    lambdas.flatMap((lambda) =>
      functions.map(({ vertex, powers }) =>
        powers.reduce(
          (product, p, a) => product * lambda[a] ** Math.max(0, a === vertex ? p - drop : p),
          1,
        ),
      ),
    );
  const [monomials, lowered] = [table(0), table(1)];
  const components = [out.x, out.y, out.z];
  const slopes = new Float64Array(d + 1);
  const arms = new Float64Array(3 * (d + 1));
  return (q) => {
    const { cell, map } = values;
    const first = cellStart[cell];
    slopes.fill(0);
    for (let m = 0; m < d; m++) {
      const origin = coordinates[d * cellVertices[first] + m];
      let [x, total] = [0, 0];
      for (let a = 1; a <= d; a++) {
        x += lambdas[q][a] * (coordinates[d * cellVertices[first + a] + m] - origin);
        slopes[a] += map.inverse[3 * a - 3 + m] ** 2;
        total += map.inverse[3 * a - 3 + m];
      }
      slopes[0] += total * total;
      for (let a = 0; a <= d; a++)
        arms[3 * a + m] = x - (coordinates[d * cellVertices[first + a] + m] - origin);
    }
    for (let i = 0; i < n; i++) {
      const { vertex, powers } = functions[i];
      const scale = signs[n * cell + i] * Math.sqrt(slopes[vertex]);
      const value = scale * monomials[q * n + i];
      for (let m = 0; m < d; m++) components[m][i] = value * arms[3 * vertex + m];
      out.div[i] = (d + degree) * value - scale * powers[vertex] * lowered[q * n + i];
    }
  };
}
