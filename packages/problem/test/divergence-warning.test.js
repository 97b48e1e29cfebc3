import { writeVtu } from '@fem/io';
import { rectangleMesh } from '@fem/mesh';
import { expect, test } from 'vitest';
import { check, parseProblem } from '../src/index.js';

const { sin, cos, PI } = Math;
const eddies = (x, y) => [sin(2 * PI * x) * cos(2 * PI * y), -cos(2 * PI * x) * sin(2 * PI * y)];

/** The warnings for a flow that is given at the centres of the cells of another mesh. */
function warningsFor(flow, shape) {
  const mesh = rectangleMesh({ cells: [24, 24], shape });
  const values = [...mesh.cellShapes.keys()].flatMap((cell) => {
    const corners = mesh.cellVertices.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]);
    const centre = (m) =>
      corners.reduce((sum, vertex) => sum + mesh.coordinates[2 * vertex + m], 0) / corners.length;
    return flow(centre(0), centre(1));
  });
  const data = { name: 'U', location: 'cell', components: 2, values: Float64Array.from(values) };
  const problem = {
    mesh: { rectangle: { cells: [37, 37] } },
    equation: { diffusion: 1e-3, velocity: { file: 'flow.vtu', name: 'U' } },
    boundary: [{ on: 'all', dirichlet: 0 }],
    method: 'galerkin',
  };
  return check(parseProblem(problem, { readFile: () => writeVtu(mesh, [data]) })).warnings;
}

test.each(['triangle', 'quad'])(
  'cell data on other %ss warn only of a true divergence',
  (shape) => {
    expect(warningsFor(eddies, shape)).toEqual([]);
    expect(warningsFor((_, y) => [4 * y * (1 - y), 0], shape)).toEqual([]);
    expect(warningsFor((x) => [1 + 0.3 * x, 0], shape).join()).toMatch(/about 2\d% of its flow/);
    const leaking = (x, y) => [eddies(x, y)[0] + 0.3 * x, eddies(x, y)[1]];
    expect(warningsFor(leaking, shape).join()).toMatch(/far from divergence-free/);
  },
);
