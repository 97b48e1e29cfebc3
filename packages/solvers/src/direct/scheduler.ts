import { reportProgress, type Monitor } from '@fem/core';
import type { Analysis } from './analysis.js';
import type { Factors } from './factors.js';
import { JobState } from './kernels.js';
import { stage, stagedCounts, type ScaledMatrix } from './stage.js';
import { roomOf, type Demand, type Task } from './tasks.js';
import type { Team } from './team.js';

/** A front this large runs alone, shared by all threads, which keeps the peak of memory down. */
const SOLITARY_BYTES = 2 ** 25;

/** A task that has been posted, and its blocks. */
interface Posting {
  readonly task: Task;
  readonly input: number;
  readonly stack: number;
  readonly factors: number;
  /** Its room, as a multiple of what was foreseen. */
  readonly slack: number;
  readonly isSolitary: boolean;
}

/** What a finished task leaves for its parent. */
interface Contributions {
  readonly stack: number;
  readonly top: number;
  readonly delayed: number;
}

/** Hands out the tasks of one factorisation, lowest first, and takes its turn at them. */
export class Scheduler {
  private readonly team: Team;
  private readonly postings: (Posting | undefined)[] = [];
  private readonly contributions: Contributions[] = [];
  private readonly unfinishedChildren: number[];
  /** The tasks that can start, the next one last. */
  private readonly ready: Task[];
  private readonly slacks: number[] = [];
  /** Pivoting takes room that was not foreseen, and the next subtree will be like the last. */
  private recentSlack = 1;
  private finishedBytes = 0;
  private culprit = -1;

  constructor(
    private readonly analysis: Analysis,
    private readonly demand: Demand,
    private readonly source: ScaledMatrix,
    private readonly factors: Factors,
  ) {
    this.team = factors.team;
    this.unfinishedChildren = analysis.tasks.map((task) => task.children.length);
    this.ready = analysis.tasks.filter((task) => task.height === 0).reverse();
  }

  /** Factorises. Returns the unknown at which no pivot could be found, or -1. */
  run(monitor: Monitor): number {
    const { team } = this;
    const { kernels } = team;
    kernels.setBusy(team.address, true);
    try {
      team.inviteWorkers();
      for (let reported = -1; ;) {
        const seen = kernels.lastNews(team.address);
        this.collect();
        if (this.culprit >= 0) return this.analysis.order[this.culprit];
        if (this.ready.length === 0 && !this.postings.some(Boolean)) break;
        if (reported < this.finishedBytes) {
          reported = this.finishedBytes;
          reportProgress(monitor, {
            phase: 'factorising',
            fraction: reported / this.demand.factorBytes,
          });
        }
        this.postReady();
        if (!kernels.work(team.seats[0])) kernels.awaitNews(team.address, seen);
      }
    } finally {
      this.stop();
    }
    this.factors.finish();
    return -1;
  }

  /** Withdraws the jobs that wait and sees out those that run, so that the memory can be freed. */
  private stop(): void {
    const { kernels, jobs, address } = this.team;
    kernels.setBusy(address, false);
    for (const job of jobs) kernels.withdrawJob(job);
    for (const job of jobs) {
      while (kernels.stateOf(job) === JobState.Running)
        kernels.awaitNews(address, kernels.lastNews(address));
    }
  }

  private postReady(): void {
    const { postings, ready } = this;
    for (let slot = 0; slot < this.team.jobs.length && ready.length > 0; slot++) {
      if (postings[slot]) continue;
      const isSolitary = this.demand.rooms[ready.at(-1)!.index].stack > SOLITARY_BYTES;
      if (postings.some((posting) => posting && (isSolitary || posting.isSolitary))) return;
      postings[slot] = this.post(this.team.jobs[slot], ready.pop()!, isSolitary);
    }
  }

  private post(job: number, task: Task, isSolitary: boolean): Posting {
    const { team, analysis } = this;
    let top = 0;
    let delayed = 0;
    for (const { index } of task.children) {
      team.kernels.stackOnto(this.contributions[index].stack, top);
      top = this.contributions[index].top;
      delayed += this.contributions[index].delayed;
    }
    const isTop = task.height > 0;
    const room = isTop
      ? roomOf(task, analysis.fronts, team.arithmetic, delayed)
      : this.demand.rooms[task.index];
    const slack = this.slacks[task.index] ?? (isTop ? 1 : this.recentSlack);
    const stackBytes = Math.ceil(room.stack * slack);
    const factorBytes = Math.ceil(room.factors * slack);
    const factors = team.allocate(factorBytes);
    const stack = team.allocate(stackBytes);

    const [indexCount, entryCount] = stagedCounts(analysis, task);
    const input = team.allocate(8 * entryCount + 4 * indexCount);
    const { buffer } = team.workspace.memory;
    const entries = new Float64Array(buffer, input, entryCount);
    const indices = new Int32Array(buffer, input + entries.byteLength, indexCount);
    stage(analysis, this.source, team.arithmetic.symmetric, task, indices, entries);
    team.kernels.postJob(
      team.address,
      job,
      task.endFront - task.firstFront,
      indices.byteOffset,
      input,
      top,
      stack,
      stack + stackBytes,
      factors,
      factors + factorBytes,
    );
    return { task, input, stack, factors, slack, isSolitary };
  }

  private collect(): void {
    const { team } = this;
    this.postings.forEach((posting, slot) => {
      const job = team.jobs[slot];
      const state = team.kernels.stateOf(job);
      if (!posting || state < JobState.Done) return;
      this.postings[slot] = undefined;
      team.free(posting.input);
      if (state === JobState.Done) this.accept(job, posting);
      else if (state === JobState.OutOfRoom) this.retry(posting);
      else this.culprit = team.kernels.culpritOf(job);
    });
  }

  private retry({ task, stack, factors, slack }: Posting): void {
    this.team.free(stack);
    this.team.free(factors);
    this.slacks[task.index] = 2 * slack;
    this.ready.push(task);
  }

  private accept(job: number, { task, stack, factors }: Posting): void {
    const { team } = this;
    const { kernels } = team;
    const top = kernels.topOf(job) >>> 0;
    const bytes = (kernels.factorsEndOf(job) >>> 0) - factors;
    const foreseen = this.demand.rooms[task.index].factors;
    if (task.height === 0) this.recentSlack = bytes > foreseen ? (1.5 * bytes) / foreseen : 1;
    this.finishedBytes += foreseen;
    for (const child of task.children) team.free(this.contributions[child.index].stack);
    this.factors.keep(task, factors, bytes, top);
    if (!task.parent) return team.free(stack);
    team.free(stack, (kernels.stackEndOf(job) >>> 0) - stack);
    this.contributions[task.index] = { stack, top, delayed: kernels.countRows(top, true) };
    if (--this.unfinishedChildren[task.parent.index] === 0) this.ready.push(task.parent);
  }
}
