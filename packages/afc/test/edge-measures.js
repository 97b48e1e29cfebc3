import { errors } from '@fem/assembly';
import { referenceCells, Shape } from '@fem/mesh';
import { cellQuadrature } from '@fem/spaces';

/** The L², H¹ and ‖·‖_h errors of edge diffusion, the last with the exact derivative along each edge. */
export function edgeErrors(system, u, { exact, gradient, equation }) {
  const { space } = system.model;
  const { l2, h1Semi } = errors(space, u, exact, { quadrature: 9 });
  const { rowStart, columns, values } = system.edgeWeights(u);
  const { points, weights } = cellQuadrature(referenceCells[Shape.interval], 9);
  const at = (i) => space.dofCoordinates.subarray(2 * i, 2 * i + 2);
  let squared = l2 ** 2 + equation.diffusion * h1Semi ** 2;
  u.forEach((own, i) => {
    const [x, y] = at(i);
    for (let k = rowStart[i]; columns[k] < i; k++) {
      const [tx, ty] = [at(columns[k])[0] - x, at(columns[k])[1] - y];
      points.forEach((s, q) => {
        const [ux, uy] = gradient(x + s * tx, y + s * ty);
        squared += values[k] * weights[q] * (ux * tx + uy * ty - (u[columns[k]] - own)) ** 2;
      });
    }
  });
  return [l2, h1Semi, Math.sqrt(squared)];
}
