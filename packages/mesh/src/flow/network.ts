import { FemError } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import { distance, placeText, type Point } from '../polygon/domain.js';
import type { SizeFunction } from '../polygon/size.js';
import { dot, moved, turn, type Basin, type Shore } from './basin.js';
import { evenStations } from './stations.js';
import { Course, GRAZING, isWall, type Shoreline } from './shoreline.js';
import { trace, type Passage, type Streamline } from './trace.js';

/** A streamline between two nodes of the outline. `line` may have been traced from either end. */
export interface Chord {
  readonly from: Shore;
  readonly to: Shore;
  readonly line: Streamline;
  /** How much of the line it takes. */
  readonly length: number;
  readonly isReversed: boolean;
  /** True if it only fills a gap, so that the mesh can do without it. */
  readonly isSpare?: boolean;
}

/** In spacings: marks closer than this are one, and no step of a streamline is shorter than that. */
const SAME_MARK = 0.02;
const FINEST_STEP = 0.004;
/** A streamline that leaves a wall at a smaller sine is the wall itself. */
const LEAVES_WALL = 0.2;
/** An interpolated flow drifts into curved walls. Up to this part of the lines may be lost to that. */
const MOST_LEFT_OUT = 1 / 3;

/** The streamlines of a mesh, and the nodes of the outline at which they end. */
export class Network {
  /** Anticlockwise, once the constructor has finished. */
  nodes: Shore[];
  chords: Chord[] = [];
  private readonly marks: Set<Shore>;
  /** How many more spare lines may be left out. */
  private allowance: number;

  /** Draws the streamlines through all corners and the given points, and then fills the gaps. */
  constructor(
    private readonly basin: Basin,
    private readonly shoreline: Shoreline,
    private readonly spacing: SizeFunction,
    through: readonly Point[],
  ) {
    this.nodes = basin.sides.map((_, side) => basin.shoreAt(side, 0));
    for (const shore of shoreline.changes()) this.markAt(shore);
    for (const point of through) this.markUpstreamOf(point);
    for (const mark of [...this.nodes]) {
      for (const sense of [1, -1]) this.drawFrom(mark, sense);
    }
    this.sort();
    const seeds = this.nodes.flatMap((_, k) => this.seedsAfter(k));
    this.marks = new Set(this.nodes);
    this.allowance = Math.floor(MOST_LEFT_OUT * seeds.length);
    for (const seed of seeds) {
      const { line, end } = this.follow(seed.point, 1);
      const endsOnWall = isWall(shoreline.courseAt(end));
      const to = endsOnWall ? this.markNear(end) : end;
      if (!to) {
        if (--this.allowance < 0) throw intoWall(end.point);
        continue;
      }
      this.nodes.push(seed, ...(endsOnWall ? [] : [end]));
      this.chords.push({
        from: seed,
        to,
        line,
        length: line.length,
        isReversed: false,
        isSpare: true,
      });
    }
    this.sort();
  }

  /** Takes spare lines out, unless they are too many. */
  leaveOut(lines: ReadonlySet<Chord>): boolean {
    this.allowance -= lines.size;
    if (this.allowance < 0) return false;
    const ends = new Set([...lines].flatMap(({ from, to }) => [from, to]));
    this.chords = this.chords.filter((chord) => !lines.has(chord));
    this.nodes = this.nodes.filter((node) => this.marks.has(node) || !ends.has(node));
    return true;
  }

  /** The point at a part of the way from node k to the next. */
  between(k: number, part: number): Shore {
    const { side, along } = this.nodes[k];
    const next = this.nodes[k + 1];
    const end = next?.side === side ? next.along : 1;
    return this.basin.shoreAt(side, along + part * (end - along));
  }

  private sort(): void {
    this.nodes.sort((a, b) => a.side - b.side || a.along - b.along);
  }

  private follow(start: Point, sense: number): Passage {
    return trace(this.basin, start, sense, FINEST_STEP * this.spacing(...start));
  }

  private markNear({ point }: Shore): Shore | undefined {
    const gap = (node: Shore): number => distance(node.point, point);
    const nearest = this.nodes.reduce((best, node) => (gap(node) < gap(best) ? node : best));
    return gap(nearest) < SAME_MARK * this.spacing(...point) ? nearest : undefined;
  }

