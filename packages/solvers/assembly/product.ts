// The matrix product, blocked after Goto and van de Geijn (2008), "Anatomy of high-performance
// matrix multiplication". The right factor is read in place, since its columns are contiguous.
import { entry, Seat } from './records';
import { lanes } from './vector';

/** The panel has at most this many rows and pivots, so that it stays in the second cache. */
export const PANEL_ROWS = 128;
export const PANEL_DEPTH = 256;
const TILE_COLUMNS = 4;

export function tileRows<T>(): i32 {
  return 2 * lanes<T>();
}

function addProduct<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(a, b));
}

function subtractPair<T>(c: usize, upper: v128, lower: v128): void {
  v128.store(c, v128.sub<T>(v128.load(c), upper));
  v128.store(c, v128.sub<T>(v128.load(c, 16), lower), 16);
}

/** C -= A B for a tile two vectors high and up to four columns wide, summed in eight registers. */
function subtractTile<T>(
  c: usize,
  a: usize,
  aStride: usize,
  b: usize,
  stride: usize,
  depth: i32,
  width: i32,
): void {
  const second = width > 1 ? stride : 0;
  const third = width > 2 ? 2 * stride : 0;
  const fourth = width > 3 ? 3 * stride : 0;
  const end = b + <usize>depth * sizeof<T>();
  let upper0 = i32x4.splat(0);
  let upper1 = upper0;
  let upper2 = upper0;
  let upper3 = upper0;
  let lower0 = upper0;
  let lower1 = upper0;
  let lower2 = upper0;
  let lower3 = upper0;
  do {
    const upper = v128.load(a);
    const lower = v128.load(a, 16);
    let factor = v128.load_splat<T>(b);
    upper0 = addProduct<T>(upper0, upper, factor);
    lower0 = addProduct<T>(lower0, lower, factor);
    factor = v128.load_splat<T>(b + second);
    upper1 = addProduct<T>(upper1, upper, factor);
    lower1 = addProduct<T>(lower1, lower, factor);
    factor = v128.load_splat<T>(b + third);
    upper2 = addProduct<T>(upper2, upper, factor);
    lower2 = addProduct<T>(lower2, lower, factor);
    factor = v128.load_splat<T>(b + fourth);
    upper3 = addProduct<T>(upper3, upper, factor);
    lower3 = addProduct<T>(lower3, lower, factor);
    a += aStride;
    b += sizeof<T>();
  } while (b !== end);
  subtractPair<T>(c, upper0, lower0);
  if (width > 1) subtractPair<T>(c + second, upper1, lower1);
  if (width > 2) subtractPair<T>(c + third, upper2, lower2);
  if (width > 3) subtractPair<T>(c + fourth, upper3, lower3);
}

/** Copies A to the panel so that each tile's rows are contiguous through all pivots. */
function pack(panel: usize, a: usize, stride: usize, tiles: i32, depth: i32): void {
  for (let k = 0; k < depth; k++, a += stride, panel += 32) {
    for (let tile = 0, from = a, to = panel; tile < tiles; tile++, from += 32, to += 32 * depth) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
  }
}

/**
 * Subtracts L U over the given pivots from a block of the front. The rows are rounded up to whole
 * tiles, so they must fill them or end with the front. Tiles above a symmetric diagonal are
 * skipped.
 */
export function subtractProduct<T>(
  front: Seat,
  panel: usize,
  firstRow: i32,
  endRow: i32,
  firstPivot: i32,
  endPivot: i32,
  firstColumn: i32,
  endColumn: i32,
): void {
  const stride = front.stride;
  const symmetric = front.team.symmetric;
  const depth = endPivot - firstPivot;
  const packed = depth > 8 && endColumn - firstColumn > 8 && front.size > 64;
  const aStride: usize = packed ? 32 : stride;
  const tileStride: usize = packed ? 32 * depth : 32;
  for (let row = firstRow; row < endRow; row += PANEL_ROWS) {
    const tiles = (min(PANEL_ROWS, endRow - row) + tileRows<T>() - 1) / tileRows<T>();
    const source = entry<T>(front, row, firstPivot);
    if (packed) pack(panel, source, stride, tiles, depth);
    const a = packed ? panel : source;
    for (let column = firstColumn; column < endColumn; column += TILE_COLUMNS) {
      const b = entry<T>(front, firstPivot, column);
      const c = entry<T>(front, row, column);
      const width = endColumn - column;
      for (let tile = symmetric ? max(0, column - row) / tileRows<T>() : 0; tile < tiles; tile++) {
        subtractTile<T>(c + 32 * tile, a + tileStride * tile, aStride, b, stride, depth, width);
      }
    }
  }
}
