// What JavaScript calls. src/direct/kernels.ts declares these functions, and says what they do.
import { runJob } from './job';
import { bodyOf, Contribution, Job, JobState, recordAt, Seat, Step, Team } from './records';
import { announce, awaitCount, awaitNews, lastNews } from './signals';
import { sweepStep, takeSweep } from './substitute';
import { takeStrip } from './update';
import { copy } from './vector';

export { awaitNews, lastNews };

export function describeTeam(
  team: Team,
  single: bool,
  symmetric: bool,
  seats: usize,
  seatCount: i32,
  jobs: usize,
  jobCount: i32,
): void {
  team.single = single;
  team.symmetric = symmetric;
  team.seats = seats;
  team.seatCount = seatCount;
  team.jobs = jobs;
  team.jobCount = jobCount;
}

export function describeSeat(
  seat: Seat,
  team: Team,
  byUnknown: usize,
  scratch: usize,
  panel: usize,
): void {
  seat.team = team;
  seat.byUnknown = byUnknown;
  seat.scratch = scratch;
  seat.panel = panel;
}

export function setBusy(team: Team, busy: i32): void {
  team.busy = busy;
}

function stateAddress(job: Job): usize {
  return changetype<usize>(job) + offsetof<Job>('state');
}

export function postJob(
  team: Team,
  job: Job,
  frontCount: i32,
  indices: usize,
  entries: usize,
  top: usize,
  stack: usize,
  stackEnd: usize,
  factors: usize,
  factorsEnd: usize,
): void {
  job.frontCount = frontCount;
  job.indices = indices;
  job.entries = entries;
  job.top = top;
  job.stack = stack;
  job.stackEnd = stackEnd;
  job.factors = factors;
  job.factorsEnd = factorsEnd;
  atomic.store<i32>(stateAddress(job), JobState.Posted);
  announce(team);
}

export function withdrawJob(job: Job): void {
  atomic.cmpxchg<i32>(stateAddress(job), JobState.Posted, JobState.Free);
}

export function stateOf(job: Job): JobState {
  return atomic.load<i32>(stateAddress(job));
}

export function culpritOf(job: Job): i32 {
  return job.culprit;
}

export function topOf(job: Job): usize {
  return job.top;
}

export function stackEndOf(job: Job): usize {
  return job.stack;
}

export function factorsEndOf(job: Job): usize {
  return job.factors;
}

export function stackOnto(bottom: Contribution, top: usize): void {
  bottom.previous = top;
}

export function countRows(top: usize, delayedOnly: bool): i32 {
  let count = 0;
  for (; top !== 0; top = changetype<Contribution>(top).previous) {
    const contribution = changetype<Contribution>(top);
    count += delayedOnly ? contribution.delayed : contribution.size;
  }
  return count;
}

export function adoptStep(parent: Step, child: Step): void {
  child.parent = changetype<usize>(parent);
  child.sibling = parent.firstChild;
  parent.firstChild = changetype<usize>(child);
}

export function fillOutbox(step: Step, top: usize, outbox: usize): void {
  step.outbox = outbox;
  step.outboxSize = countRows(top, false);
  for (; top !== 0; top = changetype<Contribution>(top).previous) {
    const contribution = changetype<Contribution>(top);
    outbox = copy<i32>(outbox, bodyOf(contribution), contribution.size);
  }
}

export function locateFactors(step: Step, start: usize, end: usize): void {
  step.factors = start;
  step.factorsEnd = end;
}

export function describeSteps(
  team: Team,
  steps: usize,
  count: i32,
  load: usize,
  solution: usize,
): void {
  team.steps = steps;
  team.stepCount = count;
  team.load = load;
  team.solution = solution;
}

function takeWork<T extends number>(seat: Seat): bool {
  const team = seat.team;
  if (takeSweep<T>(seat)) return true;
  for (let i = 0; i < team.jobCount; i++) {
    const job = recordAt<Job>(team.jobs, i);
    if (
      atomic.cmpxchg<i32>(stateAddress(job), JobState.Posted, JobState.Running) === JobState.Posted
    ) {
      atomic.store<i32>(stateAddress(job), runJob<T>(seat, job));
      announce(team);
      return true;
    }
  }
  for (let i = 0; i < team.seatCount; i++) {
    if (takeStrip<T>(recordAt<Seat>(team.seats, i), seat)) return true;
  }
  return false;
}

export function work(seat: Seat): bool {
  return seat.team.single ? takeWork<f32>(seat) : takeWork<f64>(seat);
}

export function resetSteps(team: Team): void {
  for (let i = 0; i < team.stepCount; i++) recordAt<Step>(team.steps, i).sweeps = 0;
}

export function sweep(seat: Seat, step: Step, isForward: bool): void {
  if (seat.team.single) sweepStep<f32>(seat, step, isForward);
  else sweepStep<f64>(seat, step, isForward);
}

export function sweepAll(seat: Seat): void {
  const team = seat.team;
  team.unfinishedSweeps = 2 * team.stepCount;
  atomic.store<i32>(changetype<usize>(team), 2 * team.stepCount, offsetof<Team>('unclaimedSweeps'));
  announce(team);
  while (work(seat));
  awaitCount(team, changetype<usize>(team) + offsetof<Team>('unfinishedSweeps'), 0);
}

export function reserveSeat(seat: Seat): bool {
  return atomic.xchg<i32>(changetype<usize>(seat), 1, offsetof<Seat>('taken')) === 0;
}

export function serve(seat: Seat): void {
  const team = seat.team;
  for (let stay = true; stay;) {
    const seen = lastNews(team);
    stay = work(seat) || awaitNews(team, seen) || team.busy !== 0;
  }
  atomic.store<i32>(changetype<usize>(seat), 0, offsetof<Seat>('taken'));
}

export function abandon(seat: Seat): void {
  seat.team.broken = 1;
}
