import { matrixFromTriplets } from '@fem/core';
import { Embedding, picking, product } from './sparse.js';
import { numberPairs, type Submesh } from './submesh.js';

/** The averaging E of Dong, Georgoulis and Pryer (2018), from polynomials on polytopes to continuous ones on simplices. */
export interface Recovery {
  /** E, as values at the nodes. */
  readonly average: Embedding;
  /** Copies those to the nodes of each simplex. */
  readonly spread: Embedding;
}

interface RecoveryOptions {
  /** A label for each simplex. Those with different labels share no nodes. Without it, the nodes are the dofs of `nodal`. */
  readonly parts?: Int32Array;
  /** 1 at the nodes where the recovered function vanishes. */
  readonly fixed?: Uint8Array;
}

/** At each node, the mean over the polytopes there. Each counts once, however many of its simplices touch the node. */
export function recoveryOf(
  { nodal, space, atNodes }: Submesh,
  { parts, fixed }: RecoveryOptions,
): Recovery {
  const { cellDofs, cellNodes, cellStart, dofCount, nodeCount } = nodal;
  const cellOf = (k: number): number => Math.floor(k / cellStart[1]);
  const { count, pairOf: nodeOf } = parts
    ? numberPairs(cellDofs, dofCount, (k) => parts[cellOf(k)])
    : { count: dofCount, pairOf: cellDofs };
  const visits = numberPairs(cellNodes, nodeCount, (k) => space.elements.ofCell[cellOf(k)]);
  const witnesses = new Int32Array(visits.count);
  visits.pairOf.forEach((visit, k) => (witnesses[visit] = k));
  const rows = witnesses.map((k) => nodeOf[k]);
  const polytopesAt = new Int32Array(count);
  for (const node of rows) polytopesAt[node]++;
  const weights = Float64Array.from(rows, (node) => (fixed?.[node] ? 0 : 1 / polytopesAt[node]));
  const mean = matrixFromTriplets(count, cellDofs.length, rows, witnesses, weights);
  return {
    average: new Embedding(product(mean, atNodes.matrix)),
    spread: new Embedding(picking(nodeOf, count)),
  };
}
