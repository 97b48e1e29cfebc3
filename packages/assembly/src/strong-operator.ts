import type { Cell } from './cell.js';
import { AXES, derivativeOf, sample, type Field } from './coefficient.js';
import { StepResidual } from './step-residual.js';

/**
 * The differential operator inside a cell, applied to each basis function:
 * Lφ = −div(A∇φ) + b·∇φ + cφ, with (div b)φ added in the conservative form.
 * Residual-based methods are built from its parts. All arrays hold one number a basis function.
 * In a time step, `trial`, `sourceAt` and `residualAt` are those of the whole step, divided by θΔt.
 */
export class StrongOperator {
  /** b·∇φ */
  readonly convection: Float64Array;
  /** −div(A∇φ) */
  readonly diffusion: Float64Array;
  /** Lφ */
  readonly total: Float64Array;
  /** What multiplies the unknowns in the residual: Lφ, plus capacity φ/(θΔt) in a time step. */
  readonly trial: Float64Array;
  /** L*φ, with the formal adjoint. Empty unless the constructor is asked for it. */
  readonly adjoint: Float64Array;

  /** div A, three numbers a point, and div b. */
  private readonly divA: Float64Array;
  private readonly divB: Float64Array;
  private hasDivA = false;
  /** A : ∇²φ at the last point, which is 0 where gradients are constant. */
  private readonly curvature: Float64Array;
  /** Whether that is the same at all points of this cell, and whether it is then known. */
  private isCurvatureUniform = false;
  private isCurvatureKnown = false;
  private readonly step: StepResidual | undefined;
  private readonly scratch: Float64Array;
  private readonly tensor = new Float64Array(6);
  private readonly gradient = new Float64Array(3);

  /** `theta` takes the residual of a time step with another θ than its own. */
  constructor(
    private readonly cell: Cell,
    { withAdjoint = false, theta }: { withAdjoint?: boolean; theta?: number } = {},
  ) {
    const { dofCount, pointCount } = cell.values;
    this.convection = new Float64Array(dofCount);
    this.diffusion = new Float64Array(dofCount);
    this.curvature = new Float64Array(dofCount);
    this.total = new Float64Array(dofCount);
    this.adjoint = new Float64Array(withAdjoint ? dofCount : 0);
    this.divA = new Float64Array(3 * pointCount);
    this.divB = new Float64Array(pointCount);
    this.scratch = new Float64Array(pointCount);
    const { step } = cell.model;
    this.step =
      step && new StepResidual(cell, step, theta ?? step.theta, (old) => new StrongOperator(old));
    this.trial = step ? new Float64Array(dofCount) : this.total;
  }

  /** Differentiates the coefficients. Call it once in each run of a kernel, before `evaluateAt`. */
  prepare(): void {
    const { cell, divA, divB } = this;
    const { diffusion, velocity } = cell.data.material;
    const dimension = velocity.length;
    this.step?.prepare();
    this.hasDivA = false;
    for (let k = 0; k < diffusion.length; k++) this.hasDivA ||= diffusion[k].constant === undefined;
    // Bilinear functions on a parallelogram have constant second derivatives.
    const { dofCount, map } = cell.values;
    const isBilinear = dimension === 2 && !cell.shape.isSimplex && dofCount === 4;
    this.isCurvatureUniform = isBilinear && map.isAffine && !this.hasDivA;
    this.isCurvatureKnown = false;
    if (this.hasDivA) {
      divA.fill(0);
      for (let m = 0; m < dimension; m++) {
        if (diffusion.length === 1) this.addDerivative(diffusion[0], m, divA, 3, m);
        else
          for (let a = 0; a < dimension; a++)
            this.addDerivative(diffusion[a * dimension + m], a, divA, 3, m);
      }
    }
    if (cell.model.isConservative || this.adjoint.length > 0) {
      divB.fill(0);
      for (let m = 0; m < dimension; m++) this.addDerivative(velocity[m], m, divB, 1, 0);
    }
  }

  /** Adds the field's total derivative along an axis to every `stride`th entry of `out`. */
  private addDerivative(
    field: Field,
    axis: number,
    out: Float64Array,
    stride: number,
    offset: number,
  ): void {
    if (field.constant !== undefined) return;
    const { scratch, gradient } = this;
    const { points, values, u } = this.cell;
    sample(derivativeOf(field, AXES[axis]), points, scratch);
    for (let q = 0; q < points.count; q++) out[stride * q + offset] += scratch[q];
    if (!field.usesSolution) return;
    derivativeOf(field, 'u').evaluate(points, scratch);
    for (let q = 0; q < points.count; q++) {
      values.gradientAt(q, u, gradient);
      // Where u is flat the chain rule gives 0, even if the other factor is infinite, as for √u at 0.
      if (gradient[axis] !== 0) out[stride * q + offset] += scratch[q] * gradient[axis];
    }
  }

  /** Fills the arrays for point q. */
  evaluateAt(q: number): void {
    const { convection, diffusion, total, adjoint, divA, curvature } = this;
    const { values, data } = this.cell;
    const { dofCount: n, gradStride, phi, gradX, gradY, gradZ } = values;
    const g = q * gradStride;
    if (gradStride > 0 && !this.isCurvatureKnown) {
      data.diffusionAt(q, this.tensor);
      values.secondDerivatives(q, this.tensor, curvature);
      this.isCurvatureKnown = this.isCurvatureUniform;
    }
    const c = this.reactionAt(q);
    for (let i = 0; i < n; i++) {
      const x = gradX[g + i];
      const y = gradY[g + i];
      const z = gradZ[g + i];
      const drift = this.hasDivA ? divA[3 * q] * x + divA[3 * q + 1] * y + divA[3 * q + 2] * z : 0;
      convection[i] = data.bx[q] * x + data.by[q] * y + data.bz[q] * z;
      diffusion[i] = -curvature[i] - drift;
      total[i] = diffusion[i] + convection[i] + c * phi[q * n + i];
    }
    if (this.step) {
      const rate = this.step.rate[q];
      for (let i = 0; i < n; i++) this.trial[i] = total[i] + rate * phi[q * n + i];
    }
    for (let i = 0; i < adjoint.length; i++) {
      adjoint[i] = diffusion[i] - convection[i] + this.adjointReactionAt(q) * phi[q * n + i];
    }
  }

  /** What multiplies φ itself in Lφ. */
  reactionAt(q: number): number {
    const { data, model } = this.cell;
    return data.reaction[q] + (model.isConservative ? this.divB[q] : 0);
  }

  /** capacity/(θΔt) in a time step, and otherwise 0. */
  storageAt(q: number): number {
    return this.step ? this.step.rate[q] : 0;
  }

  /** What multiplies φ itself in L*φ, if the adjoint was asked for. */
  adjointReactionAt(q: number): number {
    return this.reactionAt(q) - this.divB[q];
  }

  /** The f in the residual Lu − f: all of it that does not multiply the unknowns. Call `evaluateAt` first. */
  sourceAt(q: number): number {
    const source = this.cell.data.source[q];
    return this.step ? source + this.step.sourceAt(q, this.total) : source;
  }

  /** Fills the arrays for point q, and returns the residual Lu − f of the cell's iterate there. */
  residualAt(q: number): number {
    this.evaluateAt(q);
    const { u } = this.cell;
    // Derivatives of a constant vanish, so differences serve, and a flat iterate leaves no rounding.
    const rate = this.reactionAt(q) + this.storageAt(q);
    let residual = rate * u[0] - this.sourceAt(q);
    for (let i = 1; i < u.length; i++) residual += this.trial[i] * (u[i] - u[0]);
    return residual;
  }
}
