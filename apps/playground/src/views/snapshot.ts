import { element } from '../dom.js';
import { brief } from '../numbers.js';
import { dimensionOf, shown } from '../state/shown.js';
import type { State } from '../state/state.js';
import { easelOn, write, type Easel } from './canvas.js';
import { paintColourBar } from './colour-bar.js';
import { paintPane } from './paint-pane.js';

const PANE = { width: 640, height: 500 };
const HEADING_HEIGHT = 60;
const BAR_HEIGHT = 48;
const DENSITY = 2;

function within(
  easel: Easel,
  x: number,
  y: number,
  size: { width: number; height: number },
  paint: (part: Easel) => void,
): void {
  easel.context.save();
  easel.context.translate(x, y);
  paint({ ...easel, ...size });
  easel.context.restore();
}

/** The panes as they are shown, with their headings and colour bar, as a PNG file. */
export function snapshot(state: State): Promise<Blob> {
  const all = shown(state)!;
  const canvas = element('canvas');
  const [width, height] = [
    PANE.width * all.exhibits.length,
    HEADING_HEIGHT + PANE.height + BAR_HEIGHT,
  ];
  const easel = easelOn(canvas, [width, height], DENSITY, state.isDark);
  easel.context.fillStyle = easel.palette.paper;
  easel.context.fillRect(0, 0, width, height);
  all.exhibits.forEach((exhibit, side) => {
    if (!exhibit) return;
    const { frame, field } = exhibit;
    const middle = (side + 0.5) * PANE.width;
    const notes = [
      frame.geometry && `${field.name} from ${brief(field.extent[0])} to ${brief(field.extent[1])}`,
      all.outlook.course === 'time' && `t = ${brief(frame.position)}`,
      !frame.report.converged && 'not converged',
    ];
    write(easel, frame.title, [middle, 24], 'center', {
      colour: easel.palette.ink,
      font: '600 16px',
    });
    write(easel, notes.filter(Boolean).join(', '), [middle, 45], 'center', { font: '12px' });
    within(easel, side * PANE.width, HEADING_HEIGHT, PANE, (part) => paintPane(part, state, side));
  });
  if (dimensionOf(all) >= 2)
    within(easel, 0, height - BAR_HEIGHT, { width, height: BAR_HEIGHT }, (part) =>
      paintColourBar(part, all),
    );
  return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob!), 'image/png'));
}
