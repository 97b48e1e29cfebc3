import { Team } from './records';

const SPINS = 20000;
const NAP_NANOSECONDS: i64 = 5_000_000;

/** Read this before testing a condition, and pass it to `awaitNews` if the condition fails. */
export function lastNews(team: Team): i32 {
  return atomic.load<i32>(changetype<usize>(team), offsetof<Team>('signal'));
}

/** Wakes the other threads, after a change that they may be waiting for. */
export function announce(team: Team): void {
  if (team.seatCount === 1) return;
  const signal = changetype<usize>(team) + offsetof<Team>('signal');
  atomic.add<i32>(signal, 1);
  atomic.notify(signal, -1);
}

/** Waits briefly for an announcement after `seen`. False if none came. */
export function awaitNews(team: Team, seen: i32): bool {
  if (team.broken) unreachable();
  for (let spin = 0; spin < SPINS; spin++) if (lastNews(team) !== seen) return true;
  const signal = changetype<usize>(team) + offsetof<Team>('signal');
  return atomic.wait<i32>(signal, seen, NAP_NANOSECONDS) !== AtomicWaitResult.TIMED_OUT;
}

/** Waits until the counter at an address has the given value. */
export function awaitCount(team: Team, counter: usize, value: i32): void {
  for (let seen = lastNews(team); atomic.load<i32>(counter) !== value; seen = lastNews(team)) {
    awaitNews(team, seen);
  }
}

/** Takes one from a counter of unclaimed work. Returns what it held: 0 if nothing was left. */
export function claim(counter: usize): i32 {
  let left = atomic.load<i32>(counter);
  while (left > 0) {
    const found = atomic.cmpxchg<i32>(counter, left, left - 1);
    if (found === left) break;
    left = found;
  }
  return left;
}
