// node examples/pollutant/make-flow.js
// Writes flow.vtu, which stands in for the result of a CFD run: laminar flow along a square duct,
// with a swirl across it. Both parts are free of divergence and do not cross the walls.
import { writeVtu } from '@fem/io';
import { boxMesh } from '@fem/mesh';
import { writeFileSync } from 'node:fs';

const { sin, cos, PI } = Math;
const velocity = (y, z) => [
  36 * y * (1 - y) * z * (1 - z),
  0.6 * sin(PI * y) * cos(PI * z),
  -0.6 * cos(PI * y) * sin(PI * z),
];

const mesh = boxMesh({ x: [0, 4], cells: [8, 12, 12], shape: 'hexahedron' });
const values = new Float64Array(3 * mesh.vertexCount);
for (let at = 0; at < values.length; at += 3) {
  values.set(velocity(mesh.coordinates[at + 1], mesh.coordinates[at + 2]), at);
}
const data = { name: 'U', location: 'point', components: 3, values };
writeFileSync(new URL('flow.vtu', import.meta.url), writeVtu(mesh, [data]));
