import type { Camera, Pair } from '../../state/state.js';
import type { Rectangle } from '../canvas.js';
import { spotInPlane, type Box } from './box.js';

type Vector = readonly number[];

/** The room for the labels of the axes. */
const FLAT_MARGIN = { left: 52, top: 14, right: 20, bottom: 38 };
const TURNED_MARGIN = { left: 46, top: 4, right: 30, bottom: 18 };

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const unitVector = (axis: number): Vector => [0, 0, 0].with(axis, 1);

/** The directions to the right, upward, and towards the viewer. */
function turnedBasis({ azimuth, elevation }: Camera): Vector[] {
  const [sinA, cosA] = [Math.sin(azimuth), Math.cos(azimuth)];
  const [sinE, cosE] = [Math.sin(elevation), Math.cos(elevation)];
  return [
    [cosA, sinA, 0],
    [-sinA * sinE, cosA * sinE, cosE],
    [sinA * cosE, -cosA * cosE, sinE],
  ];
}

/** The width and height that hold the box at any azimuth, so that turning does not change its size. */
function turnedSize({ sides: [x, y, z] }: Box, { elevation }: Camera): Pair {
  const diagonal = Math.hypot(x, y);
  return [diagonal, diagonal * Math.abs(Math.sin(elevation)) + z * Math.cos(elevation)];
}

/** A parallel projection of the box to the pixels of a pane. */
export class Projection {
  /** Pixels to the longest side. */
  readonly scale: number;
  /** Where the field may be drawn. */
  readonly window: Rectangle;
  readonly basis: Vector[];
  private readonly middle: Pair;
  /** The spot that is drawn at `middle`. */
  private readonly focus: Vector;

  constructor(
    readonly box: Box,
    camera: Camera,
    readonly isFlat: boolean,
    readonly size: Pair,
  ) {
    const { left, top, right, bottom } = isFlat ? FLAT_MARGIN : TURNED_MARGIN;
    const room = [size[0] - left - right, size[1] - top - bottom];
    const extent = isFlat ? box.plane.map((axis) => box.sides[axis]) : turnedSize(box, camera);
    this.scale = camera.zoom * Math.max(1, Math.min(room[0] / extent[0], room[1] / extent[1]));
    this.middle = [left + room[0] / 2, top + room[1] / 2];
    this.basis = isFlat ? [...box.plane, box.normal].map(unitVector) : turnedBasis(camera);

    // A flat view is as large as the domain or the room, and never looks past the domain's edge.
    const seen = extent.map((side, k) => Math.min(1, room[k] / (this.scale * side)));
    const [along, up] = camera.centre.map((part, k) =>
      Math.min(1 - seen[k] / 2, Math.max(seen[k] / 2, part)),
    );
    this.focus = isFlat ? spotInPlane(box, [along, up]) : [0.5, 0.5, 0.5];
    const [width, height] = isFlat
      ? extent.map((side, k) => seen[k] * side * this.scale)
      : [2 * size[0], 2 * size[1]];
    const [x, y] = this.middle;
    this.window = {
      left: x - width / 2,
      top: y - height / 2,
      right: x + width / 2,
      bottom: y + height / 2,
    };
  }

  withCamera(camera: Camera): Projection {
    return new Projection(this.box, camera, this.isFlat, this.size);
  }

  /** The middle of a flat view, in the terms of `Camera.centre`. */
  get centre(): Pair {
    return [this.focus[this.box.plane[0]], this.focus[this.box.plane[1]]];
  }

  /** The pixel of a spot, and how near it is to the viewer. */
  project(spot: Vector): [x: number, y: number, nearness: number] {
    const offset = spot.map((part, axis) => (part - this.focus[axis]) * this.box.sides[axis]);
    const [right, up, near] = this.basis.map((direction) => dot(direction, offset));
    return [this.middle[0] + this.scale * right, this.middle[1] - this.scale * up, near];
  }

  /** The spot that is seen at a pixel, on the plane that crosses `axis` at `at`. */
  spotAt([x, y]: Pair, axis: number, at: number): number[] {
    const { sides } = this.box;
    const [right, up, near] = this.basis;
    const [across, upward] = [(x - this.middle[0]) / this.scale, (this.middle[1] - y) / this.scale];
    const start = this.focus.map(
      (part, k) => part + (across * right[k] + upward * up[k]) / sides[k],
    );
    const depth = ((at - start[axis]) * sides[axis]) / near[axis];
    return start.map((part, k) => part + (depth * near[k]) / sides[k]);
  }

  isInWindow([x, y]: Vector): boolean {
    const { left, top, right, bottom } = this.window;
    return x > left - 1 && x < right + 1 && y > top - 1 && y < bottom + 1;
  }

  /** Takes a spot to WebGL's clip space. Column by column. */
  matrix(): number[] {
    const toClip = (spot: Vector): number[] => {
      const [x, y, nearness] = this.project(spot);
      return [(2 * x) / this.size[0] - 1, 1 - (2 * y) / this.size[1], -nearness / 2];
    };
    const origin = toClip([0, 0, 0]);
    const columns = [0, 1, 2].flatMap((axis) => [
      ...toClip(unitVector(axis)).map((value, k) => value - origin[k]),
      0,
    ]);
    return [...columns, ...origin, 1];
  }
}
