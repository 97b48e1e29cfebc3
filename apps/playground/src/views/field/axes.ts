// The frame and the labels around a field.
import type { Interval } from '@fem/plot';
import { stroke, strokeBetween, write, type Easel } from '../canvas.js';
import { partOf, ticksAlong, valueAt } from '../ticks.js';
import type { Projection } from './projection.js';

const NAME_STYLE = { font: 'italic 12px' };
/** An edge that is seen shorter than this has no room for labels. */
const SHORTEST_LABELLED = 36;

export function paintFlatAxes(easel: Easel, projection: Projection): void {
  const {
    box,
    window: { left, top, right, bottom },
  } = projection;
  const { rule } = easel.palette;
  const corners = [
    projection.spotAt([left, bottom], box.normal, 0),
    projection.spotAt([right, top], box.normal, 0),
  ];
  const [xRange, yRange] = box.plane.map((axis): Interval => [
    valueAt(box.ranges[axis], corners[0][axis]),
    valueAt(box.ranges[axis], corners[1][axis]),
  ]);
  stroke(
    easel,
    [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
      [left, top],
    ],
    rule,
  );
  for (const { value, label } of ticksAlong(xRange, right - left, 'horizontal')) {
    const x = valueAt([left, right], partOf(xRange, value));
    strokeBetween(easel, [x, bottom], [x, bottom + 4], rule);
    write(easel, label, [x, bottom + 14]);
  }
  const yTicks = ticksAlong(yRange, 0.7 * (bottom - top), 'vertical');
  for (const { value, label } of yTicks) {
    const y = valueAt([bottom, top], partOf(yRange, value));
    strokeBetween(easel, [left - 4, y], [left, y], rule);
    write(easel, label, [left - 10, y], 'right');
  }
  const labelWidth = Math.max(
    0,
    ...yTicks.map(({ label }) => easel.context.measureText(label).width),
  );
  write(easel, box.names[box.plane[0]], [(left + right) / 2, bottom + 28], 'center', NAME_STYLE);
  write(
    easel,
    box.names[box.plane[1]],
    [left - 20 - labelWidth, (top + bottom) / 2],
    'center',
    NAME_STYLE,
  );
}

/** The three far faces of the box with their grids, and labels along three of its edges. */
export function paintTurnedAxes(easel: Easel, projection: Projection): void {
  const { context, palette } = easel;
  const { box, basis } = projection;
  const pixels = (spots: number[][]): number[][] => spots.map((spot) => projection.project(spot));
  const far = basis[2].map((toViewer): number => (toViewer > 0 ? 0 : 1));
  const near = far.map((end) => 1 - end);
  const edgeLength = (axis: number): number =>
    projection.scale * box.sides[axis] * Math.hypot(basis[0][axis], basis[1][axis]);
  const ticks = box.ranges.map((range, axis) =>
    ticksAlong(range, edgeLength(axis), axis === 2 ? 'vertical' : 'horizontal').map(
      ({ value, label }) => ({ at: partOf(range, value), label }),
    ),
  );

  for (const axis of [0, 1, 2]) {
    const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
    const [cornerA, cornerB] = [far.with(a, near[a]), far.with(b, near[b])];
    stroke(easel, pixels([far, cornerA, cornerA.with(b, near[b]), cornerB, far]), palette.rule);
    context.fillStyle = palette.wall;
    context.fill();
  }
  for (const axis of [0, 1, 2]) {
    const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
    for (const { at } of ticks[axis]) {
      const fold = far.with(axis, at);
      stroke(easel, pixels([fold.with(a, near[a]), fold, fold.with(b, near[b])]), palette.grid);
    }
  }

  // x and y go along the near edges of the floor, and the third axis up the leftmost edge.
  const leftmost = basis[0].map((toRight) => (toRight > 0 ? 0 : 1));
  const isUnderUpright = ([x, y]: number[]): boolean =>
    Math.hypot(x - leftmost[0], y - leftmost[1]) < 0.05;
  for (const axis of [0, 1, 2]) {
    if (edgeLength(axis) < SHORTEST_LABELLED) continue;
    const edge = axis === 2 ? leftmost : near.with(2, far[2]);
    const across = 1 - axis;
    const outward =
      axis === 2
        ? [-1, 0]
        : [basis[0][across], -basis[1][across]].map((part) => part * (near[across] - far[across]));
    const beside = (at: number, gap: number): number[] => {
      const [x, y] = projection.project(edge.with(axis, at));
      const length = Math.hypot(...outward);
      return [x + (1.3 * gap * outward[0]) / length, y + (gap * outward[1]) / length];
    };
    for (const { at, label } of ticks[axis]) {
      if (axis === 2) write(easel, label, beside(at, 5), 'right');
      else if (!isUnderUpright(edge.with(axis, at))) write(easel, label, beside(at, 14));
    }
    write(
      easel,
      box.names[axis],
      axis === 2 ? beside(1, 0).map((value, k) => value - 14 * k) : beside(0.5, 32),
      'center',
      NAME_STYLE,
    );
  }
}