  private markAt(shore: Shore): Shore {
    const known = this.markNear(shore);
    if (!known) this.nodes.push(shore);
    return known ?? shore;
  }

  private markUpstreamOf(point: Point): void {
    const shore = this.basin.nearestShore(point);
    const depth = this.basin.depthOf(point) / this.spacing(...shore.point);
    if (depth < -SAME_MARK)
      throw invalidInput(`The point ${placeText(...point)} of "through" lies outside the outline.`);
    this.markAt(depth < FINEST_STEP ? shore : this.follow(point, -1).end);
  }

  /** Where a streamline from a mark starts, if one leads into the polygon. */
  private departure({ point, side, along }: Shore, sense: number): Point | undefined {
    const { basin, shoreline } = this;
    const previous = along > 0 ? side : (side || basin.sides.length) - 1;
    const [before, after] = [basin.tangentOf(previous), basin.tangentOf(side)];
    const finest = FINEST_STEP * this.spacing(...point);
    const inward: Point = [-before[1] - after[1], before[0] + after[0]];
    const nudged = basin.clamp(moved(point, inward, finest / Math.hypot(...inward)));
    const speedAt = (place: Point): number => Math.hypot(...basin.velocityAt(place));
    // At a stagnation point the direction is that of the flow next to it.
    const start = speedAt(point) < 0.01 * speedAt(nudged) ? nudged : point;
    const direction = moved([0, 0], basin.directionAt(start), sense);
    const clears = (which: number, at: number, away: number): boolean => {
      const { from, to } = basin.sides[which];
      const near = basin.shoreAt(which, at + away * Math.min(0.5, finest / distance(from, to)));
      const tangent = basin.tangentOf(which);
      const followsWall = isWall(shoreline.courseAt(near)) && away * dot(tangent, direction) > 0;
      return !followsWall || Math.abs(turn(tangent, direction)) > LEAVES_WALL;
    };
    const isLeft = [before, after].map((tangent) => turn(tangent, direction) > -2 * GRAZING);
    const entersPolygon = turn(before, after) >= 0 ? isLeft.every(Boolean) : isLeft.some(Boolean);
    const isFree = clears(previous, along || 1, -1) && clears(side, along, 1);
    return entersPolygon && isFree && speedAt(start) > shoreline.stillness ? start : undefined;
  }

  /** A line that grazes a mark ends there, or it would run on next to that mark's own line. */
  private firstMarkOn(
    line: Streamline,
    start: Shore,
  ): { other: Shore; length: number } | undefined {
    const grazed = this.nodes.flatMap((other) => {
      const length = line.nearestTo(other.point);
      const isNear =
        distance(line.at(length), other.point) < SAME_MARK * this.spacing(...other.point);
      return isNear && other !== start && length > 0 ? [{ other, length }] : [];
    });
    return grazed.sort((a, b) => a.length - b.length)[0];
  }

  private drawFrom(mark: Shore, sense: number): void {
    const isReversed = sense < 0;
    if (this.chords.some(({ from, to }) => (isReversed ? to : from) === mark)) return;
    const start = this.departure(mark, sense);
    if (!start) return;
    const { line, end } = this.follow(start, sense);
    const { other, length } = this.firstMarkOn(line, mark) ?? {
      other: this.markAt(end),
      length: line.length,
    };
    const [from, to] = isReversed ? [other, mark] : [mark, other];
    if (from !== to) this.chords.push({ from, to, line, length, isReversed });
  }

  /** Where new streamlines enter between node k and the next, evenly spaced across the flow. */
  private seedsAfter(k: number): Shore[] {
    if (this.shoreline.courseAt(this.between(k, 0.5)) !== Course.in) return [];
    const length = distance(this.nodes[k].point, this.between(k, 1).point);
    const density = (part: number): number => {
      const shore = this.between(k, part);
      return (length * Math.abs(this.shoreline.inflowAt(shore))) / this.spacing(...shore.point);
    };
    return evenStations(density).map((part) => this.between(k, part));
  }
}

function intoWall([x, y]: Point): FemError {
  return new FemError(
    'unsupported',
    `A streamline runs into the outline at ${placeText(x, y)}, where the flow is still or follows ` +
      'the side. Make the outline follow the flow more closely there, or the "spacing" larger.',
  );
}
