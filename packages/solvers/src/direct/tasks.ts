import type { Fronts } from './analysis.js';

/** Subtrees with at most this many entries are factorised by one thread, in its cache. */
const TASK_ENTRIES = 2 ** 19;

/** Consecutive fronts: either whole subtrees with one parent, or one front above other tasks. */
export interface Task {
  readonly index: number;
  readonly firstFront: number;
  endFront: number;
  parent?: Task;
  readonly children: Task[];
  /** The longest chain of tasks below this one. */
  height: number;
}

/** The kind of factorisation. */
export interface Arithmetic {
  readonly single: boolean;
  readonly symmetric: boolean;
}

/**
 * The bytes that a task takes if no pivot is delayed. They follow the layouts of assembly/job.ts.
 */
export interface Room {
  factors: number;
  /** Its stack of contributions at the highest, with the front on top. */
  stack: number;
  /** What stays on the stack for the parent. */
  contributions: number;
}

/** Cuts the tree into tasks, in postorder. The number of threads plays no part. */
export function planTasks({ count, firstPivot, boundary, parent }: Fronts): Task[] {
  const tasks: Task[] = [];
  const entries = new Float64Array(count);
  const orphans: Task[] = [];
  const parentFront = (task: Task): number => parent[task.endFront - 1];
  for (let f = 0; f < count; f++) {
    const pivots = firstPivot[f + 1] - firstPivot[f];
    entries[f] += pivots * (pivots + 2 * boundary[f]) + 16;
    if (parent[f] >= 0) entries[parent[f]] += entries[f];
  }
  for (let f = 0, gathered = 0; f < count; f++) {
    if (parent[f] >= 0 && entries[parent[f]] <= TASK_ENTRIES) continue;
    const last = tasks.at(-1);
    gathered += entries[f];
    if (last && gathered <= TASK_ENTRIES && parentFront(last) === parent[f]) {
      last.endFront = f + 1;
      continue;
    }
    gathered = entries[f];
    const firstFront = last?.endFront ?? 0;
    const task: Task = {
      index: tasks.length,
      firstFront,
      endFront: f + 1,
      children: [],
      height: 0,
    };
    while (orphans.length > 0 && parentFront(orphans.at(-1)!) === f) {
      const child = orphans.pop()!;
      child.parent = task;
      task.children.push(child);
      task.height = Math.max(task.height, child.height + 1);
    }
    tasks.push(task);
    orphans.push(task);
  }
  return tasks;
}

export function wordBytes({ single }: Arithmetic): number {
  return single ? 4 : 8;
}

function factorEntries(pivots: number, boundary: number, symmetric: boolean): number {
  return pivots * (symmetric ? (pivots + 1) / 2 + boundary : pivots + 2 * boundary);
}

/** The room of a task. A task of one front may be told of the pivots that its children delayed. */
export function roomOf(task: Task, fronts: Fronts, arithmetic: Arithmetic, delayed = 0): Room {
  const { symmetric } = arithmetic;
  const word = wordBytes(arithmetic);
  const stored = arithmetic.single ? 3 : 8;
  const room = { factors: 16, stack: 0, contributions: 0 };
  const bases: number[] = [];
  for (let f = task.firstFront; f < task.endFront; f++) {
    const pivots = fronts.firstPivot[f + 1] - fronts.firstPivot[f] + delayed;
    const boundary = fronts.boundary[f];
    const size = pivots + boundary;
    room.factors += stored * factorEntries(pivots, boundary, symmetric) + 4 * size + 12;
    // A lone front always has room for a list of columns, since it is too costly to do again.
    if (task.height > 0) room.factors += 4 * size;
    room.stack = Math.max(room.stack, room.contributions + 32 + size * (word * size + 68));
    for (let c = task.height > 0 ? 0 : fronts.childCount[f]; c > 0; c--) {
      room.contributions = bases.pop()!;
    }
    bases.push(room.contributions);
    room.contributions += 32 + 8 * boundary + word * factorEntries(boundary, 0, symmetric);
  }
  return room;
}

/** What a factorisation takes if no pivot is delayed. */
export interface Demand {
  readonly factorEntries: number;
  readonly flops: number;
  readonly factorBytes: number;
  /** The most that contributions and fronts take at one time. */
  readonly stackBytes: number;
  readonly rooms: Room[];
}

export function demandOf(tasks: Task[], fronts: Fronts, arithmetic: Arithmetic): Demand {
  const rooms = tasks.map((task) => roomOf(task, fronts, arithmetic));
  const demand = { factorEntries: 0, flops: 0, factorBytes: 0, stackBytes: 0, rooms };
  for (let f = 0; f < fronts.count; f++) {
    const pivots = fronts.firstPivot[f + 1] - fronts.firstPivot[f];
    const boundary = fronts.boundary[f];
    const products = pivots * (boundary * (boundary + pivots) + (pivots * pivots) / 3);
    demand.factorEntries += factorEntries(pivots, boundary, arithmetic.symmetric);
    demand.flops += Math.ceil(arithmetic.symmetric ? products : 2 * products);
  }
  let held = 0;
  for (const { index, children } of tasks) {
    demand.factorBytes += rooms[index].factors;
    demand.stackBytes = Math.max(demand.stackBytes, held + rooms[index].stack);
    held += rooms[index].contributions;
    for (const child of children) held -= rooms[child.index].contributions;
  }
  return demand;
}
