import { dualWidths, widthsAround, type GridAxis } from './grid.js';
import { GHOSTS, Row, type Reconstruction } from './row.js';

/** Convection and diffusion along one direction of the grid, a row at a time. */
export class Sweep {
  private readonly row: Row;
  private readonly overWidth: Float64Array;
  private readonly overDual: Float64Array;
  /** For each node of a row, 1 / (the shorter of its intervals). */
  private readonly overShorter: Float64Array;
  /** The unknowns of a row. */
  private readonly count: number;
  /** Laid out like the axis's dofs: the node before which the flow keeps the direction it has here. */
  private readonly runEnd: Int32Array;

  /**
   * @param velocity Its component in this direction, for each dof.
   * @param diffusion Laid out like the axis's dofs: its value on the interval after each node.
   */
  constructor(
    private readonly axis: GridAxis,
    private readonly reconstruct: Reconstruction,
    private readonly velocity: Float64Array,
    private readonly diffusion: Float64Array,
  ) {
    this.row = new Row(axis);
    this.overWidth = axis.widths.map((width) => 1 / width);
    this.overDual = dualWidths(axis).map((width) => 1 / width);
    this.overShorter = axis.lines.map(
      (_, i) => 1 / Math.min(...widthsAround(axis, i).filter((width) => width > 0)),
    );
    this.count = axis.lines.length - Number(axis.isPeriodic);
    this.runEnd = new Int32Array(axis.dofs.length);
  }

  /** Cuts the rows where the flow turns. Call it whenever the velocity has changed. */
  findRuns(): void {
    const { velocity, runEnd, count } = this;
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
    for (let start = 0; start < dofs.length; start += lines.length) {
      this.gather(u, start);
      // Node i reads the entries i to i + 5, so it gets nothing from the flat ends of a row.
      let first = 0;
      while (first < slopes.length && slopes[first] === 0) first++;
      if (first === slopes.length) continue;
      let last = slopes.length - 1;
      while (slopes[last] === 0) last--;
      const from = Math.max(first - 2 * GHOSTS + 1, 0);
      const to = Math.min(last + 1, this.count);
      this.differentiate(start, from, to);
      this.scatter(out, start, from, to);
    }
  }

  /** Adds to each dof the rate at which the upwind scheme would empty it: |b|/h + 2ε/h². */
  addRates(out: Float64Array): void {
    const { velocity, diffusion, overWidth, overDual, overShorter, count } = this;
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

  private gather(u: Float64Array, start: number): void {
    const { overWidth } = this;
    const { slopes } = this.row;
    const { dofs, isPeriodic } = this.axis;
    const n = overWidth.length;
    let before = u[dofs[start]];
    for (let j = 0; j < n; j++) {
      const after = u[dofs[start + j + 1]];
      slopes[GHOSTS + j] = (after - before) * overWidth[j];
      before = after;
    }
    if (!isPeriodic) return;
    for (let k = 0; k < GHOSTS; k++) {
      slopes[GHOSTS + n + k] = slopes[GHOSTS + k];
      slopes[GHOSTS - 1 - k] = slopes[GHOSTS - 1 - k + n];
    }
  }

  private differentiate(start: number, from: number, to: number): void {
    const { row, velocity, runEnd, reconstruct } = this;
    const { dofs } = this.axis;
    while (from < to) {
      const end = Math.min(runEnd[start + from], to);
      if (velocity[dofs[start + from]] < 0) {
        reconstruct(row, end - 1, GHOSTS + end - 1, -1, end - from);
      } else reconstruct(row, from, GHOSTS + from - 1, 1, end - from);
      from = end;
    }
  }

  private scatter(out: Float64Array, start: number, from: number, to: number): void {
    const { velocity, diffusion, overDual } = this;
    const { slopes, derivative } = this.row;
    const { dofs, widths } = this.axis;
    const previous = (from > 0 ? from : widths.length) - 1;
    let before = diffusion[start + previous] * slopes[GHOSTS + from - 1];
    for (let i = from; i < to; i++) {
      const dof = dofs[start + i];
      const after = diffusion[start + i] * slopes[GHOSTS + i];
      out[dof] += (after - before) * overDual[i] - velocity[dof] * derivative[i];
      before = after;
    }
  }
}
