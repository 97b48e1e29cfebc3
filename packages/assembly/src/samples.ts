import { SYMMETRIC_PAIRS } from '@fem/spaces/parts';
import { CoefficientError, sample, type Field, type Points } from './coefficient.js';
import { fieldsOf, type Material } from './materials.js';

/** Relative slack in the symmetry and definiteness of a tensor: data may be in single precision. */
const TENSOR_SLACK = 1e-6;

/** True if the symmetric tensor at `t[at]` has no negative eigenvalue: no principal minor is negative. */
function isSemidefinite(t: Float64Array, at: number): boolean {
  const size = Math.abs(t[at]) + Math.abs(t[at + 1]) + Math.abs(t[at + 2]);
  if (size === 0) return t[at + 3] === 0 && t[at + 4] === 0 && t[at + 5] === 0;
  const [xx, yy, zz] = [t[at] / size, t[at + 1] / size, t[at + 2] / size];
  const [xy, xz, yz] = [t[at + 3] / size, t[at + 4] / size, t[at + 5] / size];
  const determinant =
    xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
  const minor = Math.min(xx * yy - xy * xy, xx * zz - xz * xz, yy * zz - yz * yz, determinant);
  return Math.min(xx, yy, zz) >= -1e-14 && minor >= -TENSOR_SLACK;
}

/** The coefficients of a material at a batch of points. Constant ones are evaluated once. */
export class Samples {
  /** If true, `eps` holds the diffusion; if false, `tensor` does. */
  isIsotropic = true;
  readonly eps: Float64Array;
  /** Six numbers a point: xx, yy, zz, xy, xz, yz. */
  readonly tensor: Float64Array;
  readonly bx: Float64Array;
  readonly by: Float64Array;
  readonly bz: Float64Array;
  readonly reaction: Float64Array;
  readonly source: Float64Array;
  material!: Material;
  /** True if the material has a coefficient that is not constant. */
  varies = false;

  private readonly velocity: readonly Float64Array[];
  private readonly scratch: Float64Array;
  private isFresh = true;

  constructor(private readonly points: Points) {
    const make = (): Float64Array => new Float64Array(points.count);
    this.eps = make();
    this.tensor = new Float64Array(6 * points.count);
    this.velocity = [(this.bx = make()), (this.by = make()), (this.bz = make())];
    this.reaction = make();
    this.source = make();
    this.scratch = make();
  }

  /** Chooses the material. Returns true if `evaluate` has work to do. */
  use(material: Material): boolean {
    if (material !== this.material) {
      this.material = material;
      this.varies = fieldsOf(material).some((field) => field.constant === undefined);
      this.isIsotropic = material.diffusion.length === 1;
      this.isFresh = true;
    }
    return this.isFresh || this.varies;
  }

  /** Evaluates the material at the points, as they now are. */
  evaluate(): void {
    const { diffusion, velocity, reaction, source } = this.material;
    if (this.isIsotropic) this.evaluateScalar(diffusion[0]);
    else this.evaluateTensor(diffusion);
    for (let m = 0; m < velocity.length; m++) this.refresh(velocity[m], this.velocity[m]);
    this.refresh(reaction, this.reaction);
    this.refresh(source, this.source);
    this.isFresh = false;
  }

  /** Writes the diffusion at point q, as a tensor, to `out`. */
  diffusionAt(q: number, out: Float64Array): void {
    for (let pair = 0; pair < 6; pair++) {
      out[pair] = this.isIsotropic ? (pair < 3 ? this.eps[q] : 0) : this.tensor[6 * q + pair];
    }
  }

  /** The largest diagonal entry of the diffusion at point q. */
  largestDiffusion(q: number): number {
    const { tensor } = this;
    return this.isIsotropic
      ? this.eps[q]
      : Math.max(tensor[6 * q], tensor[6 * q + 1], tensor[6 * q + 2]);
  }

  /** v·Aw for the diffusion A at point q. */
  diffusionBetween(
    q: number,
    vx: number,
    vy: number,
    vz: number,
    wx: number,
    wy: number,
    wz: number,
  ): number {
    if (this.isIsotropic) return this.eps[q] * (vx * wx + vy * wy + vz * wz);
    const t = this.tensor;
    const at = 6 * q;
    return (
      vx * (t[at] * wx + t[at + 3] * wy + t[at + 4] * wz) +
      vy * (t[at + 3] * wx + t[at + 1] * wy + t[at + 5] * wz) +
      vz * (t[at + 4] * wx + t[at + 5] * wy + t[at + 2] * wz)
    );
  }

  private refresh(field: Field, out: Float64Array): boolean {
    const isStale = this.isFresh || field.constant === undefined;
    if (isStale) sample(field, this.points, out);
    return isStale;
  }

  private evaluateScalar(field: Field): void {
    const { eps, points } = this;
    if (!this.refresh(field, eps)) return;
    for (let q = 0; q < points.count; q++) {
      if (eps[q] < 0)
        throw new CoefficientError(field, `is negative (${+eps[q].toPrecision(6)})`, points, q);
    }
  }

  private evaluateTensor(fields: readonly Field[]): void {
    if (!this.isFresh && fields.every((field) => field.constant !== undefined)) return;
    const { tensor, scratch, points } = this;
    const { dimension } = points.mesh;
    for (let pair = 0; pair < 6; pair++) {
      const [a, b] = SYMMETRIC_PAIRS[pair];
      if (b >= dimension) continue;
      sample(fields[a * dimension + b], points, scratch);
      for (let q = 0; q < points.count; q++) tensor[6 * q + pair] = scratch[q];
      if (a === b) continue;
      const mirror = fields[b * dimension + a];
      sample(mirror, points, scratch);
      for (let q = 0; q < points.count; q++) {
        const size = Math.abs(tensor[6 * q + a]) + Math.abs(tensor[6 * q + b]);
        if (Math.abs(scratch[q] - tensor[6 * q + pair]) <= TENSOR_SLACK * size) continue;
        throw new CoefficientError(mirror, 'makes the diffusion matrix unsymmetric', points, q);
      }
    }
    for (let q = 0; q < points.count; q++) {
      if (isSemidefinite(tensor, 6 * q)) continue;
      const culprit = fields.find((field) => field.usesSolution) ?? fields[0];
      throw new CoefficientError(
        culprit,
        'is part of a diffusion matrix with a negative eigenvalue',
        points,
        q,
      );
    }
  }
}
