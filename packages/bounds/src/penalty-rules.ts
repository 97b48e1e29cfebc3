import type { ReferenceCell } from '@fem/mesh';
import { cellQuadrature, lagrangeElement, type Quadrature } from '@fem/spaces';

/** A rule on the nodes of a degree. The vertices get `share` of the weight, the others the rest. */
function ruleOnNodes(shape: ReferenceCell, degree: number, share: number): Quadrature {
  const { nodes } = lagrangeElement(shape, degree);
  const [measure] = cellQuadrature(shape, 0).weights;
  const corners = shape.vertices.length;
  return {
    points: Float64Array.from(nodes.flatMap(({ point }) => point)),
    weights: Float64Array.from(nodes, ({ point }) => {
      const isVertex = point.every((x) => x === 0 || x === 1);
      return measure * (isVertex ? share / corners : (1 - share) / (nodes.length - corners));
    }),
  };
}

/** The rules for the penalty, by the shape of the cell and the degree of the element. */
export const penaltyRules = {
  nodal: (shape: ReferenceCell): Quadrature => ruleOnNodes(shape, 1, 1),
  hybrid: (shape: ReferenceCell, degree: number): Quadrature =>
    ruleOnNodes(shape, Math.max(2, degree), 0.5),
  'degree-5': (shape: ReferenceCell): Quadrature => cellQuadrature(shape, 5),
};

/** The quadrature rules at whose points the penalty can act. */
export type PenaltyRule = keyof typeof penaltyRules;
