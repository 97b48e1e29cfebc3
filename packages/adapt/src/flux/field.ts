// The quadratic field σ with −div σ = R and given normal components on the sides of a simplex, as
// in Allendes, Barrenechea and Rankin (2017). We add the interval.
import type { ReferenceCell } from '@fem/mesh';
import { cellQuadrature } from '@fem/spaces';

/** A vector Σ w t_ij, with t_ij = x_j − x_i, as a list of [w, i, j]. */
type EdgeSum = [number, number, number][];

/** |K| ψ_ij: its normal component on side i has the moment 1 against λ_j, and it has no others. */
function sideField(l: readonly number[], i: number, j: number): EdgeSum {
  const [k, m] = [...l.keys()].filter((other) => other !== i && other !== j);
  if (l.length === 2) return [[l[j], i, j]];
  if (l.length === 3) {
    return [
      [(3 * l[j] * (l[k] - l[i]) + 4 * l[j]) / 2, i, j],
      [(3 * l[k] * (l[i] - l[j]) - 2 * l[k]) / 2, i, k],
    ];
  }
  const rest = (3 * l[i] - 4 * l[k] - 4 * l[m] - 11 * l[j]) / 4;
  return [
    [((12 * l[j] + 19 * l[k] + 19 * l[m] - 2 * l[i]) * l[j]) / 4, i, j],
    [rest * l[k], i, k],
    [rest * l[m], i, m],
  ];
}

/** |K| ψ_i, which has no normal components. */
const innerField = (l: readonly number[], i: number): EdgeSum =>
  l.map((value, j) => [(-l[i] * value) / l.length, i, j]);

/** The field round a face that has neither divergence nor normal components. */
const swirl = (l: readonly number[], face: readonly number[]): EdgeSum =>
  face.map((i, k) => [l[i] * l[face[(k + 1) % 3]], i, face[(k + 1) % 3]]);

/** The least norm of such a field, in one cell after another. */
export class FieldNorm {
  /**
   * For each field, each point of a rule and each edge from corner 0: the weight of that edge, times
   * the root of the point's share. Field n i + j is ψ_ij, or ψ_i if j = i.
   */
  private readonly fields: Float64Array;
  private readonly swirls: Float64Array[];
  private readonly sum: Float64Array;
  /** The swirls and then σ, with `dimension` components at each point. */
  private readonly vectors: Float64Array[];
  private readonly d: number;

  constructor(shape: ReferenceCell) {
    const d = (this.d = shape.dimension);
    const { points, weights } = cellQuadrature(shape, 4);
    const measure = weights.reduce((sum, weight) => sum + weight);
    const table = (field: (l: number[]) => EdgeSum): number[] =>
      [...weights].flatMap((weight, q) => {
        const xi = [...points.subarray(d * q, d * (q + 1))];
        const onCorners = Array<number>(d + 1).fill(0);
        for (const [w, i, j] of field([xi.reduce((rest, x) => rest - x, 1), ...xi])) {
          onCorners[j] += w;
          onCorners[i] -= w;
        }
        return onCorners.slice(1).map((w) => w * Math.sqrt(weight / measure));
      });
    const corners = [...shape.vertices.keys()];
    this.fields = Float64Array.from(
      corners.flatMap((i) =>
        corners.flatMap((j) => table((l) => (i === j ? innerField(l, i) : sideField(l, i, j)))),
      ),
    );
    const faces = [[], [corners], shape.facets.slice(1)][d - 1];
    this.swirls = faces.map((face) => Float64Array.from(table((l) => swirl(l, face))));
    this.sum = new Float64Array(d * weights.length);
    this.vectors = [...faces, 0].map(() => new Float64Array(this.sum.length));
  }

  /**
   * √|K| ‖σ‖. Entry n i + j of the data, which start at `first`, is the moment of σ·n on side i against
   * λ_j; for j = i it is |K| ∇R·(x_i − x̄). `edges` has the vectors from corner 0, `dimension` numbers each.
   */
  measure(data: Float64Array, first: number, edges: Float64Array, firstEdge: number): number {
    const { fields, sum, swirls, vectors } = this;
    const size = sum.length;
    for (let k = 0; k < size; k++) sum[k] = 0;
    for (let at = 0, entry = first; at < fields.length; at += size, entry++) {
      const value = data[entry];
      for (let k = 0; k < size; k++) sum[k] += value * fields[at + k];
    }
    // Gram–Schmidt: what is left of σ is orthogonal to the swirls.
    for (let s = 0; s < vectors.length; s++) {
      const vector = vectors[s];
      this.toVectors(s < swirls.length ? swirls[s] : sum, edges, firstEdge, vector);
      for (let t = 0; t < s; t++) {
        const along = dot(vector, vectors[t]) / dot(vectors[t], vectors[t]);
        for (let k = 0; k < size; k++) vector[k] -= along * vectors[t][k];
      }
    }
    return Math.sqrt(dot(vectors[swirls.length], vectors[swirls.length]));
  }

  private toVectors(
    weights: Float64Array,
    edges: Float64Array,
    first: number,
    out: Float64Array,
  ): void {
    const { d } = this;
    for (let at = 0; at < out.length; at += d) {
      for (let m = 0; m < d; m++) {
        let value = 0;
        for (let e = 0; e < d; e++) value += weights[at + e] * edges[first + d * e + m];
        out[at + m] = value;
      }
    }
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}
