import { boundaryKernel } from './boundary-term.js';
import { isNatural } from './boundary.js';
import type { Cell } from './cell.js';
import { forEachCell, forEachFacet } from './loops.js';
import { withOnly, type Model } from './model.js';
import { Patch, type LocalSystem } from './patch.js';
import { ruleDegree } from './rule-degree.js';
import { isPatchTerm, type Kernel, type PatchTerm, type Term, type Terms } from './term.js';

/**
 * Is given a local system once, with a function that computes it for `local.u` as it then is.
 * Returns what to do each time that it has moved to the dofs from `dofs[first]` on.
 */
export type Collector = (
  local: LocalSystem,
  compute: () => void,
) => (dofs: Int32Array, first: number) => void;

/** Hands the local systems at an iterate to a collector. */
export type Loop = (iterate: Float64Array | undefined, collector: Collector) => void;

function clear({ matrix, load }: LocalSystem): void {
  for (let k = 0; k < matrix.length; k++) matrix[k] = 0;
  for (let i = 0; i < load.length; i++) load[i] = 0;
}

/** Hands a cell, or a side, to a collector, with the kernels that fill its local system. */
function collect(collector: Collector, cell: Cell, kernels: readonly Kernel[]): () => void {
  const { cellStart, cellDofs } = cell.model.space;
  const visit = collector(cell, () => {
    clear(cell);
    cell.evaluate();
    for (let k = 0; k < kernels.length; k++) kernels[k]();
  });
  return () => visit(cellDofs, cellStart[cell.values.cell]);
}

/** The terms over the cells. */
export function cellLoop(model: Model, terms: readonly Term[]): Loop {
  // The gradient of a bubble vanishes at the centre, so one point is never enough for it.
  const degree = (shape: Cell['shape']): number =>
    Math.max(ruleDegree(model, terms, shape), model.space.plain ? 1 : 0);
  return (iterate, collector) =>
    forEachCell(model, { iterate, degree }, (cell) => {
      const kernels = terms.map((term) => term.kernel(cell));
      return collect(collector, cell, kernels);
    });
}

/** The integrals of natural conditions, and of the conservative form, over the boundary. */
export function boundaryLoop(model: Model): Loop {
  const { facets, isConservative } = model;
  const only = (f: number): boolean =>
    isNatural(facets, f) || (isConservative && !facets.isPeriodic[f]);
  // They read no other coefficient, and one such as 1/x may have no value on the boundary.
  const flow = withOnly(model, 'velocity');
  return (iterate, collector) =>
    forEachFacet(flow, { iterate, only }, (side) =>
      collect(collector, side, [boundaryKernel(side)]),
    );
}

/** The terms over their patches. */
export function patchLoop(model: Model, terms: readonly PatchTerm[]): Loop {
  return (iterate, collector) => {
    for (const term of terms) {
      const { count, dofStart, dofs } = term.patches;
      const patch = new Patch(model, term);
      const kernel = term.kernel(patch);
      const compute = (): void => {
        clear(patch.local);
        kernel();
      };
      const visitBySize: ReturnType<Collector>[] = [];
      for (let index = 0; index < count; index++) {
        patch.moveTo(index, iterate);
        (visitBySize[patch.dofCount] ??= collector(patch.local, compute))(dofs, dofStart[index]);
      }
    }
  };
}

/** The one assembly loop: cells, boundary and patches. */
export function wholeLoop(model: Model, terms: Terms): Loop {
  const overCells = cellLoop(
    model,
    terms.filter((term): term is Term => !isPatchTerm(term)),
  );
  const overBoundary = boundaryLoop(model);
  const overPatches = patchLoop(model, terms.filter(isPatchTerm));
  return (iterate, collector) => {
    overCells(iterate, collector);
    overBoundary(iterate, collector);
    overPatches(iterate, collector);
  };
}
