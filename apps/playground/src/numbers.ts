import { formatValue } from '@fem/plot/parts';

export const clamp = (value: number, least: number, most: number): number =>
  Math.min(most, Math.max(least, value));

/** A number for reading, to so many significant digits. */
export const brief = (value: number, digits = 4): string =>
  Number.isFinite(value) ? formatValue(Number(value.toPrecision(digits))) : String(value);

/** The number in a box, with a decimal point or comma. NaN if there is anything else. */
export function readNumber(text: string): number {
  // 1,000 could be one or a thousand.
  const isGrouped = /^[-+]?[1-9]\d{0,2},\d{3}$/.test(text.trim());
  return text.trim() === '' || isGrouped ? NaN : Number(text.replace(',', '.').replace('−', '-'));
}

/** A number as one would type it: 1e-8 and 0.25. */
export function typed(value: number): string {
  const size = Math.abs(value);
  const needsPower = size !== 0 && (size < 1e-3 || size >= 1e6);
  return needsPower ? value.toExponential().replace('e+', 'e') : String(value);
}
