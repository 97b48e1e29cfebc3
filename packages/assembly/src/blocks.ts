import { withValues } from '@fem/core';
import type { FacetList } from '@fem/mesh';
import type { Assembled } from './assemble.js';
import type { Cell } from './cell.js';
import { forEachCell, forEachFacet } from './loops.js';
import type { Model } from './model.js';
import { patternOfSets } from './pattern.js';
import { Scatter } from './scatter.js';
import type { Kernel } from './term.js';

/** An integral of a system with several fields, over all cells or over some facets. */
export interface BlockIntegral {
  readonly facets?: FacetList;
  /** The unknowns that it couples: `size` for each cell, or for each of the facets. */
  readonly dofs: Int32Array;
  readonly size: number;
  /** The kernel adds to the row-major `matrix` and to `load`, with the coefficients evaluated. */
  kernel(cell: Cell, matrix: Float64Array, load: Float64Array): Kernel;
}

/** Assembles a linear system whose unknowns are not just the dofs of the model's space. */
export function assembleBlocks(
  model: Model,
  dofCount: number,
  integrals: readonly BlockIntegral[],
): Assembled {
  const setDofs = new Int32Array(integrals.reduce((sum, { dofs }) => sum + dofs.length, 0));
  const starts = [0];
  for (const { dofs, size } of integrals) {
    const offset = starts[starts.length - 1];
    setDofs.set(dofs, offset);
    for (let end = size; end <= dofs.length; end += size) starts.push(offset + end);
  }
  const scatter = new Scatter(
    withValues(patternOfSets(dofCount, Int32Array.from(starts), setDofs)),
  );
  const total = new Float64Array(dofCount);
  for (const { facets, dofs, size, kernel } of integrals) {
    const visitor = (cell: Cell): Kernel => {
      const [matrix, load] = [new Float64Array(size * size), new Float64Array(size)];
      const add = kernel(cell, matrix, load);
      return () => {
        matrix.fill(0);
        load.fill(0);
        cell.evaluate();
        add();
        const first = size * (facets ? cell.facet : cell.values.cell);
        scatter.add(matrix, dofs, first, size);
        for (let i = 0; i < size; i++) total[dofs[first + i]] += load[i];
      };
    };
    if (facets) forEachFacet(model, { facets }, visitor);
    else forEachCell(model, {}, visitor);
  }
  return { matrix: scatter.matrix, load: total };
}
