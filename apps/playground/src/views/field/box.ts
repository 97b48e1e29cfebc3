// The box that a field is drawn in. A "spot" is a place in it, from 0 to 1 along each axis.
import { boundingBox, type Mesh } from '@fem/mesh';
import type { Interval } from '@fem/plot';
import { clamp } from '../../numbers.js';
import { perObject } from '../../memo.js';
import type { Shown } from '../../state/shown.js';
import type { Pair, State, Triple } from '../../state/state.js';
import { partOf, valueAt } from '../ticks.js';

export const AXES = ['x', 'y', 'z'] as const;
/** As parts of the longest side: the height of a surface, and the least that a side is drawn. */
const RELIEF = 0.56;
const THINNEST = 0.04;

export interface Box {
  readonly dimension: number;
  /** What each axis spans. Over a 2D mesh, the third spans the values. */
  readonly ranges: readonly Interval[];
  readonly names: readonly string[];
  /** The lengths that the sides are drawn with. The longest is 1. */
  readonly sides: readonly number[];
  /** The axes along and across the plane of a flat view. */
  readonly plane: Pair;
  readonly normal: number;
  /** Where that plane, or in 3D a slice, lies on each axis. */
  readonly at: Triple;
}

const rangesOf = perObject((mesh: Mesh): Interval[] => {
  const { min, max } = boundingBox(mesh);
  return min.map((lower, axis) => [lower, max[axis]]);
});

/** The problem's own slice, or one through the middle and across the shortest side. */
function firstSlice(
  { outlook: { slice } }: Shown,
  ranges: Interval[],
  sides: number[],
): NonNullable<State['slice']> {
  const axis = slice ? AXES.indexOf(slice.axis) : sides.lastIndexOf(Math.min(...sides));
  const at: [number, number, number] = [0.5, 0.5, 0.5];
  if (slice?.at !== undefined) at[axis] = clamp(partOf(ranges[axis], slice.at), 0, 1);
  return { axis, at };
}

/** For a problem in 2D or 3D. */
export function boxOf(shown: Shown, slice: State['slice']): Box {
  const ranges = rangesOf(shown.lead.frame.geometry!.mesh);
  const lengths = ranges.map(([lower, upper]) => upper - lower);
  const sides = lengths.map((length) => Math.max(THINNEST, length / Math.max(...lengths)));
  if (ranges.length === 2) {
    return {
      dimension: 2,
      ranges: [...ranges, shown.scale.heights],
      names: ['x', 'y', shown.lead.field.name],
      sides: [...sides, RELIEF * Math.sqrt(Math.min(...sides))],
      plane: [0, 1],
      normal: 2,
      at: [0, 0, 0],
    };
  }
  const { axis: normal, at } = slice ?? firstSlice(shown, ranges, sides);
  return { dimension: 3, ranges, names: AXES, sides, plane: planeAcross(normal), normal, at };
}

export const planeAcross = (normal: number): Pair => [normal === 0 ? 1 : 0, normal === 2 ? 1 : 2];

/** The spot with these two coordinates in the plane of the flat view. */
export function spotInPlane({ plane, at }: Box, [along, up]: Pair): number[] {
  return at.with(plane[0], along).with(plane[1], up);
}

/** The point of the domain at a spot, or below it. */
export function pointAt({ dimension, ranges }: Box, spot: readonly number[]): number[] {
  return spot.slice(0, dimension).map((part, axis) => valueAt(ranges[axis], part));
}

/** The cut line: the user's, or the problem's first line, or one through the middle. */
export function cutOf(
  { cut }: State,
  { outlook: { line } }: Shown,
  box: Box,
): readonly [Pair, Pair] {
  if (cut) return cut;
  if (!line || box.dimension === 3)
    return [
      [0, 0.5],
      [1, 0.5],
    ];
  const inBox = ([x, y]: readonly number[]): Pair => [
    clamp(partOf(box.ranges[0], x), 0, 1),
    clamp(partOf(box.ranges[1], y), 0, 1),
  ];
  return [inBox(line[0]), inBox(line[1])];
}

/** Evenly spaced spots along the cut line. */
export function spotsAlong(box: Box, [from, to]: readonly [Pair, Pair], count: number): number[][] {
  return Array.from({ length: count }, (_, k) => {
    const [along, up] = from.map((start, axis) => valueAt([start, to[axis]], k / (count - 1)));
    return spotInPlane(box, [along, up]);
  });
}
