import { CellFlow, StrongOperator } from '@fem/assembly';
import type { Cell, Degrees, Term } from '@fem/assembly';

/**
 * A stabilisation parameter for each cell. `flow` is that at the barycentre; the SOLD methods also
 * ask for the parameter of other vectors through it.
 */
export type TauRule = (cell: Cell, flow: CellFlow) => number;

/** The degree of Lφ. */
function operatorDegree({ value, gradient, diffusion, velocity, reaction }: Degrees): number {
  return Math.max(diffusion + gradient, velocity + gradient, reaction + value);
}

/** Adds weight (Lu − f, Tv), where the operator writes Tφ to `test`. */
function addTestedResidual(
  cell: Cell,
  operator: StrongOperator,
  test: Float64Array,
  weight: number,
): void {
  const { matrix, load } = cell;
  const { pointCount, dofCount: n, dx } = cell.values;
  const { trial } = operator;
  operator.prepare();
  for (let q = 0; q < pointCount; q++) {
    operator.evaluateAt(q);
    const source = operator.sourceAt(q);
    for (let i = 0; i < n; i++) {
      const v = weight * test[i] * dx[q];
      for (let j = 0; j < n; j++) matrix[i * n + j] += trial[j] * v;
      load[i] += source * v;
    }
  }
}

/** Adds weight (f, b·∇v), which needs no second derivatives. */
function addStreamlineSource({ load, values, data }: Cell, weight: number): void {
  const { pointCount, dofCount: n, gradStride, dx, gradX, gradY, gradZ } = values;
  const { source, bx, by, bz } = data;
  for (let q = 0; q < pointCount; q++) {
    const f = weight * source[q] * dx[q];
    for (let i = 0, g = q * gradStride; i < n; i++, g++)
      load[i] += f * (bx[q] * gradX[g] + by[q] * gradY[g] + bz[q] * gradZ[g]);
  }
}

/** τ (Lu − f, Tv), where T is b·∇ (`convection`), L (`total`) or −L* (`adjoint`). */
export function residualTerm(test: 'convection' | 'total' | 'adjoint', tauOf: TauRule): Term {
  const withAdjoint = test === 'adjoint';
  const sign = withAdjoint ? -1 : 1;
  return {
    usesStep: true,
    degree: (degrees) =>
      Math.max(operatorDegree(degrees), degrees.source) +
      (test === 'convection' ? degrees.velocity + degrees.gradient : operatorDegree(degrees)),
    kernel(cell) {
      const operator = new StrongOperator(cell, { withAdjoint });
      const tested = operator[test];
      const flow = new CellFlow();
      const { isLoadOnly, step } = cell.model;
      const isSourceOnly = isLoadOnly && test === 'convection' && !step?.previous;
      return () => {
        const tau = tauOf(cell, flow.measure(cell.centre()));
        if (isSourceOnly) addStreamlineSource(cell, tau);
        else if (tau !== 0) addTestedResidual(cell, operator, tested, sign * tau);
      };
    },
  };
}
