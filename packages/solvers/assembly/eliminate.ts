// Partial factorisation of a front, recursive in the columns after Toledo (1997), "Locality of
// reference in LU decomposition with partial pivoting". A column with no safe pivot moves to the
// end.
import { entry, Seat } from './records';
import { updateColumns } from './update';
import { at, flush, get, largestMagnitude, negligible } from './vector';
import { scale, subtractMultiple, swap } from './vector';

const NARROW = 8;
/** A diagonal entry that is this part of its column's largest is the pivot, with no search. */
const GOOD_PIVOT = 0.1;
/** No pivot is a smaller part than this. */
const SAFE_PIVOT = 0.01;

function swapRows<T>(seat: Seat, i: i32, j: i32): void {
  if (i === j) return;
  swap<i32>(at<i32>(seat.rows, i), at<i32>(seat.rows, j));
  const stride = seat.stride;
  const end = entry<T>(seat, i, seat.size);
  for (let a = entry<T>(seat, i, 0), b = entry<T>(seat, j, 0); a < end; a += stride, b += stride) {
    swap<T>(a, b);
  }
}

/** Swaps two columns, and their rows too so that the diagonal stays the diagonal. */
function swapUnknowns<T>(seat: Seat, i: i32, j: i32): void {
  if (i === j) return;
  swapRows<T>(seat, i, j);
  swap<i32>(at<i32>(seat.columns, i), at<i32>(seat.columns, j));
  const a = entry<T>(seat, 0, i);
  const b = entry<T>(seat, 0, j);
  for (let p: usize = 0, bytes = seat.stride; p < bytes; p += 16) swap<v128>(a + p, b + p);
}

/** The row of a safe pivot for column k, or -1. Names the culprit if there never will be one. */
function choosePivot<T extends number>(seat: Seat, k: i32): i32 {
  const column = entry<T>(seat, 0, k);
  if (seat.team.symmetric) {
    if (get<T>(column, k) > negligible<T>()) return k;
  } else {
    const largest = largestMagnitude<T>(at<T>(column, k), seat.size - k);
    if (largest > negligible<T>()) {
      let best = k;
      if (abs<T>(get<T>(column, k)) >= <T>GOOD_PIVOT * largest) return k;
      for (let i = k + 1, end = seat.summed; i < end; i++) {
        if (abs<T>(get<T>(column, i)) > abs<T>(get<T>(column, best))) best = i;
      }
      return abs<T>(get<T>(column, best)) >= <T>SAFE_PIVOT * largest ? best : -1;
    }
  }
  seat.culprit = get<i32>(seat.columns, k);
  return -1;
}

/** Makes column k of L, and applies it to the columns before `end`. */
function applyPivot<T extends number>(seat: Seat, k: i32, end: i32): void {
  const size = seat.size;
  const column = entry<T>(seat, 0, k);
  const pivot = get<T>(column, k);
  scale<T>(at<T>(column, k + 1), <T>(<T>1 / pivot), size - k - 1);
  const symmetric = seat.team.symmetric;
  for (let j = k + 1; j < end; j++) {
    const above = entry<T>(seat, k, j);
    const u = flush<T>(symmetric ? <T>(pivot * get<T>(column, j)) : load<T>(above));
    store<T>(above, u);
    if (u !== 0)
      subtractMultiple<T>(above + sizeof<T>(), at<T>(column, k + 1), u, size - k - 1, false);
  }
}

function eliminateNarrow<T extends number>(seat: Seat, first: i32, end: i32): i32 {
  let k = first;
  for (let untried = end; k < untried && seat.culprit < 0;) {
    const row = choosePivot<T>(seat, k);
    if (row < 0) {
      swapUnknowns<T>(seat, k, --untried);
    } else {
      swapRows<T>(seat, k, row);
      applyPivot<T>(seat, k++, end);
    }
  }
  return k;
}

/** Returns where the pivots end. The columns from there to `end` are left up to date. */
function eliminateColumns<T extends number>(seat: Seat, first: i32, end: i32): i32 {
  if (end - first <= NARROW) return eliminateNarrow<T>(seat, first, end);
  const middle = first + (((end - first) / 2 + NARROW - 1) & -NARROW);
  const done = eliminateColumns<T>(seat, first, middle);
  if (seat.culprit >= 0) return done;
  updateColumns<T>(seat, first, done, middle, end);
  const failed = middle - done;
  for (let i = 0; i < min(failed, end - middle); i++) swapUnknowns<T>(seat, done + i, end - 1 - i);
  const last = eliminateColumns<T>(seat, done, end - failed);
  updateColumns<T>(seat, done, last, end - failed, end);
  return last;
}

/** Eliminates what it safely can of the fully summed part, and returns the number of pivots. */
export function eliminate<T extends number>(seat: Seat): i32 {
  seat.culprit = -1;
  let pivots = 0;
  // Later pivots change a column that failed, so it gets further chances.
  for (let before = -1; before < pivots && pivots < seat.summed && seat.culprit < 0;) {
    before = pivots;
    pivots = eliminateColumns<T>(seat, pivots, seat.summed);
  }
  const isStuck = pivots < seat.summed && seat.summed === seat.size;
  if (isStuck && seat.culprit < 0) seat.culprit = get<i32>(seat.columns, pivots);
  if (seat.culprit < 0) updateColumns<T>(seat, 0, pivots, seat.summed, seat.size);
  return pivots;
}
