// What the views show, derived from the state.
import type { Interval } from '@fem/plot';
import { compareWithBounds, extentOf, widened, type BoundsCheck } from '@fem/plot/parts';
import { memo } from '../memo.js';
import type { Field, Frame, Outlook } from '../solver/protocol.js';
import type { Solve, State } from './state.js';

/** The scale that both methods share. */
export interface Scale {
  readonly colours: Interval;
  /** Holds the colours' range and every value. */
  readonly heights: Interval;
  readonly bounds?: Interval;
  readonly check: BoundsCheck;
}

/** One method's part of what is shown. */
export interface Exhibit {
  readonly frame: Frame;
  readonly field: Field;
}

export interface Shown {
  readonly outlook: Outlook;
  /** One for each solve; undefined while it has nothing to show. */
  readonly exhibits: readonly (Exhibit | undefined)[];
  /** The first of them that there is. */
  readonly lead: Exhibit;
  readonly scale: Scale;
}

/** The times or levels that can be shown. */
export function positions({ solves }: State): number[] {
  const lists = (solves.some(isCurrent) ? solves.filter(isCurrent) : solves).map(({ frames }) =>
    frames.map(({ position }) => position),
  );
  return lists.reduce((a, b) => ((b.at(-1) ?? -1) > (a.at(-1) ?? -1) ? b : a), []);
}

/** While two runs go on, the faster waits for the slower, so that they are seen at one time. */
function latestPosition(solves: readonly Solve[]): number {
  const running = solves.filter(({ status, isStale }) => status === 'running' && !isStale);
  return Math.min(...running.map(({ frames }) => frames.at(-1)?.position ?? Infinity));
}

function scaleOf(outlook: Outlook, exhibits: readonly Exhibit[]): Scale {
  const extent = extentOf(exhibits.map(({ field }) => field.extent));
  const bounds = exhibits.find(({ field }) => field.bounds)?.field.bounds;
  const check = compareWithBounds(extent, bounds);
  // The bounds also make a scale that holds still in time.
  const isByBounds = check.isBelow || check.isAbove || outlook.course === 'time';
  const colours = widened(outlook.range ?? (isByBounds ? check.span : extent));
  return { colours, heights: extentOf([colours, extent]), bounds, check };
}

const assemble = memo((outlook: Outlook, name: string, ...frames: (Frame | undefined)[]): Shown => {
  const exhibits = frames.map(
    (frame) =>
      frame && {
        frame,
        field: frame.fields.find((field) => field.name === name) ?? frame.fields[0],
      },
  );
  const present = exhibits.filter((exhibit) => exhibit !== undefined);
  return { outlook, exhibits, lead: present[0], scale: scaleOf(outlook, present) };
});

const hasFailed = ({ status }: Solve): boolean => status === 'failed' || status === 'oversized';

/** True if a solve has frames, and they are of the problem as it stands. */
export const isCurrent = (solve: Solve): boolean => !solve.isStale && !hasFailed(solve);

const frameDimension = ({ geometry }: Frame): number => geometry?.mesh.dimension ?? 0;

/** The same object for as long as the same frames are shown. Undefined before the first frame. */
export function shown({ solves, position, field }: State): Shown | undefined {
  const leader = solves.find(isCurrent) ?? solves.find(({ frames }) => frames.length > 0);
  if (!leader) return undefined;
  const limit = position ?? latestPosition(solves);
  const frames = solves.map((solve) => {
    const frame = solve.frames.findLast((each) => each.position <= limit) ?? solve.frames.at(0);
    // The frames of an earlier problem stay in view only while they go with the leader's.
    const isOutdated = hasFailed(solve) && isCurrent(leader);
    const fits = frame && frameDimension(frame) === frameDimension(leader.frames[0]);
    return fits && !isOutdated ? frame : undefined;
  });
  return assemble(leader.outlook!, field ?? 'u', ...frames);
}

/** 0 for a system of ordinary differential equations. */
export const dimensionOf = ({ lead }: Shown): number => frameDimension(lead.frame);

/** The same, or 2 while there is nothing to show, so that the page has its usual layout. */
export function dimensionShown(state: State): number {
  const all = shown(state);
  return all ? dimensionOf(all) : 2;
}
