import type { Boundary, Mesh, Region } from '@fem/mesh';
import { strongColour, tint, UNGROUPED } from '../colours.js';
import type { LegendEntry } from '../layout/page.js';

export interface Coloured<T> {
  readonly group: T;
  readonly colour: number;
}

function colouredRegions(mesh: Mesh): Coloured<Region>[] {
  return mesh.regions.map((group, i) => ({ group, colour: tint(i) }));
}

export function colouredBoundaries(mesh: Mesh): Coloured<Boundary>[] {
  return mesh.boundaries.map((group, i) => ({ group, colour: strongColour(i) }));
}

/** The order of painting: where groups overlap, the smaller stays in view. */
export function largestFirst<T extends Region | Boundary>(groups: Coloured<T>[]): Coloured<T>[] {
  return groups.toSorted((a, b) => b.group.cells.length - a.group.cells.length);
}

export function cellColours(mesh: Mesh): Int32Array {
  const colours = new Int32Array(mesh.cellCount).fill(UNGROUPED);
  for (const { group, colour } of largestFirst(colouredRegions(mesh))) {
    for (const cell of group.cells) colours[cell] = colour;
  }
  return colours;
}

export function groupLegend(mesh: Mesh): LegendEntry[] {
  const entries = (groups: Coloured<Region | Boundary>[], symbol: LegendEntry['symbol']) =>
    groups.map(({ group, colour }) => ({ text: group.name, colour, symbol }));
  const boundarySymbol = (['dot', 'line', 'patch'] as const)[mesh.dimension - 1];
  return [
    ...entries(colouredBoundaries(mesh), boundarySymbol),
    ...entries(colouredRegions(mesh), 'patch'),
  ];
}
