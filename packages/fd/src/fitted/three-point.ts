import type { Model, Term } from '@fem/assembly';
import { cellWithRule } from '@fem/assembly/parts';
import { referenceCells, Shape } from '@fem/mesh';
import { upwindShare } from '@fem/stabilize/parts';

/** The trapezoidal rule: its points are the two nodes, and each weight is h/2. */
const NODES = { points: Float64Array.of(0, 1), weights: Float64Array.of(0.5, 0.5) };

/** A `Cell` that has the coefficients at its two nodes. */
export const nodalCell = (model: Model): ReturnType<typeof cellWithRule> =>
  cellWithRule(model, referenceCells[Shape.interval], NODES);

/** z/(e^z − 1) for z > 0, which may be infinite. */
const bernoulli = (z: number): number => (z > 700 ? 0 : z / Math.expm1(z));

/**
 * A three-point scheme times h, with the velocity, reaction and source of the row's own node. Each
 * cell gives a node one difference. It also gives (1 ± σ)/2 of its length as the weight of the
 * node's source and reaction: these add up to h on an even mesh, and they keep the fitted scheme
 * exact for constant data on an uneven one, and at a boundary with a flux.
 */
export function threePointTerm(upwinding: 'upwind' | 'optimal'): Term {
  return {
    degree: () => 0,
    kernel(cell) {
      const { matrix, load, values } = cell;
      const nodes = nodalCell(cell.model);
      const { bx, reaction, source } = nodes.data;
      return () => {
        nodes.moveTo(values.cell);
        nodes.u.set(cell.u);
        nodes.evaluate();
        const eps = cell.centre().data.eps[0];
        const h = 2 * nodes.values.dx[0];
        for (let i = 0; i < 2; i++) {
          const speed = Math.abs(bx[i]);
          const towards = Math.sign(bx[i] * values.gradX[i]);
          const isFitted = upwinding === 'optimal' && speed > 0;
          const coupling =
            (eps / h) * (isFitted ? bernoulli((speed * h) / eps) : 1) + (towards > 0 ? speed : 0);
          const weight = (h / 2) * (1 + towards * upwindShare(upwinding, h, speed, eps));
          matrix[3 * i] += coupling + reaction[i] * weight;
          matrix[1 + i] -= coupling;
          load[i] += source[i] * weight;
        }
      };
    },
  };
}
