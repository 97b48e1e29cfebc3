// Builds a front from the matrix and from its children's contributions. Its unknowns are, in order:
// its own pivots, those that its children delayed, and its sorted boundary.
import { bodyOf, Contribution, entry, Job, Seat } from './records';
import { at, clear, flush, get, lanes, set } from './vector';

/** Adds a list of unknowns to the boundary, which now ends at `end`. Returns its new end. */
function extendBoundary(seat: Seat, end: i32, list: usize, count: i32, endPivot: i32): i32 {
  const rows = seat.rows;
  const places = seat.byUnknown;
  const fresh = seat.scratch;
  let freshCount = 0;
  for (let i = 0; i < count; i++) {
    const unknown = get<i32>(list, i);
    // Until the boundary is whole, its members are marked by a number that is this front's alone.
    if (unknown < endPivot || get<i32>(places, unknown) === -endPivot) continue;
    set<i32>(places, unknown, -endPivot);
    let j = freshCount++;
    for (; j > 0 && get<i32>(fresh, j - 1) > unknown; j--)
      set<i32>(fresh, j, get<i32>(fresh, j - 1));
    set<i32>(fresh, j, unknown);
  }
  const summed = seat.summed;
  for (let old = end - 1, j = freshCount - 1; j >= 0; j--) {
    const unknown = get<i32>(fresh, j);
    for (; old >= summed && get<i32>(rows, old) > unknown; old--) {
      set<i32>(rows, old + j + 1, get<i32>(rows, old));
    }
    set<i32>(rows, old + j + 1, unknown);
  }
  return end + freshCount;
}

function listUnknowns(seat: Seat, job: Job, first: i32, pivots: i32, children: i32): void {
  const rows = seat.rows;
  const columns = seat.columns;
  const places = seat.byUnknown;
  let end = seat.summed;
  let child = changetype<Contribution>(job.top);
  for (let c = 0, place = pivots; c < children; c++) {
    const list = bodyOf(child);
    for (let i = 0; i < child.delayed; i++, place++) {
      set<i32>(rows, place, get<i32>(list, i));
      set<i32>(columns, place, get<i32>(list, child.size + i));
    }
    end = extendBoundary(seat, end, list, child.size, first + pivots);
    child = changetype<Contribution>(child.previous);
  }
  for (let k = 0, list = job.indices; k < pivots; k++) {
    const count = load<i32>(list);
    if (end < seat.size) end = extendBoundary(seat, end, list + 4, count, first + pivots);
    list = at<i32>(list, count + 1);
    set<i32>(rows, k, first + k);
    set<i32>(columns, k, first + k);
    set<i32>(places, first + k, k);
  }
  for (let i = seat.summed; i < end; i++) {
    set<i32>(columns, i, get<i32>(rows, i));
    set<i32>(places, get<i32>(rows, i), i);
  }
}

function placeEntries<T extends number>(seat: Seat, job: Job, pivots: i32): void {
  const places = seat.byUnknown;
  const stride = seat.stride;
  let list = job.indices;
  let entries = job.entries;
  for (let k = 0; k < pivots; k++) {
    const row = entry<T>(seat, k, 0);
    const column = entry<T>(seat, 0, k);
    set<T>(column, k, <T>load<f64>(entries));
    entries += 8;
    const end = at<i32>(list, load<i32>(list) + 1);
    for (list += 4; list < end; list += 4, entries += 16) {
      const place = get<i32>(places, load<i32>(list));
      store<T>(row + place * stride, flush<T>(<T>load<f64>(entries)));
      set<T>(column, place, flush<T>(<T>load<f64>(entries, 8)));
    }
  }
  job.indices = list;
  job.entries = entries;
}

/** The extend-add of a contribution whose delayed unknowns start at `firstDelayed` in the front. */
function addContribution<T extends number>(
  seat: Seat,
  child: Contribution,
  firstDelayed: i32,
): void {
  const size = child.size;
  const delayed = child.delayed;
  const places = seat.scratch;
  for (let i = 0; i < size; i++) {
    const place =
      i < delayed ? firstDelayed + i : get<i32>(seat.byUnknown, get<i32>(bodyOf(child), i));
    set<i32>(places, i, place);
  }
  const symmetric = seat.team.symmetric;
  const reach = lanes<T>() - 1;
  let from = at<i32>(bodyOf(child), 2 * size);
  for (let j = 0; j < size; j++) {
    const column = entry<T>(seat, 0, get<i32>(places, j));
    for (let i = symmetric ? j : 0; i < size;) {
      const place = get<i32>(places, i);
      const to = at<T>(column, place);
      if (i + reach < size && get<i32>(places, i + reach) === place + reach && i >= delayed) {
        v128.store(to, v128.add<T>(v128.load(to), v128.load(from)));
        from += 16;
        i += lanes<T>();
      } else {
        store<T>(to, load<T>(to) + load<T>(from));
        from += sizeof<T>();
        i++;
      }
    }
  }
}

/** Fills the front that the seat describes, and pops its children from the stack. */
export function assemble<T extends number>(
  seat: Seat,
  job: Job,
  first: i32,
  pivots: i32,
  children: i32,
): void {
  listUnknowns(seat, job, first, pivots, children);
  clear(seat.values, entry<T>(seat, 0, seat.size));
  placeEntries<T>(seat, job, pivots);
  for (let c = 0, firstDelayed = pivots; c < children; c++) {
    const child = changetype<Contribution>(job.top);
    addContribution<T>(seat, child, firstDelayed);
    firstDelayed += child.delayed;
    job.top = child.previous;
  }
}
