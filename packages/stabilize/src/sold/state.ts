import { CellFlow, lengthAlong, StrongOperator, type Cell } from '@fem/assembly';
import { cellDiameter } from '@fem/mesh';
import { quotient } from '../quotient.js';
import type { TauRule } from '../residual-term.js';
import { stepReaction } from '../step-tau.js';

/** A guard against underflow only: a floor under the gradient would change the methods. */
const FLAT = 1e-30;

/**
 * What the SOLD formulas are written in: values of a cell, and of one point in it. In a time step
 * they are those of the step's own problem, with θΔt ε, θΔt b and the residual of the whole step.
 */
export class SoldState {
  tau = 0;
  /** The cell's length along b. */
  h = 0;
  diameter = 0;
  eps = 0;
  /** |b| at the barycentre. */
  cellSpeed = 0;
  readonly degree: number;
  /** θΔt in a time step, and otherwise 1. */
  readonly scale: number;
  readonly isInTime: boolean;

  /** R = Lu − f */
  residual = 0;
  /** |∇u| */
  slope = 0;
  /** |b| */
  speed = 0;
  /** b·∇u */
  advection = 0;
  /** Q = |R|/|∇u| */
  ratio = 0;

  /** After `measureNorms`: the L² norms over the cell of R, ∇u and u, and the mean of |R|. */
  residualNorm = 0;
  slopeNorm = 0;
  valueNorm = 0;
  meanResidual = 0;
  measure = 0;

  /** In an edge term: the jump J of ∇u on the current edge, and its largest value in the cell. */
  jump = 0;
  largestJump = 0;

  readonly gradient = new Float64Array(3);
  private readonly operator: StrongOperator;
  private readonly flow = new CellFlow();
  private readonly residualScale: number;
  private readonly reactionOf = stepReaction('rho');
  private centre: Cell;

  /** `residualTheta` stands for the step's θ in R. */
  constructor(
    private readonly cell: Cell,
    private readonly tauOf: TauRule,
    residualTheta?: number,
  ) {
    const { theta = 1, length = 1 } = cell.model.step ?? {};
    this.isInTime = cell.model.step !== undefined;
    this.scale = theta * length;
    this.residualScale = (residualTheta ?? theta) * length;
    this.operator = new StrongOperator(cell, { theta: residualTheta });
    this.degree = cell.model.space.degree;
    this.centre = cell;
  }

  /** Takes the values of the current cell. */
  enterCell(): void {
    const { cell, scale } = this;
    const centre = (this.centre = cell.centre());
    const flow = this.flow.measure(centre);
    this.h = flow.length;
    this.cellSpeed = scale * flow.speed;
    this.eps = scale * (flow.speed > 0 ? flow.eps : centre.data.largestDiffusion(0));
    this.tau = this.tauOf(cell, flow) / scale;
    this.diameter = cellDiameter(cell.model.space.mesh, cell.values.cell);
    this.operator.prepare();
  }

  /** Takes the values at point q. */
  enterPoint(q: number): void {
    const { gradient: g, scale } = this;
    const { values, data, u } = this.cell;
    const { bx, by, bz } = data;
    this.residual = this.residualScale * this.operator.residualAt(q);
    values.gradientAt(q, u, g);
    const slope = Math.sqrt(g[0] * g[0] + g[1] * g[1] + g[2] * g[2]);
    this.slope = slope < FLAT ? 0 : slope;
    this.speed = scale * Math.sqrt(bx[q] * bx[q] + by[q] * by[q] + bz[q] * bz[q]);
    this.advection = scale * (bx[q] * g[0] + by[q] * g[1] + bz[q] * g[2]);
    this.ratio = quotient(Math.abs(this.residual), this.slope);
  }

  measureNorms(): void {
    const { values, u } = this.cell;
    let residuals = 0;
    let slopes = 0;
    let squares = 0;
    let absolute = 0;
    let measure = 0;
    for (let q = 0; q < values.pointCount; q++) {
      const dx = values.dx[q];
      this.enterPoint(q);
      residuals += this.residual ** 2 * dx;
      slopes += this.slope ** 2 * dx;
      squares += values.valueAt(q, u) ** 2 * dx;
      absolute += Math.abs(this.residual) * dx;
      measure += dx;
    }
    this.residualNorm = Math.sqrt(residuals);
    this.slopeNorm = Math.sqrt(slopes);
    this.valueNorm = Math.sqrt(squares);
    this.meanResidual = absolute / measure;
    this.measure = measure;
  }

  /** |z|, the speed that would explain R. John and Schmeyer (2008) give it one more factor θΔt. */
  get residualSpeed(): number {
    return this.scale * this.ratio;
  }

  /** In a time step: capacity + θΔt c at the barycentre. */
  get stepReaction(): number {
    return this.scale * this.reactionOf(this.cell);
  }

  /** b·∇φ_i at the current point, without the factor `scale`. */
  get convection(): Float64Array {
    return this.operator.convection;
  }

  /** |b∥|, the part of b along ∇u. */
  get parallelSpeed(): number {
    return quotient(Math.abs(this.advection), this.slope);
  }

  /** The cell's length along ∇u. */
  get gradientLength(): number {
    const { gradient: g } = this;
    return this.slope && lengthAlong(this.centre, g[0], g[1], g[2]);
  }

  /** max{0, τ(s) − τ}, for the vector s of this size along ∇u. */
  extraTau(size: number): number {
    const { gradient: g } = this;
    const scale = quotient(size / this.scale, this.slope);
    const flow = this.flow.measureAlong(this.centre, scale * g[0], scale * g[1], scale * g[2]);
    return Math.max(0, this.tauOf(this.cell, flow) / this.scale - this.tau);
  }
}
