import { checkKeys } from '@fem/core';
import { indicesByKey, invalidInput, multiples, shown } from '@fem/core/parts';
import type { Mesh, Polytopes } from '../mesh.js';
import { meshFacets } from '../topology/facets.js';
import { polytopeCells } from './cells.js';
import { polytopeGeometry } from './geometry.js';
import { Partitioner } from './partition.js';

/** The options of `agglomerate`. */
export interface AgglomerateOptions {
  /** How many polytopes to make. */
  cells: number;
}

/** For each cell, a number that tells which regions it is in. */
function regionKinds({ regions, cellCount }: Mesh): Int32Array {
  const kinds = new Int32Array(cellCount);
  let count = 1;
  for (const { cells } of regions) {
    const renamed = new Map<number, number>();
    for (const cell of cells) {
      if (!renamed.has(kinds[cell])) renamed.set(kinds[cell], count++);
      kinds[cell] = renamed.get(kinds[cell])!;
    }
  }
  return kinds;
}

/** Splits the graph of the polytopes. Cells of two kinds, or with a boundary between, are not linked. */
function partitionerOf(mesh: Mesh, kinds: Int32Array): Partitioner {
  const { count, ofCell } = polytopeCells(mesh);
  const facets = meshFacets(mesh);
  const ends = new Int32Array(facets.cells.length).fill(-1);
  for (let slot = 0; slot < ends.length; slot += 2) {
    const [a, b] = [facets.cells[slot], facets.cells[slot + 1]];
    if (b < 0 || kinds[a] !== kinds[b] || ofCell[a] === ofCell[b]) continue;
    ends[slot] = ofCell[a];
    ends[slot + 1] = ofCell[b];
  }
  for (const { cells, sides } of mesh.boundaries) {
    cells.forEach((cell, i) => {
      const slot = 2 * facets.cellFacets[facets.cellStart[cell] + sides[i]];
      ends.fill(-1, slot, slot + 2);
    });
  }
  const { start, items } = indicesByKey(ends, count);
  return new Partitioner({
    neighbours: { start, items: items.map((slot) => ends[slot ^ 1]) },
    places: polytopeGeometry(mesh).centroids,
    dimension: mesh.dimension,
  });
}

/** The polytopes that are the unions of the given sets of a mesh's own. */
function merged(mesh: Mesh, sets: readonly Int32Array[]): Polytopes {
  const { count, ofCell } = polytopeCells(mesh);
  const setOf = new Int32Array(count);
  sets.forEach((set, k) => set.forEach((polytope) => (setOf[polytope] = k)));
  return { count: sets.length, ofCell: ofCell.map((it) => setOf[it]), isAgglomerated: true };
}

/** Shares `total` out in proportion to the sizes: at least 1 to each, and at most its size. */
function apportion(sizes: readonly number[], total: number): number[] {
  const sum = sizes.reduce((all, size) => all + size);
  const shares = sizes.map((size) => 1 + Math.floor(((total - sizes.length) * (size - 1)) / sum));
  const load = (k: number): number => sizes[k] / shares[k];
  for (let left = total - shares.reduce((all, share) => all + share); left > 0; left--) {
    shares[shares.reduce((most, _, k) => (load(k) > load(most) ? k : most), 0)]++;
  }
  return shares;
}

/**
 * Merges the cells of a mesh, or its polytopes, into `cells` connected polytopes of about as many
 * cells each, so a graded mesh stays graded. None lies in two regions. The cells stay as they are.
 */
export function agglomerate(mesh: Mesh, options: AgglomerateOptions): Mesh {
  checkKeys(options, ['cells'], 'the options of agglomerate');
  const { cells } = options;
  const { count } = polytopeCells(mesh);
  const partitioner = partitionerOf(mesh, regionKinds(mesh));
  const parts = partitioner.components(multiples(count));
  if (!Number.isInteger(cells) || cells < parts.length || cells > count) {
    const reason = parts.length > 1 ? ', one for each connected part of a region,' : '';
    throw invalidInput(
      `The agglomeration's "cells" must be a whole number from ${parts.length}${reason} to the ` +
        `${count} cells of the mesh, not ${shown(cells)}.`,
    );
  }
  const shares = apportion(
    parts.map((part) => part.length),
    cells,
  );
  const sets = parts.flatMap((part, k) => partitioner.split(part, shares[k]));
  return { ...mesh, polytopes: merged(mesh, sets) };
}

/** For a plain mesh whose cell c came from cell `c >> dimension` of `coarse`: each polytope in 2^d parts. */
export function halvedPolytopes(fine: Mesh, coarse: Polytopes): Polytopes {
  const { dimension, cellCount } = fine;
  const kinds = multiples(cellCount).map((cell) => coarse.ofCell[cell >> dimension]);
  const partitioner = partitionerOf(fine, kinds);
  const parts = partitioner.components(multiples(cellCount));
  return merged(
    fine,
    parts.flatMap((part) => partitioner.split(part, 2 ** dimension)),
  );
}
