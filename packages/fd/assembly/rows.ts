// The loops of src/sweep.ts between the solution and one row. `dofs` and `diffusion` point to the
// start of the row, and `slopes` to its first interval.
import { integer, real, setReal } from '@fem/config/kernel-arrays';

/** Writes the slopes of u on the row's intervals. */
export function gather(count: i32, dofs: usize, overWidth: usize, u: usize, slopes: usize): void {
  let before = real(u, integer(dofs, 0));
  for (let j = 0; j < count; j++) {
    const after = real(u, integer(dofs, j + 1));
    setReal(slopes, j, (after - before) * real(overWidth, j));
    before = after;
  }
}

/** Adds (ε u')' − b u' to `out` at the nodes `from` up to `to`. `before` is ε u' ahead of the first. */
export function scatter(
  from: i32,
  to: i32,
  before: f64,
  dofs: usize,
  diffusion: usize,
  slopes: usize,
  overDual: usize,
  velocity: usize,
  derivative: usize,
  out: usize,
): void {
  for (let i = from; i < to; i++) {
    const dof = integer(dofs, i);
    const after = real(diffusion, i) * real(slopes, i);
    const rate = (after - before) * real(overDual, i) - real(velocity, dof) * real(derivative, i);
    setReal(out, dof, real(out, dof) + rate);
    before = after;
  }
}
