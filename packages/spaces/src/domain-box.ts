import { ALONE } from '@fem/core';
import { boundingBox, type BoundingBox } from '@fem/mesh';
import type { Space } from './space.js';

/** The bounding box of a space's mesh; of the whole mesh, if that is one part of it. */
export function domainBox({ mesh, sharing }: Space): BoundingBox {
  const ranks = sharing ?? ALONE;
  const { min, max } = boundingBox(mesh);
  return { min: min.map((low) => ranks.min(low)), max: max.map((high) => ranks.max(high)) };
}
