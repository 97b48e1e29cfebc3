// Lamač (2017), "Adaptive methods for singularly perturbed partial differential equations",
// section 3.7, with κ₁₆ = 0. Corners are in the order of the flow: upwind, off the edge, downwind.
import { galerkinTerm, StrongOperator, type Cell, type Term } from '@fem/assembly';
import type { FlowEdges } from '@fem/mesh/parts';
import { measureOf } from '../cell-integrals.js';
import { addDiffusion } from './linear-term.js';

/** A system is too near singular if its determinant is below this part of the cube of its size. */
const ILL_CONDITIONED = 1e-6;

/** Inverts a 3 × 3 matrix into `out`, and says whether that can be trusted. */
function invert(m: Float64Array, out: Float64Array): boolean {
  let size = 0;
  for (let i = 0; i < 3; i++) {
    const r = 3 * ((i + 1) % 3);
    const s = 3 * ((i + 2) % 3);
    for (let j = 0; j < 3; j++) {
      const a = (j + 1) % 3;
      const b = (j + 2) % 3;
      out[3 * j + i] = m[r + a] * m[s + b] - m[r + b] * m[s + a];
      size = Math.max(size, Math.abs(m[3 * i + j]));
    }
  }
  const determinant = m[0] * out[0] + m[1] * out[3] + m[2] * out[6];
  for (let k = 0; k < 9; k++) out[k] /= determinant;
  return Math.abs(determinant) > ILL_CONDITIONED * size ** 3;
}

/** The test functions v + Rv − Πv of one triangle after another, and its velocity b_K = a d. */
class OrientedTests {
  /** The flow edge. */
  readonly d = new Float64Array(2);
  /** a at each point. */
  readonly rate: Float64Array;
  /** λ_l at point q is entry 3q + l. */
  readonly lambda: Float64Array;
  /** The coefficient of λ_l in Rφ_i − Πφ_i is entry 3i + l. */
  readonly shift = new Float64Array(18);

  private readonly corners = new Int32Array(3);
  private readonly cornerRates = new Float64Array(3);
  private readonly ones: Float64Array;
  private readonly system = new Float64Array(9);
  private readonly inverse = new Float64Array(9);

  constructor(private readonly cell: Cell) {
    const { pointCount } = cell.values;
    this.rate = new Float64Array(pointCount);
    this.ones = new Float64Array(pointCount).fill(1);
    this.lambda = new Float64Array(3 * pointCount);
  }

  update(up: number, down: number): void {
    const { corners, lambda, cornerRates } = this;
    const { points } = this.cell.values.quadrature;
    corners[0] = up;
    corners[1] = 3 - up - down;
    corners[2] = down;
    for (let q = 0; q < this.rate.length; q++) {
      for (let l = 0; l < 3; l++) {
        lambda[3 * q + l] =
          corners[l] === 0 ? 1 - points[2 * q] - points[2 * q + 1] : points[2 * q + corners[l] - 1];
      }
    }
    this.projectRate();
    this.shift.fill(0);
    const isPositive = Math.min(cornerRates[0], cornerRates[1], cornerRates[2]) >= 0;
    if (!isPositive || !this.subtractProjection(this.rate)) this.subtractProjection(this.ones);
    if (!this.addUpwinding(this.rate)) this.addUpwinding(this.ones);
  }

  /** a, the L² projection of −b·∇λ₁ onto the linear functions. */
  private projectRate(): void {
    const { cell, corners, cornerRates, lambda, rate, d } = this;
    const { coordinates: x, cellVertices } = cell.model.space.mesh;
    const { dx, cell: index } = cell.values;
    const { bx, by } = cell.data;
    const p1 = 2 * cellVertices[3 * index + corners[0]];
    const p2 = 2 * cellVertices[3 * index + corners[1]];
    const p3 = 2 * cellVertices[3 * index + corners[2]];
    d[0] = x[p3] - x[p1];
    d[1] = x[p3 + 1] - x[p1 + 1];
    // −∇λ₁ is normal to the edge P₂P₃, and its product with d is 1.
    const nx = x[p3 + 1] - x[p2 + 1];
    const ny = x[p2] - x[p3];
    const scale = 3 / (measureOf(cell) * (nx * d[0] + ny * d[1]));
    cornerRates.fill(0);
    for (let q = 0; q < rate.length; q++) {
      const flow = scale * (bx[q] * nx + by[q] * ny) * dx[q];
      for (let l = 0; l < 3; l++) cornerRates[l] += flow * (4 * lambda[3 * q + l] - 1);
    }
    rate.fill(0);
    for (let q = 0; q < rate.length; q++)
      for (let l = 0; l < 3; l++) rate[q] += cornerRates[l] * lambda[3 * q + l];
  }

