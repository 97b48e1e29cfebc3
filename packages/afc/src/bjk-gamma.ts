import { checkChoice } from '@fem/core';
import type { Space } from '@fem/spaces';
import { requireDegreeOne } from './requirements.js';
import { Star } from './star.js';

/** A length below this part of the patch's radius is rounding. */
const FLAT = 1e-10;

/** The plane through three points of a patch; in 2D the line through two, in 1D a point. */
class Wall {
  /** The unit normal, away from the patch's centre, and the distance from that centre. */
  x = 0;
  y = 0;
  z = 0;
  distance = 0;

  /** `a`, `b`, `c` are places in `offsets`. Collinear points leave the distance NaN. */
  through(offsets: readonly number[], dimension: number, a: number, b: number, c: number): this {
    const [ax, ay, az] = [offsets[3 * a], offsets[3 * a + 1], offsets[3 * a + 2]];
    const isLine = dimension > 1;
    const isPlane = dimension > 2;
    const sx = isLine ? offsets[3 * b] - ax : 0;
    const sy = isLine ? offsets[3 * b + 1] - ay : 1;
    const sz = isLine ? offsets[3 * b + 2] - az : 0;
    const tx = isPlane ? offsets[3 * c] - ax : 0;
    const ty = isPlane ? offsets[3 * c + 1] - ay : 0;
    const tz = isPlane ? offsets[3 * c + 2] - az : 1;
    const [x, y, z] = [sy * tz - sz * ty, sz * tx - sx * tz, sx * ty - sy * tx];
    const height = x * ax + y * ay + z * az;
    const factor = (height < 0 ? -1 : 1) / Math.sqrt(x * x + y * y + z * z);
    this.x = x * factor;
    this.y = y * factor;
    this.z = z * factor;
    this.distance = height * factor;
    return this;
  }

  /** True if no point lies beyond the wall. */
  supports(offsets: readonly number[], slack: number): boolean {
    for (let k = 0; k < offsets.length; k += 3) {
      if (
        this.x * offsets[k] + this.y * offsets[k + 1] + this.z * offsets[k + 2] >
        this.distance + slack
      )
        return false;
    }
    return true;
  }
}

/** The least height of the patch's cells over its centre. */
function leastHeight({ offsets, farSides }: Star, dimension: number, wall: Wall): number {
  let least = Infinity;
  for (let k = 0; k < farSides.length; k += dimension) {
    const [a, b, c] = [farSides[k], farSides[k + 1], farSides[k + 2]];
    least = Math.min(least, wall.through(offsets, dimension, a, b, c).distance);
  }
  return least;
}

/**
 * The distance from the centre to the boundary of the patch's convex hull. Patches are small, so
 * every plane through their points is tried. Planes through the centre, which a boundary node has,
 * are passed over: the paper does not treat such nodes.
 */
function distanceToHull(
  { neighbours, offsets }: Star,
  dimension: number,
  wall: Wall,
  slack: number,
): number {
  const n = neighbours.length;
  let least = Infinity;
  for (let a = 0; a < n; a++) {
    for (let b = dimension > 1 ? a + 1 : n - 1; b < n; b++) {
      for (let c = dimension > 2 ? b + 1 : n - 1; c < n; c++) {
        const { distance } = wall.through(offsets, dimension, a, b, c);
        if (distance > slack && distance < least && wall.supports(offsets, slack)) least = distance;
      }
    }
  }
  return least;
}

/** The factors γ_i with which the BJK limiter leaves linear functions alone. */
export function bjkGamma(space: Space, rule: 'hull' | 'patch' = 'hull'): Float64Array {
  checkChoice(rule, ['hull', 'patch'], 'gamma');
  requireDegreeOne(space, 'The limiter bjk');
  const { dimension } = space.mesh;
  const patch = new Star(space);
  const wall = new Wall();
  return new Float64Array(space.dofCount).map((_, dof) => {
    patch.moveTo(dof);
    const { offsets } = patch;
    let squared = 0;
    for (let k = 0; k < offsets.length; k += 3) {
      squared = Math.max(squared, offsets[k] ** 2 + offsets[k + 1] ** 2 + offsets[k + 2] ** 2);
    }
    const radius = Math.sqrt(squared);
    const hull = rule === 'hull' ? distanceToHull(patch, dimension, wall, FLAT * radius) : Infinity;
    return radius / (hull < Infinity ? hull : leastHeight(patch, dimension, wall));
  });
}
