import type { BlockIntegral, Cell } from '@fem/assembly';
import { kindOn, NaturalCondition, sample } from '@fem/assembly/parts';
import type { FacetList } from '@fem/mesh';
import { addLoad, PairBasis } from './pair-basis.js';
import type { Pair } from './pair.js';

/** What an integrand works with. */
export interface Local {
  readonly cell: Cell;
  readonly basis: PairBasis;
  readonly matrix: Float64Array;
  readonly load: Float64Array;
  /** Scratch space, with a number for each function. */
  readonly test: Float64Array;
  readonly trial: Float64Array;
}

function localOf(pair: Pair, cell: Cell, matrix: Float64Array, load: Float64Array): Local {
  const [test, trial] = [load.slice(), load.slice()];
  return { cell, basis: new PairBasis(pair, cell), matrix, load, test, trial };
}

/** An integral over the cells, from what each quadrature point adds. */
export function overCells(
  pair: Pair,
  integrand: (local: Local, q: number, dx: number) => void,
): BlockIntegral {
  return {
    dofs: pair.cellDofs,
    size: pair.size,
    kernel(cell, matrix, load) {
      const local = localOf(pair, cell, matrix, load);
      return () => {
        local.basis.prepare();
        for (let q = 0; q < cell.values.pointCount; q++) {
          local.basis.evaluateAt(q);
          integrand(local, q, cell.values.dx[q]);
        }
      };
    },
  };
}

/** The data of a boundary facet at its points. */
export class SideData extends NaturalCondition {
  /** The Dirichlet values. */
  readonly g: Float64Array;
  /** The kind of condition; a facet with none has Neumann data 0. */
  kind = 'neumann';
  /** Which side of its cell the facet is. */
  index = 0;

  constructor(
    private readonly pair: Pair,
    private readonly cell: Cell,
  ) {
    super(cell);
    this.g = new Float64Array(cell.values.pointCount);
  }

  override evaluate(): void {
    const { cell } = this;
    const { facets } = cell.model;
    super.evaluate();
    this.kind = facets.isPeriodic[cell.facet]
      ? 'periodic'
      : (kindOn(facets, cell.facet) ?? 'neumann');
    this.index = facets.sides[cell.facet];
    if (this.kind !== 'dirichlet') return;
    cell.mapPoints();
    sample(facets.conditions[facets.conditionOf[cell.facet]].value, cell.points, this.g);
  }

  /** A natural condition reads v·n = rate·p − supply. */
  rate(q: number): number {
    return this.transfer[q] + (this.pair.isTotal ? this.outflow[q] : 0);
  }

  /** Writes to `out` what a natural condition equates to −supply: (diffusive flux)·n − transfer·p. */
  condition(basis: PairBasis, q: number, out: Float64Array): Float64Array {
    out.set(basis.normal);
    addLoad(out, -this.rate(q), basis.p);
    return out;
  }
}

/** An integral over the boundary, periodic sides apart. */
export function overBoundary(
  pair: Pair,
  integrand: (local: Local, side: SideData, q: number, ds: number) => void,
): BlockIntegral {
  const facets: FacetList = pair.model.facets;
  return {
    facets,
    dofs: pair.dofsOf(facets.cells),
    size: pair.size,
    kernel(cell, matrix, load) {
      const local = localOf(pair, cell, matrix, load);
      const side = new SideData(pair, cell);
      return () => {
        side.evaluate();
        for (let q = 0; q < cell.values.pointCount && side.kind !== 'periodic'; q++) {
          local.basis.evaluateAt(q);
          integrand(local, side, q, cell.values.dx[q]);
        }
      };
    },
  };
}

/** 1 for each Raviart–Thomas unknown on a boundary facet whose kind of condition passes the test. */
export function fluxDofsWhere(
  pair: Pair,
  passes: (kind: string, facet: number) => boolean,
): Uint8Array {
  const { facets } = pair.model;
  const { perSide } = pair.flux;
  const marks = new Uint8Array(pair.dofCount);
  facets.cells.forEach((cell, f) => {
    if (!passes(kindOn(facets, f) ?? 'neumann', f)) return;
    for (let i = 0; i < perSide; i++)
      marks[pair.cellDofs[pair.size * cell + perSide * facets.sides[f] + i]] = 1;
  });
  return marks;
}
