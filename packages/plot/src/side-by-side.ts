import { checkKeys, checkWhole } from '@fem/core';
import { invalidInput } from '@fem/core/parts';
import type { Figure, Panel } from './figure.js';

/** The options of `sideBySide`. */
export interface SideBySideOptions {
  /** Figures in a row. By default up to three, and two for four figures. */
  readonly columns?: number;
}

/** Sets figures in a grid, row by row, each at its own size. */
export function sideBySide(figures: readonly Figure[], options: SideBySideOptions = {}): Figure {
  checkKeys(options, ['columns'], 'the options of sideBySide');
  const { columns = figures.length === 4 ? 2 : 3 } = options;
  if (figures.length === 0) throw invalidInput('sideBySide needs at least one figure.');
  checkWhole(columns, '"columns"', 1);
  const columnWidth = figures.reduce((most, figure) => Math.max(most, figure.width), 0);
  const panels: Panel[] = [];
  let [rowTop, height] = [0, 0];
  figures.forEach((figure, i) => {
    if (i % columns === 0) rowTop = height;
    const left = (i % columns) * columnWidth;
    for (const panel of figure.panels) {
      panels.push({ ...panel, left: left + panel.left, top: rowTop + panel.top });
    }
    height = Math.max(height, rowTop + figure.height);
  });
  return { width: Math.min(columns, figures.length) * columnWidth, height, panels };
}
