import { dualWidths, widthsAround, type GridAxis } from './grid.js';
import { addressOf, withKernels } from './kernels.js';
import { GHOSTS, Row, type Reconstruction } from './row.js';

function sweepMemory(axis: GridAxis, dofCount: number) {
  const { dofs, widths } = axis;
  const n = widths.length;
  const ofDofs = { u: dofCount, out: dofCount, velocity: dofCount, diffusion: dofs.length };
  const ofRow = { slopes: n + 2 * GHOSTS, derivative: n + 1, overWidth: n, overDual: n + 1 };
  const memory = withKernels({ ...ofDofs, ...ofRow }, { dofs: dofs.length });
  memory.arrays.dofs.set(dofs);
  memory.arrays.overWidth.set(widths.map((width) => 1 / width));
  memory.arrays.overDual.set(dualWidths(axis).map((width) => 1 / width));
  return memory;
}

/** Convection and diffusion along one direction of the grid, a row at a time. */
export class Sweep {
  private readonly row: Row;
  private readonly memory: ReturnType<typeof sweepMemory>;
  /** For each node of a row, 1 / (the shorter of its intervals). */
  private readonly overShorter: Float64Array;
  /** The unknowns of a row. */
  private readonly count: number;
  /** Laid out like the axis's dofs: the node before which the flow keeps the direction it has here. */
  private readonly runEnd: Int32Array;

  constructor(
    private readonly axis: GridAxis,
    private readonly reconstruct: Reconstruction,
    dofCount: number,
  ) {
    const { kernels, arrays } = (this.memory = sweepMemory(axis, dofCount));
    this.row = new Row(axis, kernels, arrays);
    this.overShorter = axis.lines.map(
      (_, i) => 1 / Math.min(...widthsAround(axis, i).filter((width) => width > 0)),
    );
    this.count = axis.lines.length - Number(axis.isPeriodic);
    this.runEnd = new Int32Array(axis.dofs.length);
  }

  /** Takes the diffusion on the interval after each node, laid out like the axis's dofs. */
  setDiffusion(diffusion: Float64Array): void {
    this.memory.arrays.diffusion.set(diffusion);
  }

  /** Takes the velocity's component in this direction at each dof, and cuts the rows where it turns. */
  setVelocity(velocity: Float64Array): void {
    this.memory.arrays.velocity.set(velocity);
    const { runEnd, count } = this;
    const { dofs, lines } = this.axis;
    for (let start = 0; start < dofs.length; start += lines.length) {
      runEnd[start + count - 1] = count;
      for (let at = start + count - 2; at >= start; at--) {
        const turns = velocity[dofs[at]] < 0 !== velocity[dofs[at + 1]] < 0;
        runEnd[at] = turns ? at + 1 - start : runEnd[at + 1];
      }
    }
  }

  /** Adds (ε u')' − b u' to `out`. */
  addTo(out: Float64Array, u: Float64Array): void {
    const { slopes } = this.row;
    const { dofs, lines } = this.axis;
    const { arrays } = this.memory;
    arrays.u.set(u);
    arrays.out.set(out);
    for (let start = 0; start < dofs.length; start += lines.length) {
      this.gather(start);
      // Node i reads the entries i to i + 5, so it gets nothing from the flat ends of a row.
      let first = 0;
      while (first < slopes.length && slopes[first] === 0) first++;
      if (first === slopes.length) continue;
      let last = slopes.length - 1;
      while (slopes[last] === 0) last--;
      const from = Math.max(first - 2 * GHOSTS + 1, 0);
      const to = Math.min(last + 1, this.count);
      this.differentiate(start, from, to);
      this.scatter(start, from, to);
    }
    out.set(arrays.out);
  }

  /** Adds to each dof the rate at which the upwind scheme would empty it: |b|/h + 2ε/h². */
  addRates(out: Float64Array): void {
    const { overShorter, count } = this;
    const { velocity, diffusion, overWidth, overDual } = this.memory.arrays;
    const { dofs, lines, isPeriodic } = this.axis;
    const n = overWidth.length;
    for (let start = 0; start < dofs.length; start += lines.length) {
      let before = isPeriodic ? diffusion[start + n - 1] * overWidth[n - 1] : 0;
      for (let i = 0; i < count; i++) {
        const dof = dofs[start + i];
        const after = i < n ? diffusion[start + i] * overWidth[i] : 0;
        out[dof] += Math.abs(velocity[dof]) * overShorter[i] + (before + after) * overDual[i];
        before = after;
      }
    }
  }

  private gather(start: number): void {
    const { dofs, overWidth, u, slopes } = this.memory.arrays;
    const n = overWidth.length;
    const [row, into] = [addressOf(dofs, start), addressOf(slopes, GHOSTS)];
    this.memory.kernels.gather(n, row, overWidth.byteOffset, u.byteOffset, into);
    if (!this.axis.isPeriodic) return;
    for (let k = 0; k < GHOSTS; k++) {
      slopes[GHOSTS + n + k] = slopes[GHOSTS + k];
      slopes[GHOSTS - 1 - k] = slopes[GHOSTS - 1 - k + n];
    }
  }

  private differentiate(start: number, from: number, to: number): void {
    const { row, runEnd, reconstruct } = this;
    const { dofs, velocity } = this.memory.arrays;
    while (from < to) {
      const end = Math.min(runEnd[start + from], to);
      if (velocity[dofs[start + from]] < 0) {
        reconstruct(row, end - 1, GHOSTS + end - 1, -1, end - from);
      } else reconstruct(row, from, GHOSTS + from - 1, 1, end - from);
      from = end;
    }
  }

  private scatter(start: number, from: number, to: number): void {
    const { dofs, diffusion, slopes, overDual, velocity, derivative, out } = this.memory.arrays;
    const previous = (from > 0 ? from : this.axis.widths.length) - 1;
    this.memory.kernels.scatter(
      from,
      to,
      diffusion[start + previous] * slopes[GHOSTS + from - 1],
      addressOf(dofs, start),
      addressOf(diffusion, start),
      addressOf(slopes, GHOSTS),
      overDual.byteOffset,
      velocity.byteOffset,
      derivative.byteOffset,
      out.byteOffset,
    );
  }
}
