// Applies finished pivots to later columns of a front: U = L⁻¹ A beside them, A -= L U below.
import { PANEL_DEPTH, subtractProduct, tileRows } from './product';
import { entry, Seat } from './records';
import { announce, awaitCount, claim } from './signals';
import { flush, flushLanes, lanes } from './vector';

const STRIP_COLUMNS = 64;
/** Fewer multiplications than this are not worth waking another thread for. */
const LEAST_SHARED_WORK: f64 = 2e6;

function gather<T>(address: usize, stride: usize): v128 {
  let row = v128.load_lane<T>(address + stride, v128.load_splat<T>(address), 1);
  if (sizeof<T>() === 4) {
    row = v128.load_lane<f32>(address + 2 * stride, row, 2);
    row = v128.load_lane<f32>(address + 3 * stride, row, 3);
  }
  return row;
}

function scatter<T>(address: usize, stride: usize, row: v128): void {
  store<T>(address, v128.extract_lane<T>(row, 0));
  store<T>(address + stride, v128.extract_lane<T>(row, 1));
  if (sizeof<T>() === 4) {
    store<f32>(address + 2 * stride, f32x4.extract_lane(row, 2));
    store<f32>(address + 3 * stride, f32x4.extract_lane(row, 3));
  }
}

/** Solves with the small unit triangle of pivots `first` to `end`, a column to each lane. */
function solveTriangle<T>(
  front: Seat,
  solved: usize,
  first: i32,
  end: i32,
  from: i32,
  to: i32,
): void {
  const stride = front.stride;
  const triangle = entry<T>(front, first, first);
  for (let column = from; column < to;) {
    const isFull = column + lanes<T>() <= to;
    const laneStride = isFull ? stride : 0;
    let u = entry<T>(front, first, column);
    let l = triangle;
    for (let next = solved; next < solved + 16 * (end - first); next += 16) {
      let row = gather<T>(u, laneStride);
      for (let known = solved, factor = l; known < next; known += 16, factor += stride) {
        row = v128.sub<T>(row, v128.mul<T>(v128.load_splat<T>(factor), v128.load(known)));
      }
      row = flushLanes<T>(row);
      v128.store(next, row);
      scatter<T>(u, laneStride, row);
      u += sizeof<T>();
      l += sizeof<T>();
    }
    column += isFull ? lanes<T>() : 1;
  }
}

/** Finds rows `first` to `end` of U a tile at a time. The odd rows go first, so tiles are whole. */
function solveRows<T>(front: Seat, panel: usize, first: i32, end: i32, from: i32, to: i32): void {
  let row = first + 1 + ((end - first - 1) % tileRows<T>());
  solveTriangle<T>(front, panel, first, row, from, to);
  for (; row < end; row += tileRows<T>()) {
    subtractProduct<T>(front, panel, row, row + tileRows<T>(), first, row, from, to);
    solveTriangle<T>(front, panel, row, row + tileRows<T>(), from, to);
  }
}

/** In a symmetric front those rows are D Lᵀ. */
function mirrorRows<T extends number>(front: Seat, first: i32, end: i32, from: i32, to: i32): void {
  const stride = front.stride;
  for (let k = first; k < end; k++) {
    const pivot = load<T>(entry<T>(front, k, k));
    let u = entry<T>(front, k, from);
    for (let l = entry<T>(front, from, k), last = entry<T>(front, to, k); l < last; u += stride) {
      store<T>(u, flush<T>(<T>(pivot * load<T>(l))));
      l += sizeof<T>();
    }
  }
}

function updateStrip<T extends number>(
  front: Seat,
  panel: usize,
  firstPivot: i32,
  endPivot: i32,
  from: i32,
  to: i32,
): void {
  const symmetric = front.team.symmetric;
  for (let first = firstPivot; first < endPivot; first += PANEL_DEPTH) {
    const end = min(first + PANEL_DEPTH, endPivot);
    if (symmetric) mirrorRows<T>(front, first, end, from, to);
    else solveRows<T>(front, panel, first, end, from, to);
    subtractProduct<T>(front, panel, symmetric ? from : end, front.size, first, end, from, to);
  }
}

/** Does one strip of the update that `owner` is sharing. False if none was left. */
export function takeStrip<T extends number>(owner: Seat, helper: Seat): bool {
  const left = claim(changetype<usize>(owner) + offsetof<Seat>('unclaimedStrips'));
  if (left === 0) return false;
  const to = owner.endColumn - (left - 1) * STRIP_COLUMNS;
  const from = max(owner.firstColumn, to - STRIP_COLUMNS);
  updateStrip<T>(owner, helper.panel, owner.firstPivot, owner.endPivot, from, to);
  const unfinished = changetype<usize>(owner) + offsetof<Seat>('unfinishedStrips');
  if (atomic.sub<i32>(unfinished, 1) === 1) announce(owner.team);
  return true;
}

/** Updates columns `from` to `to`. Each entry gets the same arithmetic however they are shared. */
export function updateColumns<T extends number>(
  seat: Seat,
  firstPivot: i32,
  endPivot: i32,
  from: i32,
  to: i32,
): void {
  if (firstPivot === endPivot || from === to) return;
  const work = <f64>(seat.size - firstPivot) * (endPivot - firstPivot) * (to - from);
  if (seat.team.seatCount === 1 || to - from <= STRIP_COLUMNS || work < LEAST_SHARED_WORK) {
    updateStrip<T>(seat, seat.panel, firstPivot, endPivot, from, to);
    return;
  }
  const strips = (to - from + STRIP_COLUMNS - 1) / STRIP_COLUMNS;
  seat.firstPivot = firstPivot;
  seat.endPivot = endPivot;
  seat.firstColumn = from;
  seat.endColumn = to;
  seat.unfinishedStrips = strips;
  atomic.store<i32>(changetype<usize>(seat), strips, offsetof<Seat>('unclaimedStrips'));
  announce(seat.team);
  while (takeStrip<T>(seat, seat));
  awaitCount(seat.team, changetype<usize>(seat) + offsetof<Seat>('unfinishedStrips'), 0);
}
