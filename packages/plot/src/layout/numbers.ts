import { SUPERSCRIPTS } from '../render/font.js';

const exponentOf = (value: number) => Number(value.toExponential().split('e')[1]);
const withMinus = (text: string) => text.replace('-', '−');
/** Whether a number of this size reads better with a power of ten. */
const needsPower = (size: number) => size !== 0 && (size < 1e-3 || size >= 1e6);

export function powerOfTen(exponent: number): string {
  const raised = [...String(exponent)].map((digit) => SUPERSCRIPTS['0123456789-'.indexOf(digit)]);
  return `10${raised.join('')}`;
}

/** A number with five significant digits, or as many as it takes to resolve `span`. */
export function formatValue(value: number, span = 0): string {
  if (value === 0) return '0';
  const extra = span > 0 && span < Infinity ? exponentOf(value) - exponentOf(span) : 0;
  const rounded = Number(value.toPrecision(Math.min(15, Math.max(5, extra + 3))));
  if (!needsPower(Math.abs(rounded))) return withMinus(String(rounded));
  const [mantissa, exponent] = rounded.toExponential().split('e');
  return `${withMinus(mantissa)}×${powerOfTen(Number(exponent))}`;
}

/** Labels for evenly spaced round values, all with the same decimals and power of ten. */
export function formatTicks(values: readonly number[]): string[] {
  const size = Math.max(...values.map(Math.abs));
  const step = Number((values[1] - values[0]).toPrecision(1));
  const exponent = needsPower(size) ? exponentOf(size) : 0;
  const decimals = Math.max(0, exponent - exponentOf(step));
  return values.map((value) => {
    if (value === 0) return '0';
    const mantissa = withMinus((value / 10 ** exponent).toFixed(decimals));
    return exponent === 0 ? mantissa : `${mantissa}×${powerOfTen(exponent)}`;
  });
}

/** A count with its thousands set apart, and what it counts. */
export function formatCount(count: number, one: string, many: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? one : many}`;
}
