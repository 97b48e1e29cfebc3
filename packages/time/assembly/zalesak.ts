// The inner loops of src/fct/zalesak.ts. A node's losses and gains lie side by side, as one vector.
import { integer, pair, real, setPair, setReal } from '@fem/config/kernel-arrays';

/**
 * Writes the raw flux of each edge of the active nodes to `fluxes`, and adds it to |P| of both ends
 * in `shares`. A flux whose product with the rise of `state` is below `least` becomes 0.
 */
export function sumFluxes(
  count: i32,
  active: usize,
  start: usize,
  ends: usize,
  fluxes: usize,
  shares: usize,
  weight: usize,
  u: usize,
  oldWeight: usize,
  old: usize,
  state: usize,
  least: f64,
): void {
  const zero = f64x2.splat(0);
  for (let place = 0; place < count; place++) {
    const i = integer(active, place);
    const ui = real(u, i);
    const oldI = real(old, i);
    const stateI = real(state, i);
    let sums = zero;
    for (let e = integer(start, i), end = integer(start, i + 1); e < end; e++) {
      const j = integer(ends, e);
      const raw = real(weight, e) * (ui - real(u, j)) - real(oldWeight, e) * (oldI - real(old, j));
      const isKept = f64x2.ge(f64x2.splat(raw * (stateI - real(state, j))), f64x2.splat(least));
      const f = v128.and(f64x2.splat(raw), isKept);
      const parts = f64x2.pmax(f64x2.mul(f, f64x2(-1, 1)), zero);
      setReal(fluxes, e, f64x2.extract_lane(f, 0));
      sums = f64x2.add(sums, parts);
      setPair(shares, 2 * j, f64x2.add(pair(shares, 2 * j), f64x2.shuffle(parts, parts, 1, 0)));
    }
    setPair(shares, 2 * i, f64x2.add(pair(shares, 2 * i), sums));
  }
}

/** Turns |P| into R = min{1, |Q|/|P|}. */
export function findShares(nodeCount: i32, shares: usize, room: usize): void {
  for (let k = 0; k < 2 * nodeCount; k += 2) {
    const p = pair(shares, k);
    const q = pair(room, k);
    setPair(shares, k, v128.bitselect(f64x2.div(q, p), f64x2.splat(1), f64x2.gt(p, q)));
  }
}

/** Adds each flux, times the smaller share of its ends, to one end of `out` and takes it from the other. */
export function addLimited(
  count: i32,
  active: usize,
  start: usize,
  ends: usize,
  fluxes: usize,
  shares: usize,
  out: usize,
): void {
  for (let place = 0; place < count; place++) {
    const i = integer(active, place);
    const own = pair(shares, 2 * i);
    let sum = 0.0;
    for (let e = integer(start, i), end = integer(start, i + 1); e < end; e++) {
      const j = integer(ends, e);
      const other = pair(shares, 2 * j);
      const alpha = f64x2.pmin(own, f64x2.shuffle(other, other, 1, 0));
      // The loss and the gain of i. One of them is 0, so no branch need choose.
      const signed = f64x2.mul(f64x2.splat(real(fluxes, e)), f64x2(-1, 1));
      const parts = f64x2.mul(alpha, f64x2.pmax(signed, f64x2.splat(0)));
      const limited = f64x2.extract_lane(parts, 1) - f64x2.extract_lane(parts, 0);
      sum += limited;
      setReal(out, j, real(out, j) - limited);
    }
    setReal(out, i, real(out, i) + sum);
  }
}