  /** Subtracts Π, the projection onto the linear functions with this weight, unless there is none. */
  private subtractProjection(weight: Float64Array): boolean {
    const { lambda, system, inverse, shift } = this;
    const { pointCount, dx, phi } = this.cell.values;
    system.fill(0);
    for (let q = 0; q < pointCount; q++) {
      for (let l = 0; l < 3; l++) {
        const v = weight[q] * lambda[3 * q + l] * dx[q];
        for (let k = 0; k < 3; k++) system[3 * l + k] += lambda[3 * q + k] * v;
      }
    }
    if (!invert(system, inverse)) return false;
    for (let q = 0; q < pointCount; q++) {
      for (let l = 0; l < 3; l++) {
        let dual = 0;
        for (let k = 0; k < 3; k++) dual += inverse[3 * l + k] * lambda[3 * q + k];
        for (let i = 0; i < 6; i++) shift[3 * i + l] -= dual * weight[q] * phi[6 * q + i] * dx[q];
      }
    }
    return true;
  }

  /** Adds R, which leaves one difference along the flow in the row of each downstream node. */
  private addUpwinding(weight: Float64Array): boolean {
    const { lambda, system, inverse, shift, corners } = this;
    const { pointCount, dx } = this.cell.values;
    system.fill(0);
    for (let q = 0; q < pointCount; q++) {
      for (let i = 0; i < 3; i++) {
        const g = (4 * lambda[3 * q + i] - (i === 1 ? 0 : 1)) * weight[q] * dx[q];
        for (let j = 0; j < 3; j++) system[3 * i + j] += g * lambda[3 * q + j];
      }
    }
    if (!invert(system, inverse)) return false;
    for (let i = 0; i < 3; i++) {
      // The middles of P₁P₃ and P₂P₃, then P₃. The middle opposite corner c is node 3 + (c + 1) % 3.
      const node = i === 2 ? corners[2] : 3 + ((corners[1 - i] + 1) % 3);
      const k = system[3 * i] + system[3 * i + 1] + system[3 * i + 2];
      for (let l = 0; l < 3; l++) shift[3 * node + l] += inverse[3 * l + i] * k;
    }
    return true;
  }
}

function addOriented(cell: Cell, tests: OrientedTests, operator: StrongOperator): void {
  const { matrix, load, data } = cell;
  const { pointCount, dx, phi, gradX, gradY } = cell.values;
  const { d, rate, lambda, shift } = tests;
  addDiffusion(cell);
  operator.prepare();
  for (let q = 0; q < pointCount; q++) {
    operator.evaluateAt(q);
    for (let i = 0; i < 6; i++) {
      let added = 0;
      for (let l = 0; l < 3; l++) added += shift[3 * i + l] * lambda[3 * q + l] * dx[q];
      const v = phi[6 * q + i] * dx[q] + added;
      for (let j = 0, g = 6 * q; j < 6; j++, g++) {
        const transport = rate[q] * (d[0] * gradX[g] + d[1] * gradY[g]);
        matrix[6 * i + j] +=
          (transport + data.reaction[q] * phi[g]) * v + operator.diffusion[j] * added;
      }
      load[i] += data.source[q] * v;
    }
  }
}

/** The whole method of degree 2. Where nothing flows it is the Galerkin method. */
export function quadraticTerm({ upwind, downwind }: FlowEdges): Term {
  return {
    kernel(cell) {
      const tests = new OrientedTests(cell);
      const operator = new StrongOperator(cell);
      const addGalerkin = galerkinTerm().kernel(cell);
      return () => {
        const index = cell.values.cell;
        if (upwind[index] < 0) return addGalerkin();
        tests.update(upwind[index], downwind[index]);
        addOriented(cell, tests, operator);
      };
    },
  };
}
