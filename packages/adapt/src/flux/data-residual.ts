import { StrongOperator, type Cell, type Model } from '@fem/assembly';
import { cellWithRule } from '@fem/assembly/parts';
import { referenceCells } from '@fem/mesh';
import { cellQuadrature } from '@fem/spaces';
import { DiffusionMetric } from './metric.js';

/** Data that are no polynomials take these rules in turn, until two agree to this part. */
const RULES = [
  [4, 9, 61],
  [4, 6, 29],
  [5, 7, 15],
];
const AGREEMENT = 0.01;
/** On a mesh of so few cells the last rule is cheap, and both of the others could miss a layer. */
const FEW_CELLS = 500;
/** A residual below this part of its terms is rounding, on which no two rules agree. */
const ROUNDING = 1e-12;

export function ruleDegrees({ materials, quadrature, space }: Model): number[] {
  const degrees = materials.flatMap(({ diffusion, velocity, reaction, source }) =>
    [...diffusion, ...velocity, reaction, source].map(({ degree = Infinity, usesSolution }) =>
      usesSolution ? Infinity : degree,
    ),
  );
  const [first, second, last] = RULES[space.mesh.dimension - 1];
  // The residual is squared, and the reaction multiplies a linear function.
  const reactions = materials.map(({ reaction }) => (reaction.degree ?? 0) + 1);
  const exact = 2 * Math.max(...degrees, ...reactions);
  if (exact <= second + 2) return [exact];
  if (space.mesh.cellCount <= FEW_CELLS) return [Math.max(last, quadrature ?? 0)];
  if (quadrature === undefined || quadrature < second) return [first, second, last];
  return quadrature < last ? [quadrature, last] : [quadrature];
}

/** What the estimator needs of r = f − b·∇u − cu, and of the diffusion, in one cell after another. */
export class DataResidual {
  /** The cell under the rule that was used last. */
  cell: Cell;
  volume = 0;
  /** (r, λ_i) */
  readonly moments: Float64Array;
  /** ‖r − Πr‖, where Π projects onto the linear functions. */
  oscillation = 0;
  /** ‖(A − Ā)∇u‖ in the metric of the mean diffusion Ā. */
  fluxOscillation = 0;
  leastReaction = 0;
  /** Ā∇u */
  readonly flux = new Float64Array(3);
  readonly metric = new DiffusionMetric();

  private readonly rules: { cell: Cell; operator: StrongOperator; r: Float64Array }[];
  private readonly gradient = new Float64Array(3);
  private readonly tensor = new Float64Array(6);
  private readonly mean = new Float64Array(6);
  private readonly scratch = new Float64Array(3);
  /** ‖r‖², and the same for the sizes of its terms. */
  private squared = 0;
  private scale = 0;

  constructor(
    model: Model,
    private readonly u: Float64Array,
  ) {
    const shape = referenceCells[model.space.mesh.cellShapes[0]];
    this.rules = ruleDegrees(model).map((degree) => {
      const cell = cellWithRule(model, shape, cellQuadrature(shape, degree));
      return { cell, operator: new StrongOperator(cell), r: new Float64Array(cell.points.count) };
    });
    this.cell = this.rules[0].cell;
    this.moments = new Float64Array(shape.vertices.length);
  }

  moveTo(index: number): void {
    let rule = 0;
    for (this.sample(rule, index); rule + 1 < this.rules.length;) {
      const rougher = this.squared;
      this.sample(++rule, index);
      const slack = AGREEMENT * this.squared + ROUNDING ** 2 * this.scale;
      if (Math.abs(this.squared - rougher) <= slack) break;
    }
    this.project(this.rules[rule].r);
    this.averageDiffusion();
  }

  private sample(rule: number, index: number): void {
    const { cell, operator, r } = this.rules[rule];
    const { gradient } = this;
    const { values } = cell;
    const { bx, by, bz, source } = cell.data;
    cell.moveTo(index, this.u);
    cell.evaluate();
    if (cell.model.isConservative) operator.prepare();
    values.gradientAt(0, cell.u, gradient);
    let squared = 0;
    let scale = 0;
    let least = Infinity;
    for (let q = 0; q < r.length; q++) {
      const c = operator.reactionAt(q);
      const convection = bx[q] * gradient[0] + by[q] * gradient[1] + bz[q] * gradient[2];
      r[q] = source[q] - convection - c * values.valueAt(q, cell.u);
      squared += r[q] * r[q] * values.dx[q];
      scale += (source[q] * source[q] + convection * convection) * values.dx[q];
      least = Math.min(least, c);
    }
    this.cell = cell;
    this.squared = squared;
    this.scale = scale;
    this.leastReaction = Math.max(0, least);
  }

  private project(r: Float64Array): void {
    const { moments } = this;
    const { phi, dx, dofCount: n } = this.cell.values;
    let volume = 0;
    let total = 0;
    for (let i = 0; i < n; i++) moments[i] = 0;
    for (let q = 0; q < r.length; q++) {
      volume += dx[q];
      total += r[q] * dx[q];
      for (let i = 0; i < n; i++) moments[i] += r[q] * phi[q * n + i] * dx[q];
    }
    let squared = 0;
    for (let q = 0; q < r.length; q++) {
      // The inverse of the mass matrix gives Πr the nodal values n ((n + 1) m_i − Σm) / |K|.
      let weighted = 0;
      for (let i = 0; i < n; i++) weighted += moments[i] * phi[q * n + i];
      const miss = r[q] - (n * ((n + 1) * weighted - total)) / volume;
      squared += miss * miss * dx[q];
    }
    this.volume = volume;
    this.oscillation = Math.sqrt(squared);
  }

  private averageDiffusion(): void {
    const { mean, tensor, gradient, scratch, flux, metric } = this;
    const { data, values } = this.cell;
    const { diffusion } = data.material;
    let isConstant = true;
    for (let k = 0; k < diffusion.length; k++) isConstant &&= diffusion[k].constant !== undefined;
    data.diffusionAt(0, mean);
    if (!isConstant) {
      mean.fill(0);
      for (let q = 0; q < values.pointCount; q++) {
        data.diffusionAt(q, tensor);
        for (let k = 0; k < 6; k++) mean[k] += (tensor[k] * values.dx[q]) / this.volume;
      }
    }
    metric.use(mean, this.cell);
    multiply(mean, gradient, flux);
    let squared = 0;
    for (let q = 0; !isConstant && q < values.pointCount; q++) {
      data.diffusionAt(q, tensor);
      multiply(tensor, gradient, scratch);
      for (let m = 0; m < 3; m++) scratch[m] -= flux[m];
      squared += metric.whiten(scratch, 0) * values.dx[q];
    }
    this.fluxOscillation = Math.sqrt(squared);
  }
}

/** A symmetric tensor, stored as xx, yy, zz, xy, xz, yz, times a vector. */
function multiply(t: Float64Array, v: Float64Array, out: Float64Array): void {
  out[0] = t[0] * v[0] + t[3] * v[1] + t[4] * v[2];
  out[1] = t[3] * v[0] + t[1] * v[1] + t[5] * v[2];
  out[2] = t[4] * v[0] + t[5] * v[1] + t[2] * v[2];
}
