// Forward and back substitution. Each thread sums into a vector of its own, and steps pass their
// sums on in a fixed order, so the result does not depend on which thread does what.
import { bodyOf, Factor, recordAt, Seat, Step, Team } from './records';
import { announce, awaitCount, claim } from './signals';
import { loadStored, storedBytes } from './stored';
import { at, dot, flush, get, set, subtractMultiple } from './vector';

function columnsOf(factor: Factor): usize {
  return at<i32>(bodyOf(factor), factor.hasColumns ? factor.size : 0);
}

/** Solves with the L of one front, and returns the address of the next. */
function forwardFront<T extends number>(seat: Seat, factor: Factor): usize {
  const size = <i32>factor.size;
  const pivots = <i32>factor.pivots;
  const rows = bodyOf(factor);
  const sums = seat.byUnknown;
  const y = seat.team.load;
  const local = seat.scratch;
  for (let i = 0; i < size; i++) set<T>(local, i, get<T>(sums, get<i32>(rows, i)));
  const start = at<i32>(columnsOf(factor), size);
  let l = start;
  for (let k = 0; k < pivots; k++) {
    const row = get<i32>(rows, k);
    const value = flush<T>(<T>(get<T>(y, row) + get<T>(local, k)));
    set<T>(y, row, value);
    set<T>(sums, row, <T>0);
    l += storedBytes<T>(1);
    if (value !== 0) subtractMultiple<T>(at<T>(local, k + 1), l, value, size - k - 1, true);
    l += storedBytes<T>(size - k - 1);
  }
  for (let i = pivots; i < size; i++) set<T>(sums, get<i32>(rows, i), get<T>(local, i));
  return (seat.team.symmetric ? l : l + (l - start) - storedBytes<T>(pivots)) + 4;
}

/** Solves with the U of the front that ends at `end`, and returns where it starts. */
function backwardFront<T extends number>(seat: Seat, end: usize): usize {
  const factor = changetype<Factor>(end - load<u32>(end - 4));
  const size = <i32>factor.size;
  const pivots = <i32>factor.pivots;
  const columns = columnsOf(factor);
  const symmetric = seat.team.symmetric;
  const y = seat.team.load;
  const x = seat.team.solution;
  const local = seat.scratch;
  for (let i = pivots; i < size; i++) set<T>(local, i, get<T>(x, get<i32>(columns, i)));
  let l = at<i32>(columns, size) + storedBytes<T>((pivots * (2 * size - pivots + 1)) >>> 1);
  let u = end - 4;
  for (let k = pivots - 1; k >= 0; k--) {
    const count = size - k - 1;
    l -= storedBytes<T>(count + 1);
    u = symmetric ? l + storedBytes<T>(1) : u - storedBytes<T>(count);
    const pivot = loadStored<T>(l);
    const known = dot<T>(u, at<T>(local, k + 1), count);
    const given = get<T>(y, get<i32>(bodyOf(factor), k));
    const value = flush<T>(<T>(symmetric ? given / pivot - known : (given - known) / pivot));
    set<T>(local, k, value);
    set<T>(x, get<i32>(columns, k), value);
  }
  return changetype<usize>(factor);
}

function sweepsOf(step: usize): usize {
  return step + offsetof<Step>('sweeps');
}

function forwardStep<T extends number>(seat: Seat, step: Step): void {
  const sums = seat.byUnknown;
  for (let next = step.firstChild; next !== 0; next = changetype<Step>(next).sibling) {
    awaitCount(seat.team, sweepsOf(next), 1);
    const child = changetype<Step>(next);
    const values = at<i32>(child.outbox, child.outboxSize);
    for (let i = 0; i < child.outboxSize; i++) {
      const sum = at<T>(sums, get<i32>(child.outbox, i));
      store<T>(sum, load<T>(sum) + get<T>(values, i));
    }
  }
  for (let next = step.factors; next < step.factorsEnd;) {
    next = forwardFront<T>(seat, changetype<Factor>(next));
  }
  for (let i = 0; i < step.outboxSize; i++) {
    const sum = at<T>(sums, get<i32>(step.outbox, i));
    set<T>(at<i32>(step.outbox, step.outboxSize), i, load<T>(sum));
    store<T>(sum, <T>0);
  }
}

function backwardStep<T extends number>(seat: Seat, step: Step): void {
  if (step.parent !== 0) awaitCount(seat.team, sweepsOf(step.parent), 2);
  else awaitCount(seat.team, sweepsOf(changetype<usize>(step)), 1);
  for (let end = step.factorsEnd; end > step.factors;) end = backwardFront<T>(seat, end);
}

export function sweepStep<T extends number>(seat: Seat, step: Step, isForward: bool): void {
  if (isForward) forwardStep<T>(seat, step);
  else backwardStep<T>(seat, step);
  atomic.add<i32>(sweepsOf(changetype<usize>(step)), 1);
}

/** Does the next sweep of a step: forward through all steps, then back. False if none was left. */
export function takeSweep<T extends number>(seat: Seat): bool {
  const team = seat.team;
  const left = claim(changetype<usize>(team) + offsetof<Team>('unclaimedSweeps'));
  if (left === 0) return false;
  const isForward = left > team.stepCount;
  const step = recordAt<Step>(team.steps, isForward ? 2 * team.stepCount - left : left - 1);
  sweepStep<T>(seat, step, isForward);
  atomic.sub<i32>(changetype<usize>(team) + offsetof<Team>('unfinishedSweeps'), 1);
  announce(team);
  return true;
}
