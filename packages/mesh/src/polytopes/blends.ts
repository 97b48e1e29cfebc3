/** A new point: the mean of some earlier ones, with equal weights unless they are given. */
export interface Blend {
  readonly vertices: readonly number[];
  readonly weights?: readonly number[];
}

/** Tuples of `size` numbers at points, followed by those at the blends of the points. */
export function withBlends(
  values: ArrayLike<number>,
  size: number,
  blends: readonly Blend[],
): Float64Array {
  const result = new Float64Array(values.length + size * blends.length);
  result.set(values);
  let at = values.length;
  for (const { vertices, weights } of blends) {
    for (let k = 0; k < size; k++) {
      // Offsets from one vertex keep a value exact that all share.
      const origin = result[size * vertices[0] + k];
      let sum = 0;
      for (let i = 1; i < vertices.length; i++) {
        sum += (weights ? weights[i] : 1) * (result[size * vertices[i] + k] - origin);
      }
      result[at++] = origin + (weights ? sum : sum / vertices.length);
    }
  }
  return result;
}

/** Numbers new points after those that exist, and gives each that several cells share one number. */
export class BlendList {
  readonly blends: Blend[] = [];
  private readonly shared = new Map<string, number>();

  constructor(private readonly pointCount: number) {}

  add(blend: Blend): number {
    return this.pointCount + this.blends.push(blend) - 1;
  }

  /** The number of a blend whose vertices increase, which is added if it is new. */
  share(blend: Blend): number {
    if (blend.vertices.length === 1) return blend.vertices[0];
    const key = `${blend.vertices} ${blend.weights ?? ''}`;
    if (!this.shared.has(key)) this.shared.set(key, this.add(blend));
    return this.shared.get(key)!;
  }

  /** Whether a point is one of the given vertices, or a blend of them alone. */
  isWithin(point: number, vertices: readonly number[]): boolean {
    if (vertices.includes(point)) return true;
    const blend = this.blends[point - this.pointCount];
    return blend !== undefined && blend.vertices.every((vertex) => vertices.includes(vertex));
  }
}
