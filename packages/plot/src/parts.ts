// The pieces of a picture, for those who draw by other means and want the same colours and scales.
export { compareWithBounds, extentOf, widened } from './bounds.js';
export type { BoundsCheck } from './bounds.js';
export { ABOVE, BELOW, NOT_FINITE, viridis } from './colours.js';
export { curveOf } from './field/curve-of.js';
export { sliceSheet } from './field/sheet.js';
export type { Sheet } from './field/sheet.js';
export { ticksOf } from './layout/axis.js';
export type { Axis, Tick } from './layout/axis.js';
export { formatCount, formatValue } from './layout/numbers.js';
