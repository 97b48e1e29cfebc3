import type { Space } from '@fem/spaces';

/** Remembers what `make` gives for each space, so that systems on it share it. */
export function perSpace<T>(make: (space: Space) => T): (space: Space) => T {
  const made = new WeakMap<Space, T>();
  return (space) => {
    if (!made.has(space)) made.set(space, make(space));
    return made.get(space)!;
  };
}
