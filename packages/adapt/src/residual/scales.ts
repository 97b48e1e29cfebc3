import { forEachCell, StrongOperator } from '@fem/assembly';
import type { Cell, CellFlow, Model } from '@fem/assembly';
import { cellWithRule, withOnly } from '@fem/assembly/parts';
import type { ReferenceCell } from '@fem/mesh';
import type { Quadrature } from '@fem/spaces';
import { byShape } from '@fem/spaces/parts';
import { supgParameter } from '@fem/stabilize';

/** How far points move from a cell's outline towards its centre, in parts of the way. */
const INWARD = 1e-7;

/** Each coordinate of a reference cell's centre. */
export const centreOf = (shape: ReferenceCell): number =>
  shape.isSimplex ? 1 / shape.vertices.length : 0.5;

/** A rule with its points just inside the cell, where data that jump at its outline have the cell's own value. */
export function justInside(shape: ReferenceCell, rule: Quadrature): Quadrature {
  const centre = centreOf(shape);
  return { ...rule, points: rule.points.map((x) => x + INWARD * (centre - x)) };
}

/** The standard SUPG parameter δ_K of the current cell. It leaves the flow at the centre in `flow`. */
export function streamlineWeight(cell: Cell, flow: CellFlow): number {
  const { length, speed, eps } = flow.measure(cell.centre());
  return supgParameter(length / cell.model.space.degree, speed, eps);
}

/** μ = c − ½ div b at a point, from an operator that has the adjoint. */
export const coercivityAt = (operator: StrongOperator, q: number): number =>
  (operator.reactionAt(q) + operator.adjointReactionAt(q)) / 2;

/** True if the velocity and the reaction are the same everywhere, so that one cell stands for all. */
const hasUniformFlow = ({ materials: [{ velocity, reaction }], materialOfCell }: Model): boolean =>
  !materialOfCell && [...velocity, reaction].every(({ constant }) => constant !== undefined);

/** The least μ at the barycentres, or 0 if that is negative. */
export function leastCoercivity(whole: Model, u: Float64Array): number {
  const model = { ...withOnly(whole, 'velocity', 'reaction'), step: undefined };
  let least = Infinity;
  const isUniform = hasUniformFlow(model);
  const only = (cell: number): boolean => least > 0 && (cell === 0 || !isUniform);
  forEachCell(model, { degree: () => 0, iterate: u, only }, (cell) => {
    const operator = new StrongOperator(cell, { withAdjoint: true });
    return () => {
      cell.evaluate();
      operator.prepare();
      least = Math.min(least, coercivityAt(operator, 0));
    };
  });
  return Math.max(0, least);
}

/** |b| at each entry of the mesh's `cellVertices`, and the largest |c| at the corners of each cell. */
export function cornerValues(
  whole: Model,
  u: Float64Array,
): { speeds: Float64Array; reactions: Float64Array } {
  const model = withOnly(whole, 'velocity', 'reaction');
  const { mesh } = model.space;
  const speeds = new Float64Array(mesh.cellVertices.length);
  const reactions = new Float64Array(mesh.cellCount);
  const isUniform = hasUniformFlow(model);
  const cells = byShape(mesh, (shape) => {
    const points = Float64Array.from(shape.vertices.flat());
    const weights = new Float64Array(shape.vertices.length);
    return cellWithRule(model, shape, justInside(shape, { points, weights }));
  });
  for (let c = 0; c < mesh.cellCount; c++) {
    const cell = cells[mesh.cellShapes[c]];
    const { bx, by, bz, reaction } = cell.data;
    if (!isUniform || cell.values.cell < 0) {
      cell.moveTo(c, u);
      cell.evaluate();
    }
    for (let i = 0; i < bx.length; i++) {
      speeds[mesh.cellStart[c] + i] = Math.sqrt(bx[i] * bx[i] + by[i] * by[i] + bz[i] * bz[i]);
      reactions[c] = Math.max(reactions[c], Math.abs(reaction[i]));
    }
  }
  return { speeds, reactions };
}
