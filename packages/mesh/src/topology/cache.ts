import type { Mesh } from '../mesh.js';

/** A function of a mesh that is computed once and kept for as long as the mesh lives. */
export function cached<T>(compute: (mesh: Mesh) => T, cache = new WeakMap<Mesh, T>()) {
  return (mesh: Mesh): T => {
    let value = cache.get(mesh);
    if (value === undefined) cache.set(mesh, (value = compute(mesh)));
    return value;
  };
}
