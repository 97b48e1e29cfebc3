import { seededRandom } from './numbers.js';

/**
 * A generated mesh with its inner vertices moved at random, along each axis by up to `amount` times
 * the smallest spacing. Up to 0.24 in 2D and 0.16 in 3D, no cell can fold.
 */
export function distortedMesh(mesh, seed, amount = mesh.dimension === 3 ? 0.16 : 0.24) {
  const { dimension, coordinates } = mesh;
  const random = seededRandom(seed);
  const axes = Array.from({ length: dimension }, (_, m) => {
    const lines = [...new Set(coordinates.filter((_, k) => k % dimension === m))].sort(
      (a, b) => a - b,
    );
    const spacing = Math.min(...lines.slice(1).map((value, i) => value - lines[i]));
    return { ends: [lines[0], lines.at(-1)], spacing };
  });
  const isInner = (vertex) =>
    axes.every(({ ends }, m) => !ends.includes(coordinates[dimension * vertex + m]));
  const moved = coordinates.map((value, k) =>
    isInner(Math.floor(k / dimension))
      ? value + amount * axes[k % dimension].spacing * (2 * random() - 1)
      : value,
  );
  return { ...mesh, coordinates: moved };
}

/** The same mesh with its vertices numbered at random, so that neighbours meet in every orientation. */
export function renumberedMesh(mesh, seed) {
  const { dimension, vertexCount } = mesh;
  const random = seededRandom(seed);
  const keys = Array.from({ length: vertexCount }, random);
  const renamed = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  const coordinates = new Float64Array(mesh.coordinates.length);
  mesh.coordinates.forEach((value, k) => {
    coordinates[dimension * renamed[Math.floor(k / dimension)] + (k % dimension)] = value;
  });
  return { ...mesh, coordinates, cellVertices: mesh.cellVertices.map((vertex) => renamed[vertex]) };
}
