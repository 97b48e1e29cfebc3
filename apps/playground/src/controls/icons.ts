import { svgElement } from '../dom.js';

/** Strokes on a square of 16. */
const PATHS = {
  gallery: 'M2.5 2.5h4v4h-4zm7 0h4v4h-4zm-7 7h4v4h-4zm7 0h4v4h-4z',
  open: 'M2 3.5h4l1.5 2H14v7H2z',
  download: 'M8 2v8M4.5 7 8 10.5 11.5 7M2.5 13.5h11',
  share: 'M6.5 9.5l3-3M7 4.5l1-1a3.2 3.2 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.2 3.2 0 0 1 3.5 8l1-1',
  theme: 'M13.5 9.5a5.75 5.75 0 1 1-7-7 4.95 4.95 0 0 0 7 7z',
  play: 'M5 3v10l8-5z',
  pause: 'M5.5 3v10m5-10v10',
  add: 'M8 3v10M3 8h10',
  close: 'm4 4 8 8m0-8-8 8',
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  const node = svgElement('svg', { class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': 'true' });
  node.append(svgElement('path', { d: PATHS[name] }));
  return node;
}
