// George (1973), "Nested dissection of a regular finite element mesh".
import { reportProgress, type Monitor } from '@fem/core';
import type { Positions } from '../../linear-solver.js';
import { Bisection, LEFT, OUTSIDE, RIGHT, SEPARATOR } from './bisection.js';
import { GeometricBisector } from './geometric.js';
import type { Graph } from './graph.js';
import { LEAF_SIZE, LeafOrderer } from './minimum-degree.js';
import { MultilevelBisector } from './multilevel.js';

const LEAST_REPORTED = 20_000;

/**
 * Puts the vertices of a range in the order left, right, separator. Returns where two of them end.
 */
function gatherSides(
  order: Int32Array,
  start: number,
  end: number,
  bisection: Bisection,
): number[] {
  // The separator's list has served its purpose. It holds the right side, and the separator at its
  // end.
  const { side, separator: held } = bisection;
  let next = start;
  let rights = 0;
  let last = end - start;
  for (let i = start; i < end; i++) {
    const v = order[i];
    if (side[v] === LEFT) order[next++] = v;
    else if (side[v] === RIGHT) held[rights++] = v;
    else side[(held[--last] = v)] = OUTSIDE;
  }
  const leftEnd = next;
  for (let i = 0; i < rights; i++) order[next++] = held[i];
  for (let i = end - start - 1; i >= last; i--) order[next++] = held[i];
  return [leftEnd, leftEnd + rights];
}

/** The vertices in an order of elimination that makes little fill. */
export function nestedDissection(
  graph: Graph,
  positions?: Positions,
  monitor?: Monitor,
): Int32Array {
  const { rowStart } = graph;
  const n = rowStart.length - 1;
  const order = new Int32Array(n);
  const bisection = new Bisection(n);
  const leaves = new LeafOrderer(graph, order);
  const geometric = positions && new GeometricBisector(graph, positions, order, bisection);
  let multilevel: MultilevelBisector | undefined;

  // Dense rows would be in every separator, so they come last.
  const dense = Math.max(10 * Math.sqrt(n), (10 * rowStart[n]) / n);
  for (let v = 0; v < n; v++) {
    order[v] = v;
    if (rowStart[v + 1] - rowStart[v] > dense) bisection.side[v] = SEPARATOR;
  }
  const ranges = [0, gatherSides(order, 0, n, bisection)[0]];
  while (ranges.length > 0) {
    const end = ranges.pop()!;
    const start = ranges.pop()!;
    if (end - start >= LEAST_REPORTED) {
      reportProgress(monitor, { phase: 'ordering', fraction: start / n });
    }
    if (end - start <= LEAF_SIZE) {
      leaves.arrange(start, end);
    } else if (
      geometric?.bisect(start, end) ||
      (multilevel ??= new MultilevelBisector(graph, order, bisection)).bisect(start, end)
    ) {
      const [leftEnd, rightEnd] = gatherSides(order, start, end, bisection);
      ranges.push(leftEnd, rightEnd, start, leftEnd);
    }
  }
  return order;
}
