import { widened } from '../bounds.js';
import type { BoundingBox } from '@fem/mesh';
import { placeOn, roomBeside } from './axis.js';
import type { Frame } from './axis.js';
import { formatValue } from './numbers.js';
import { MARGIN, PAGE_WIDTH } from './page.js';
import type { Page } from './page.js';

/** Between the domain and its frame, so that what happens on the boundary can be seen. */
const PADDING = 6;
const LONGEST_UPRIGHT = 430;
/** A domain more slender than this is stretched, to about the second ratio. */
const MOST_TRUE_ASPECT = 25;
const STRETCHED_ASPECT = 6;

/** A plane domain: its extent, and the names of its axes. */
export interface Domain extends BoundingBox {
  readonly names: readonly string[];
}

/** Width over height. */
export function aspectOf({ min, max }: BoundingBox): number {
  return (max[0] - min[0]) / (max[1] - min[1]);
}

/** Writes the notes, with one more if the domain is stretched, and lays out a frame below them. */
export function frameDomain(page: Page, domain: Domain, notes: string[], roomRight = 0): Frame {
  const { min, max, names } = domain;
  const [xValues, yValues] = [0, 1].map((k) =>
    min[k] < max[k] ? ([min[k], max[k]] as const) : widened([min[k], max[k]]),
  );
  let aspect = (xValues[1] - xValues[0]) / (yValues[1] - yValues[0]);
  const slenderness = Math.max(aspect, 1 / aspect);
  if (slenderness > MOST_TRUE_ASPECT) {
    const stretch = Number((slenderness / STRETCHED_ASPECT).toPrecision(1));
    notes = [...notes, `${names[aspect > 1 ? 1 : 0]} stretched ${formatValue(stretch)} times`];
    aspect = aspect > 1 ? aspect / stretch : aspect * stretch;
  }
  page.notes(notes);

  const tallest = { values: yValues, places: [LONGEST_UPRIGHT, 0] as const, name: names[1] };
  const roomLeft = Math.max(60, roomBeside(tallest));
  const room = PAGE_WIDTH - 2 * (MARGIN + PADDING) - roomLeft - Math.max(roomRight, 10);
  const width = Math.min(room, LONGEST_UPRIGHT * aspect);
  const height = width / aspect;
  const box = {
    x: Math.round(MARGIN + roomLeft + (room - width) / 2),
    y: page.bottom + 8,
    width: Math.round(width) + 2 * PADDING,
    height: Math.round(height) + 2 * PADDING,
  };
  const [left, top] = [box.x + PADDING, box.y + PADDING];
  return {
    box,
    x: { values: xValues, places: [left, left + width], name: names[0] },
    y: { values: yValues, places: [top + height, top], name: names[1] },
  };
}

/** The places on the page of points given as x and y by turns. */
export function project(frame: Frame, coordinates: Float64Array): Float64Array {
  const places = new Float64Array(coordinates.length);
  for (let i = 0; i < places.length; i += 2) {
    places[i] = placeOn(frame.x, coordinates[i]);
    places[i + 1] = placeOn(frame.y, coordinates[i + 1]);
  }
  return places;
}
