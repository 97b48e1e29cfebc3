import { errors } from '@fem/assembly';
import { cellsAroundVertices, referenceCells, Shape } from '@fem/mesh';
import { cellQuadrature, CellValues } from '@fem/spaces';
import { smoothPolynomial } from './published/lps.js';

/** s(e, e) of Example 1 for linear triangles, with the exact gradient, straight from its definition. */
function stabilisationOfError(space, u) {
  const { mesh } = space;
  const triangle = referenceCells[Shape.triangle];
  const values = new CellValues(space, triangle, cellQuadrature(triangle, 10));
  const [local, slope] = [new Float64Array(3), new Float64Array(3)];
  const moments = Array.from({ length: mesh.cellCount }, (_, cell) => {
    values.moveTo(cell);
    values.map.mapPoints();
    values.gather(u, local);
    values.gradientAt(0, local, slope);
    const sums = [0, 0, 0];
    values.dx.forEach((dx, q) => {
      const [ux, uy] = smoothPolynomial.gradient(values.map.x[q], values.map.y[q]);
      const along = 3 * (ux - slope[0]) + 2 * (uy - slope[1]);
      for (const k of [0, 1, 2]) sums[k] += along ** k * dx;
    });
    return sums;
  });
  const { start, cells } = cellsAroundVertices(mesh);
  const at = (v) => mesh.coordinates.subarray(2 * v, 2 * v + 2);
  let total = 0;
  for (let v = 0; v < mesh.vertexCount; v++) {
    if (at(v).some((x) => x === 0 || x === 1)) continue;
    const patch = [...cells.subarray(start[v], start[v + 1])];
    const points = [
      ...new Set(patch.flatMap((c) => [...mesh.cellVertices.subarray(3 * c, 3 * c + 3)])),
    ].map(at);
    const h = Math.max(
      ...points.flatMap((a) => points.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1]))),
    );
    const [area, first, second] = [0, 1, 2].map((k) =>
      patch.reduce((sum, c) => sum + moments[c][k], 0),
    );
    total += ((0.02 * h) / Math.hypot(3, 2)) * (second - first ** 2 / area);
  }
  return total;
}

/** The four columns of Table 1. */
export function tableErrors(space, u) {
  const { l2, h1Semi, maxNodal } = errors(space, u, smoothPolynomial.exact, { quadrature: 10 });
  return [
    Math.sqrt(1e-8 * h1Semi ** 2 + 2 * l2 ** 2 + stabilisationOfError(space, u)),
    l2,
    h1Semi,
    maxNodal,
  ];
}
