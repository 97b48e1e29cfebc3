import { ABOVE, BELOW } from '@fem/plot/parts';
import { element } from '../dom.js';

const NAMES = ['paper', 'ink', 'muted', 'rule', 'grid', 'wall'] as const;
const SERIES_COUNT = 6;

type Named = Readonly<Record<(typeof NAMES)[number], string>>;

/** The colours of the style sheet, as a canvas takes them. */
export interface Palette extends Named {
  /** The first two are those of the methods A and B. */
  readonly series: readonly string[];
}

export const cssColour = (colour: number): string => `#${colour.toString(16).padStart(6, '0')}`;
export const BELOW_COLOUR = cssColour(BELOW);
export const ABOVE_COLOUR = cssColour(ABOVE);

function readPalette(): Palette {
  // A variable that holds light-dark() has a value only where it is used.
  const probe = document.body.appendChild(element('span'));
  const read = (name: string): string => {
    probe.style.color = `var(--${name})`;
    return getComputedStyle(probe).color;
  };
  const named = Object.fromEntries(NAMES.map((name) => [name, read(name)])) as Named;
  const series = Array.from({ length: SERIES_COUNT }, (_, k) => read(`series-${k}`));
  probe.remove();
  return { ...named, series };
}

const palettes: Palette[] = [];

/** The palette of the theme that the page is in. */
export function paletteOf(isDark: boolean): Palette {
  return (palettes[+isDark] ??= readPalette());
}
