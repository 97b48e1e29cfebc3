import { isNatural } from './boundary.js';
import type { Cell } from './cell.js';
import { sample } from './coefficient.js';
import type { Kernel } from './term.js';

/**
 * A side's condition at its quadrature points, in one form for all kinds:
 * (A∇u)·n = supply − transfer u. On a Dirichlet side both are zero.
 */
export class NaturalCondition {
  readonly supply: Float64Array;
  readonly transfer: Float64Array;
  /** b·n */
  readonly outflow: Float64Array;

  constructor(private readonly side: Cell) {
    const { pointCount } = side.values;
    this.supply = new Float64Array(pointCount);
    this.transfer = new Float64Array(pointCount);
    this.outflow = new Float64Array(pointCount);
  }

  /** Takes the values on the current facet, whose coefficients must have been evaluated. */
  evaluate(): void {
    const { side, supply, transfer, outflow } = this;
    const { conditions, conditionOf, outerCount } = side.model.facets;
    const { pointCount, normal } = side.values;
    const { bx, by, bz } = side.data;
    for (let q = 0; q < pointCount; q++) {
      const crossing =
        bx[q] * normal[3 * q] + by[q] * normal[3 * q + 1] + bz[q] * normal[3 * q + 2];
      outflow[q] = side.facet < outerCount ? crossing : 0;
      supply[q] = transfer[q] = 0;
    }
    if (!isNatural(side.model.facets, side.facet)) return;
    const { kind, value, coefficient } = conditions[conditionOf[side.facet]];
    side.mapPoints();
    sample(value, side.points, supply);
    if (coefficient) sample(coefficient, side.points, transfer);
    for (let q = 0; q < pointCount; q++) {
      if (kind === 'robin') supply[q] *= transfer[q];
      if (kind === 'flux') transfer[q] = -outflow[q];
    }
  }
}

/** The boundary integrals that every method shares. They keep the plain test function. */
export function boundaryKernel(side: Cell): Kernel {
  const condition = new NaturalCondition(side);
  const { supply, transfer, outflow } = condition;
  const { matrix, load } = side;
  const { pointCount, dofCount: n, dx, phi } = side.values;
  return () => {
    condition.evaluate();
    const { element } = side.values;
    const nodes = element.facetNodes[side.model.facets.sides[side.facet]];
    for (let q = 0; q < pointCount; q++) {
      const rate = transfer[q] + (side.model.isConservative ? outflow[q] : 0);
      for (const i of nodes) {
        const v = phi[q * n + i] * dx[q];
        for (const j of nodes) matrix[i * n + j] += rate * phi[q * n + j] * v;
        load[i] += supply[q] * v;
      }
    }
  };
}
