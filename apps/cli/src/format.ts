import type { FlowAlignment, MeshDescription } from '@fem/mesh';
import type { Report } from '@fem/problem';

/** A number to `digits` significant digits, without trailing zeros. */
export function figure(value: number | null, digits = 6): string {
  if (value === null) return '–';
  if (!Number.isFinite(value)) return String(value);
  const rounded = +value.toPrecision(digits);
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

/** A count, grouped in threes. Loading a locale for this would cost more than a small solve. */
export const whole = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export function pairs(values: Readonly<Record<string, number>>, digits?: number): string {
  return Object.entries(values)
    .map(([name, value]) => `${name} ${figure(value, digits)}`)
    .join(', ');
}

/** Lines up columns. Rows that are false, or that have nothing after their heading, are left out. */
export function table(rows: readonly (readonly string[] | false | undefined)[]): string {
  const kept = rows.filter((row): row is string[] => !!row && row.slice(1).some(Boolean));
  const width = (column: number): number =>
    kept.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = kept[0]?.map((_, column) => width(column)) ?? [];
  return kept
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function alignmentLine(alignment: FlowAlignment | undefined): string {
  if (!alignment) return '';
  const { isAligned, meanAngle, maxAngle, brokenNodes, obtuseCells } = alignment;
  return (
    `${isAligned ? 'follows' : 'does not follow'} the flow: edges stray by ${meanAngle.toFixed(1)}° ` +
    `(at most ${maxAngle.toFixed(1)}°); ${whole(brokenNodes)} breaks in streamlines, ${whole(obtuseCells)} obtuse cells`
  );
}

/** The row of a summary that says what is solved on. */
export function domainRow({
  mesh,
  degree,
  unknowns,
}: Pick<Report, 'mesh' | 'degree' | 'unknowns'>): string[] {
  if (mesh.dimension === 0) return ['System', `${whole(unknowns)} ordinary differential equations`];
  return ['Mesh', `${meshLine(mesh)}; degree ${degree}, ${whole(unknowns)} unknowns`];
}

export function meshLine({ dimension, cells, nodes }: MeshDescription): string {
  return `${dimension}D, ${whole(cells)} cells, ${whole(nodes)} nodes`;
}
