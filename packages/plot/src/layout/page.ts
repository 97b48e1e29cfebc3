import { checkWhole } from '@fem/core';
import { INK } from '../colours.js';
import { outlineOf } from '../figure.js';
import type { Box, Figure, Item, TextItem } from '../figure.js';
import { printable, textWidth } from '../render/font.js';

/** Every figure is laid out this many units wide, and then scaled to its pixels. */
export const PAGE_WIDTH = 640;
export const MARGIN = 16;
export const TEXT_SIZE = 14;
/** From the middle of a line of digits down to its baseline. */
export const HALF_TEXT = 5;
const LINE_HEIGHT = 21;
const TEXT_ROOM = PAGE_WIDTH - 2 * MARGIN;
const [LEAST_PIXELS, DEFAULT_PIXELS, MOST_PIXELS] = [200, 1280, 6000];
const MOST_LEGEND_ENTRIES = 30;
const SYMBOL_ROOM = 28;
const ENTRY_GAP = 20;

/** The options that all plots share. */
export interface FigureOptions {
  readonly title?: string;
  /** In pixels, from 200 to 6000. Default 1280. Text and lines scale with it. */
  readonly width?: number;
}

export interface LegendEntry {
  readonly text: string;
  readonly colour: number;
  readonly symbol: 'patch' | 'line' | 'dashes' | 'dot';
}

/** A user's text, made printable and cut to fit. */
export function fitted(text: string, room: number, size = TEXT_SIZE): string {
  const characters = [...printable(String(text).slice(0, 400))];
  if (textWidth(characters.join(''), size) <= room) return characters.join('');
  let used = textWidth('…', size);
  const kept = characters.filter((character) => (used += textWidth(character, size)) <= room);
  return `${kept.join('')}…`;
}

/** Breaks things of the given widths into rows that fit the page. */
function intoRows<T>(things: readonly T[], widthOf: (thing: T) => number): T[][] {
  const rows: T[][] = [];
  let used = Infinity;
  for (const thing of things) {
    used += widthOf(thing);
    if (used > TEXT_ROOM) {
      rows.push([]);
      used = widthOf(thing);
    }
    rows[rows.length - 1].push(thing);
  }
  return rows;
}

/** A figure in the making, filled from the top down. */
export class Page {
  readonly items: Item[] = [];
  /** Pixels to a unit. */
  readonly scale: number;
  /** Where the free part of the page begins. */
  bottom = MARGIN;

  constructor({ title, width = DEFAULT_PIXELS }: FigureOptions) {
    checkWhole(width, 'In pixels, "width"', LEAST_PIXELS, MOST_PIXELS);
    this.scale = width / PAGE_WIDTH;
    if (title) this.title(title);
  }

  private title(title: string): void {
    const size = [18, 16].find((s) => !fitted(title, TEXT_ROOM, s).endsWith('…')) ?? TEXT_SIZE;
    this.text(fitted(title, TEXT_ROOM, size), PAGE_WIDTH / 2, this.bottom + 14, { size });
    this.bottom += 26;
  }

  /** Text, by default centred on `x`. */
  text(text: string, x: number, y: number, style: Partial<TextItem> = {}): void {
    this.items.push({ kind: 'text', text, x, y, size: TEXT_SIZE, anchor: 'middle', ...style });
  }

  line(points: readonly number[], colour = INK, width = 1): void {
    this.items.push({ kind: 'path', points, colour, width });
  }

  dashes(from: number, to: number, y: number): void {
    for (let x = from; x < to; x += 9) this.line([x, y, Math.min(x + 5, to), y]);
  }

  /** A filled box with an outline. */
  patch(box: Box, colour: number): void {
    this.items.push({ kind: 'rectangle', box, colour });
    this.line(outlineOf(box), INK, 0.75);
  }

  /** Remarks in centred rows. */
  notes(notes: readonly string[]): void {
    const separator = '\u2002·\u2002';
    for (const row of intoRows(notes, (note) => textWidth(note + separator, TEXT_SIZE))) {
      this.text(row.join(separator), PAGE_WIDTH / 2, this.bottom + 12);
      this.bottom += LINE_HEIGHT;
    }
  }

  legend(entries: readonly LegendEntry[]): void {
    const shown = entries
      .slice(0, MOST_LEGEND_ENTRIES)
      .map((entry) => ({ ...entry, text: fitted(entry.text, TEXT_ROOM - 2 * SYMBOL_ROOM) }));
    const widthOf = (entry: LegendEntry) =>
      SYMBOL_ROOM + textWidth(entry.text, TEXT_SIZE) + ENTRY_GAP;
    for (const row of intoRows(shown, widthOf)) {
      let x = (PAGE_WIDTH + ENTRY_GAP - row.reduce((sum, entry) => sum + widthOf(entry), 0)) / 2;
      for (const entry of row) {
        this.legendEntry(entry, Math.round(x), this.bottom + 11);
        x += widthOf(entry);
      }
      this.bottom += LINE_HEIGHT;
    }
    if (shown.length < entries.length) this.notes([`and ${entries.length - shown.length} more`]);
  }

  private legendEntry({ text, colour, symbol }: LegendEntry, x: number, y: number): void {
    if (symbol === 'patch') this.patch({ x: x + 2, y: y - 6, width: 20, height: 12 }, colour);
    else if (symbol === 'line') this.line([x + 1, y, x + 21, y], colour, 2.5);
    else if (symbol === 'dot') this.line([x + 16, y], colour, 10);
    else this.dashes(x, x + 23, y);
    this.text(text, x + SYMBOL_ROOM, y + HALF_TEXT, { anchor: 'start' });
  }

  finish(): Figure {
    const { scale, items } = this;
    const height = Math.round((this.bottom + MARGIN / 2) * scale);
    const panels = [{ left: 0, top: 0, scale, items }];
    return { width: Math.round(PAGE_WIDTH * scale), height, panels };
  }
}
