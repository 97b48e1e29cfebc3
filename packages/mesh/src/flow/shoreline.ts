import { distance, type Point } from '../polygon/domain.js';
import type { SizeFunction } from '../polygon/size.js';
import { dot, moved, turn, type Basin, type Shore } from './basin.js';

/**
 * What the flow does at a piece of a face's border, which has the face on its left. Round a strip
 * between two streamlines they come in this order.
 */
export const Course = { in: 0, with: 1, out: 2, against: 3 } as const;

export const isWall = (course: number): boolean => course % 2 === 1;

/** Below this sine the flow runs along a side: data may be in single precision. */
export const GRAZING = 1e-5;
/** A side is a wall if the flow strays less than this from it, in spacings and as a sine. */
const STRAYING = 0.2;
/** How far from a wall its direction is taken, in spacings, since the flow may stick to it. */
const OFF_WALL = 0.01;
const MOST_SAMPLES = 4096;

/** What the flow does along the outline. */
export class Shoreline {
  /** Speeds below this are rounding errors of zero. */
  readonly stillness: number;
  /** For each side, evenly spaced points on it. */
  readonly samples: Shore[][];
  private readonly isWallSide: boolean[];

  constructor(
    private readonly basin: Basin,
    private readonly spacing: SizeFunction,
  ) {
    this.samples = basin.sides.map(({ from, to }, side) => {
      const wanted = (4 * distance(from, to)) / spacing(...basin.shoreAt(side, 0.5).point);
      const length = Math.ceil(Math.min(MOST_SAMPLES, Math.max(32, wanted)));
      return Array.from({ length }, (_, k) => basin.shoreAt(side, (k + 0.5) / length));
    });
    const speeds = this.samples.flat().map(({ point }) => Math.hypot(...basin.velocityAt(point)));
    this.stillness = 1e-12 * speeds.reduce((most, speed) => Math.max(most, speed));
    this.isWallSide = this.samples.map((samples) => this.staysNear(samples));
  }

  /** The sine of the angle at which the flow enters; 0 where it is still. */
  inflowAt({ point, side }: Shore): number {
    const velocity = this.basin.velocityAt(point);
    const speed = Math.hypot(...velocity);
    return speed > this.stillness ? turn(this.basin.tangentOf(side), velocity) / speed : 0;
  }

  /** True if a streamline would follow a whole side closely, as along the chord of a curved wall. */
  private staysNear(samples: readonly Shore[]): boolean {
    const { from, to } = this.basin.sides[samples[0].side];
    const piece = distance(from, to) / samples.length;
    let offset = 0;
    return samples.every((shore) => {
      const sine = this.inflowAt(shore);
      offset += (sine * piece) / this.spacing(...shore.point);
      return Math.max(Math.abs(sine), Math.abs(offset)) < STRAYING;
    });
  }

  courseAt(shore: Shore): number {
    const { basin } = this;
    const sine = this.isWallSide[shore.side] ? 0 : this.inflowAt(shore);
    if (Math.abs(sine) > GRAZING) return sine > 0 ? Course.in : Course.out;
    const tangent = basin.tangentOf(shore.side);
    const inward: Point = [-tangent[1], tangent[0]];
    const inside = moved(shore.point, inward, OFF_WALL * this.spacing(...shore.point));
    return dot(basin.velocityAt(basin.clamp(inside)), tangent) >= 0 ? Course.with : Course.against;
  }

  /** The points inside the sides at which the course changes. */
  changes(): Shore[] {
    return this.samples.flatMap((samples, side) => {
      const courses = samples.map((shore) => this.courseAt(shore));
      return samples.slice(1).flatMap(({ along }, k) => {
        if (courses[k] === courses[k + 1]) return [];
        let [before, after] = [samples[k].along, along];
        while (after - before > 1e-14) {
          const middle = (before + after) / 2;
          if (this.courseAt(this.basin.shoreAt(side, middle)) === courses[k]) before = middle;
          else after = middle;
        }
        return [this.basin.shoreAt(side, after)];
      });
    });
  }
}
