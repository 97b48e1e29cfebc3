import type { Reconstruction } from './row.js';

/** The slope on the upwind side, which is ENO of order 1. */
export const upwind: Reconstruction = ({ slopes, derivative }, node, at, step, count) => {
  for (; count > 0; count--, node += step, at += step) derivative[node] = slopes[at];
};

/** The derivative of the parabola with the smaller second divided difference. */
export const eno2: Reconstruction = (row, node, at, step, count) => {
  const { slopes: s, widths: h, overTwo, derivative } = row;
  const pair = step > 0 ? 0 : -1;
  let behind = (s[at] - s[at - step]) * overTwo[at - step + pair];
  for (; count > 0; count--, node += step, at += step) {
    const ahead = (s[at + step] - s[at]) * overTwo[at + pair];
    derivative[node] = s[at] + h[at] * (Math.abs(ahead) <= Math.abs(behind) ? ahead : behind);
    behind = ahead;
  }
};

/**
 * The derivative of the cubic that the second, then the third divided differences choose, in
 * Newton's form. The comparisons are strict, as in John and Novo (2012).
 */
export const eno3: Reconstruction = (row, node, at, step, count) => {
  const { slopes: s, widths: h, overTwo, overThree, derivative } = row;
  const pair = step > 0 ? 0 : -1;
  // Second (a) and third (c) divided differences, numbered from upwind. The next node reuses them.
  const a1 = (s[at - step] - s[at - 2 * step]) * overTwo[at - 2 * step + pair];
  let a2 = (s[at] - s[at - step]) * overTwo[at - step + pair];
  let a3 = (s[at + step] - s[at]) * overTwo[at + pair];
  let c1 = (a2 - a1) * overThree[at - step];
  let c2 = (a3 - a2) * overThree[at];
  for (; count > 0; count--, node += step, at += step) {
    const next = at + step;
    const a4 = (s[next + step] - s[next]) * overTwo[next + pair];
    const c3 = (a4 - a3) * overThree[next];
    const bend =
      Math.abs(a3) < Math.abs(a2)
        ? a3 - h[next] * (Math.abs(c2) < Math.abs(c3) ? c2 : c3)
        : a2 + (h[at] + h[at - step]) * (Math.abs(c1) < Math.abs(c2) ? c1 : c2);
    derivative[node] = s[at] + h[at] * bend;
    a2 = a3;
    a3 = a4;
    c1 = c2;
    c2 = c3;
  }
};
