import { alongSide, ontoCircle, pointOn, type Curve, type Domain, type Point } from './domain.js';
import type { SizeFunction } from './size.js';

const GRID = 2 ** 40;
const snapped = (value: number): number => Math.round(value * GRID) / GRID;

/**
 * A copy of a domain in the unit square, with its last digits rounded off. Symmetric shapes are full
 * of ties that rounding decides, so meshing the copy gives the same cells in any unit of length.
 */
export class UnitFrame {
  readonly loops: readonly (readonly Curve[])[];
  readonly resolution: number;
  /** The domain's curve for each curve of the copy. */
  readonly originals = new Map<Curve, Curve>();

  constructor(private readonly domain: Domain) {
    const { box, extent } = domain;
    const copyOf = (point: Point): Point => [
      snapped((point[0] - box.min[0]) / extent),
      snapped((point[1] - box.min[1]) / extent),
    ];
    this.resolution = domain.resolution / extent;
    this.loops = domain.loops.map((loop) => {
      const corners = loop.map((curve) => copyOf(curve.from));
      return loop.map((curve, i) => {
        const circle = curve.circle && {
          center: copyOf(curve.circle.center),
          radius: snapped(curve.circle.radius / extent),
        };
        const copy = { ...curve, from: corners[i], to: corners[(i + 1) % loop.length], circle };
        this.originals.set(copy, curve);
        return copy;
      });
    });
  }

  /** Coordinate k of the domain for that of the copy. */
  coordinate(value: number, k: number): number {
    const { box, extent } = this.domain;
    return Math.max(box.min[k], Math.min(box.max[k], box.min[k] + extent * value));
  }

  /** The place of a point of the copy in the domain; exactly on the original of its curve, if it has one. */
  place(point: Point, curve?: Curve): Point {
    const near: Point = [this.coordinate(point[0], 0), this.coordinate(point[1], 1)];
    if (!curve) return near;
    const original = this.originals.get(curve)!;
    return original.circle
      ? ontoCircle(near, original.circle)
      : pointOn(original, alongSide(point, curve));
  }

  /** The size for the copy. */
  size(size: SizeFunction): SizeFunction {
    return (x, y) =>
      Math.fround(size(this.coordinate(x, 0), this.coordinate(y, 1)) / this.domain.extent);
  }
}
