import { formatValue, viridis } from '@fem/plot/parts';
import type { Shown } from '../state/shown.js';
import { write, type Easel } from './canvas.js';
import { ABOVE_COLOUR, BELOW_COLOUR, cssColour } from './palette.js';
import { partOf, ticksAlong, valueAt } from './ticks.js';

const TOP = 5;
const THICKNESS = 11;
const MOST_LENGTH = 420;
/** The room at each end for an arrow and its words. */
const END_ROOM = 82;

/** The colour scale, with an arrow at each end that values pass. */
export function paintColourBar(easel: Easel, { scale: { colours, check, bounds } }: Shown): void {
  const { context, width, palette } = easel;
  const length = Math.min(MOST_LENGTH, width - 2 * END_ROOM);
  const ends = [(width - length) / 2, (width + length) / 2] as const;
  const gradient = context.createLinearGradient(ends[0], 0, ends[1], 0);
  viridis().forEach((colour, k, all) =>
    gradient.addColorStop(k / (all.length - 1), cssColour(colour)),
  );
  context.fillStyle = gradient;
  context.fillRect(ends[0], TOP, length, THICKNESS);
  for (const { value, label } of ticksAlong(colours, length, 'horizontal'))
    write(easel, label, [valueAt(ends, partOf(colours, value)), TOP + THICKNESS + 11]);

  [check.isBelow, check.isAbove].forEach((isPassed, k) => {
    if (!isPassed) return;
    const outward = 2 * k - 1;
    const [x, middle] = [ends[k] + 2 * outward, TOP + THICKNESS / 2];
    context.fillStyle = [BELOW_COLOUR, ABOVE_COLOUR][k];
    context.beginPath();
    context.moveTo(x, TOP);
    context.lineTo(x + 14 * outward, middle);
    context.lineTo(x, TOP + THICKNESS);
    context.fill();
    const text = `${['below', 'above'][k]} ${formatValue(bounds![k])}`;
    write(easel, text, [x + 20 * outward, middle], k === 0 ? 'right' : 'left', {
      colour: palette.ink,
    });
  });
}
