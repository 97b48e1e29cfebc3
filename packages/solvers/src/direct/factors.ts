import { largestScaled, reciprocal } from '../residual.js';
import type { Scaling } from './equilibrate.js';
import { RECORD_BYTES } from './kernels.js';
import { wordBytes, type Task } from './tasks.js';
import type { Team } from './team.js';
import { copyOutside } from './workspace.js';

type Vector = Float32Array | Float64Array;

/** The finished factors, one step for each task, and the substitutions with them. */
export class Factors {
  /** Each task's step. They are sorted by height, so that threads seldom wait for each other. */
  private readonly steps: number[] = [];
  private readonly firstStep: number;
  /** By the place of their step: the factors that are kept outside the workspace. */
  private readonly outside: (Uint8Array | undefined)[] = [];
  /** Where those are copied to when their turn comes. */
  private window = 0;
  private readonly address: number;
  /** The right-hand side, then the solution. */
  private vectors?: Vector;

  constructor(
    readonly team: Team,
    tasks: Task[],
    private readonly rank: Int32Array,
    readonly scaling: Scaling,
    /** The bytes of factors that may yet stay in the workspace. */
    private residentBytes: number,
  ) {
    const { kernels } = team;
    const vectorBytes = rank.length * wordBytes(team.arithmetic);
    const address = (this.address = team.allocate(2 * vectorBytes));
    const first = (this.firstStep = team.allocateRecords(tasks.length));
    kernels.describeSteps(team.address, first, tasks.length, address, address + vectorBytes);
    const byHeight = tasks.toSorted((a, b) => a.height - b.height);
    byHeight.forEach((task, place) => (this.steps[task.index] = first + place * RECORD_BYTES));
    for (const { index, parent } of tasks) {
      if (parent) kernels.adoptStep(this.steps[parent.index], this.steps[index]);
    }
  }

  /** Takes over the block of a finished task, whose contributions are stacked from `top` down. */
  keep(task: Task, block: number, bytes: number, top: number): void {
    const { team } = this;
    const step = this.steps[task.index];
    this.residentBytes -= bytes;
    if (this.residentBytes >= 0) {
      team.free(block, bytes);
      team.kernels.locateFactors(step, block, block + bytes);
    } else {
      this.outside[(step - this.firstStep) / RECORD_BYTES] = copyOutside(
        team.workspace.bytes(block, bytes),
      );
      team.free(block);
      team.charge(bytes);
    }
    const rows = team.kernels.countRows(top, false);
    team.kernels.fillOutbox(step, top, team.allocate(rows * (4 + wordBytes(team.arithmetic))));
  }

  /** Gets ready for substitutions, once all tasks are kept. */
  finish(): void {
    const largest = this.outside.reduce((most, bytes) => Math.max(most, bytes?.length ?? 0), 0);
    if (this.outside.length > 0) this.window = this.team.allocate(largest);
    this.team.clearVectors();
  }

  /** Writes the factors' inverse times `b` to `out`, which may be `b`. */
  substitute(b: Float64Array, out: Float64Array): void {
    const { team, rank } = this;
    const { rows, columns } = this.scaling;
    const n = rank.length;
    if (this.window === 0) team.inviteWorkers();
    // The kernels drop tiny numbers, so they need a right-hand side of size 1.
    const size = largestScaled(rows, b);
    const unit = reciprocal(size);
    const vectors = this.viewVectors();
    for (let i = 0; i < n; i++) vectors[rank[i]] = b[i] * rows[i] * unit;
    team.kernels.resetSteps(team.address);
    if (this.window === 0) team.kernels.sweepAll(team.seats[0]);
    else this.sweepThroughWindow();
    for (let i = 0; i < n; i++) out[i] = vectors[n + rank[i]] * size * columns[i];
  }

  /** A view goes empty when its memory grows. */
  private viewVectors(): Vector {
    if (this.vectors?.length) return this.vectors;
    const Type = this.team.arithmetic.single ? Float32Array : Float64Array;
    return (this.vectors = new Type(
      this.team.workspace.memory.buffer,
      this.address,
      2 * this.rank.length,
    ));
  }

  private sweepThroughWindow(): void {
    const { team, window } = this;
    const count = this.steps.length;
    for (let turn = 0; turn < 2 * count; turn++) {
      const place = turn < count ? turn : 2 * count - 1 - turn;
      const step = this.firstStep + place * RECORD_BYTES;
      const bytes = this.outside[place];
      if (bytes) {
        team.workspace.bytes(window, bytes.length).set(bytes);
        team.kernels.locateFactors(step, window, window + bytes.length);
      }
      team.kernels.sweep(team.seats[0], step, turn < count);
    }
  }
}
