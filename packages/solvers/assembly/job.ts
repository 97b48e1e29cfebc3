// The multifrontal method of Duff and Reid (1983), "The multifrontal solution of indefinite sparse
// symmetric linear equations". src/direct/tasks.ts foresees the room that these layouts take.
import { assemble } from './assemble';
import { eliminate } from './eliminate';
import { bodyOf, Contribution, entry, Factor, Job, JobState, Seat } from './records';
import { storedBytes, storeNumber, storeRun } from './stored';
import { alignUp, at, copy, get, set } from './vector';

/** Lays a front out above the stack. False if it does not fit. */
function placeFront<T>(seat: Seat, job: Job, summed: i32, size: i32): bool {
  seat.summed = summed;
  seat.size = size;
  seat.rows = bodyOf(changetype<Contribution>(job.stack));
  seat.columns = at<i32>(seat.rows, size);
  seat.values = alignUp(at<i32>(seat.columns, size));
  // An odd number of vectors keeps the entries of a row in different sets of the cache.
  seat.stride = alignUp(<usize>size * sizeof<T>() + 28) | 16;
  return <u64>seat.values + <u64>seat.stride * <u64>size <= <u64>job.stackEnd;
}

function hasOwnColumns(seat: Seat): bool {
  for (let i = 0; i < seat.summed; i++) {
    if (get<i32>(seat.rows, i) !== get<i32>(seat.columns, i)) return true;
  }
  return false;
}

/** Appends the front's factors to those of the job. False if they do not fit. */
function keepFactors<T>(seat: Seat, job: Job, pivots: i32): bool {
  const size = seat.size;
  const stride = seat.stride;
  const symmetric = seat.team.symmetric;
  const hasColumns = hasOwnColumns(seat);
  const below = (<u64>pivots * <u64>(2 * size - pivots - 1)) / 2;
  const numbers = (symmetric ? below : 2 * below) + pivots;
  const bytes = numbers * storedBytes<T>(1) + (hasColumns ? 8 : 4) * size + offsetof<Factor>() + 4;
  if (<u64>job.factors + bytes + 16 > <u64>job.factorsEnd) return false;

  const factor = changetype<Factor>(job.factors);
  factor.size = <u16>size;
  factor.pivots = <u16>pivots;
  factor.hasColumns = <i32>hasColumns;
  let to = copy<i32>(bodyOf(factor), seat.rows, hasColumns ? 2 * size : size);
  for (let k = 0; k < pivots; k++) to = storeRun<T>(to, entry<T>(seat, k, k), size - k);
  for (let k = 0; k < pivots && !symmetric; k++) {
    const end = to + storedBytes<T>(size - k - 1);
    for (let from = entry<T>(seat, k, k + 1); to < end; from += stride)
      to = storeNumber<T>(to, from);
  }
  store<u32>(to, <u32>bytes);
  job.factors = to + 4;
  return true;
}

/** Moves the rest of the front down to `address`, as the new top of the stack. */
function pushContribution<T>(seat: Seat, job: Job, pivots: i32, address: usize): void {
  const size = seat.size - pivots;
  const contribution = changetype<Contribution>(address);
  contribution.previous = job.top;
  contribution.size = size;
  contribution.delayed = seat.summed - pivots;
  const list = bodyOf(contribution);
  for (let i = 0; i < size; i++) set<i32>(list, i, get<i32>(seat.rows, pivots + i));
  for (let i = 0; i < size; i++) set<i32>(list, size + i, get<i32>(seat.columns, pivots + i));
  let to = at<i32>(list, 2 * size);
  for (let j = pivots; j < seat.size; j++) {
    const firstRow = seat.team.symmetric ? j : pivots;
    to = copy<T>(to, entry<T>(seat, firstRow, j), seat.size - firstRow);
  }
  job.top = address;
  job.stack = alignUp(to);
}

function factoriseFront<T extends number>(seat: Seat, job: Job): JobState {
  const first = get<i32>(job.indices, 0);
  const ownPivots = get<i32>(job.indices, 1);
  const boundary = get<i32>(job.indices, 2);
  const children = get<i32>(job.indices, 3);
  job.indices += 16;

  let summed = ownPivots;
  let lowest = job.stack;
  for (let c = 0, child = job.top; c < children; c++) {
    summed += changetype<Contribution>(child).delayed;
    // A job of one front has its children in the stacks of other jobs.
    if (job.frontCount > 1) lowest = child;
    child = changetype<Contribution>(child).previous;
  }
  if (!placeFront<T>(seat, job, summed, summed + boundary)) return JobState.OutOfRoom;
  assemble<T>(seat, job, first, ownPivots, children);
  const pivots = eliminate<T>(seat);
  job.culprit = seat.culprit;
  if (seat.culprit >= 0) return JobState.BrokenDown;
  if (pivots > 0 && !keepFactors<T>(seat, job, pivots)) return JobState.OutOfRoom;
  pushContribution<T>(seat, job, pivots, lowest);
  return JobState.Done;
}

/** Leaves the contributions of earlier jobs intact, so it can be run again with more room. */
export function runJob<T extends number>(seat: Seat, job: Job): JobState {
  let state = JobState.Done;
  for (let front = 0; front < job.frontCount && state === JobState.Done; front++) {
    state = factoriseFront<T>(seat, job);
  }
  return state;
}
