import type { Cell } from '@fem/assembly';
import { vertexRates } from './vertex-rates.js';

/** A direction in the plane. */
class Direction {
  x = 0;
  y = 0;

  set(x: number, y: number): void {
    const length = Math.hypot(x, y);
    this.x = x / length;
    this.y = y / length;
  }

  dot(other: Direction): number {
    return this.x * other.x + this.y * other.y;
  }

  /** The size of the cross product. */
  sine(other: Direction): number {
    return Math.abs(this.x * other.y - this.y * other.x);
  }
}

/**
 * The weights with which a triangle's vertices share its convection and source. Knobloch (2006),
 * "Improvements of the Mizukami–Hughes method for convection–diffusion equations".
 */
export class UpwindWeights {
  readonly weights = new Float64Array(3);
  /** b·∇φ_i, with b at the barycentre. */
  readonly beta = new Float64Array(3);

  private readonly gradient = new Float64Array(3);
  private readonly flow = new Direction();
  private readonly contour = new Direction();
  /** From the upwind vertex to the other two, and half way between. */
  private readonly toSecond = new Direction();
  private readonly toThird = new Direction();
  private readonly bisector = new Direction();

  constructor(
    private readonly cell: Cell,
    private readonly isImproved: boolean,
  ) {}

  /** Takes the current cell and its iterate. */
  update(): this {
    const { weights, beta, cell } = this;
    const { bx, by } = cell.centre().data;
    vertexRates(cell, bx[0], by[0], beta);
    let downwind = 0;
    for (let i = 0; i < 3; i++) downwind += weights[i] = beta[i] > 0 ? 1 : 0;
    if (downwind === 0) weights.fill(1 / 3);
    if (downwind < 2) return this;
    // In time, a node that lost its convection but kept its mass would lag behind the flow.
    if (this.isImproved && !cell.model.step && this.touchesDirichlet()) {
      weights.fill(0);
      return this;
    }
    const first = weights.indexOf(0);
    const share = this.secondShare(first, bx[0], by[0]);
    weights[(first + 1) % 3] = share;
    weights[(first + 2) % 3] = 1 - share;
    return this;
  }

  private touchesDirichlet(): boolean {
    const { space, constraints } = this.cell.model;
    const k = 3 * this.cell.values.cell;
    for (let i = k; i < k + 3; i++) if (constraints.fixed[space.cellDofs[i]]) return true;
    return false;
  }

  /** The weight of the vertex after `first`, where the flow leads from `first` to the far edge. */
  private secondShare(first: number, bx: number, by: number): number {
    const { beta, gradient, contour, toSecond, toThird } = this;
    const { u, values } = this.cell;
    const second = (first + 1) % 3;
    const third = (first + 2) % 3;
    const rise2 = u[second] - u[first];
    const rise3 = u[third] - u[first];
    const sign = Math.sign(beta[second] * rise2 + beta[third] * rise3);
    if (sign === 0) return 0.5;
    if (sign * rise3 <= 0) return 1;
    if (sign * rise2 <= 0) return 0;
    if (!this.isImproved) return 0.5;

    values.gradientAt(0, u, gradient);
    if (gradient[0] === 0 && gradient[1] === 0) return 0.5;
    contour.set(-gradient[1], gradient[0]);
    this.flow.set(bx, by);
    this.aim(toSecond, first, second);
    this.aim(toThird, first, third);
    this.bisector.set(toSecond.x + toThird.x, toSecond.y + toThird.y);
    return contour.sine(toSecond) < contour.sine(toThird)
      ? this.blend(toSecond, toThird)
      : 1 - this.blend(toThird, toSecond);
  }

  private aim(direction: Direction, from: number, to: number): void {
    const { coordinates, cellVertices } = this.cell.model.space.mesh;
    const a = 2 * cellVertices[3 * this.cell.values.cell + from];
    const b = 2 * cellVertices[3 * this.cell.values.cell + to];
    direction.set(coordinates[b] - coordinates[a], coordinates[b + 1] - coordinates[a + 1]);
  }

  /** The weight of the vertex along p. It falls to 0 as the contour lines of u turn towards p. */
  private blend(p: Direction, q: Direction): number {
    const { flow, contour, bisector } = this;
    const rho = Math.min(1, flow.sine(p) / bisector.sine(p) + 1 - Math.sign(flow.dot(p)));
    const fade = Math.min(1, (2 * contour.sine(p)) / (rho * bisector.dot(p)));
    return (fade * (1 + (flow.dot(p) - flow.dot(q)) / (1 - p.dot(q)))) / 2;
  }
}
