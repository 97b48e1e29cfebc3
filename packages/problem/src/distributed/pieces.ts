import { sumOverUnknowns } from '@fem/core';
import { type Submesh } from '@fem/mesh';
import { joinMeshes, withoutGhosts } from '@fem/mesh/parts';
import { lagrangeSpace, nodeMesh, type Space } from '@fem/spaces';
import type { Result } from '../report/result.js';

/** The cells that this rank owns of a space's `nodeMesh`. */
export function ownPiece(space: Space): Submesh {
  const mesh = nodeMesh(space);
  const { part, cellCount } = space.mesh;
  if (!part || mesh === space.mesh) return withoutGhosts(mesh);
  const perCell = mesh.cellCount / cellCount;
  const owners = new Int32Array(mesh.cellCount).map((_, c) => part.owners[Math.floor(c / perCell)]);
  return withoutGhosts({ ...mesh, part: { ...part, owners } });
}

/** On rank 0, the result on the whole of the `nodeMesh`, for files that cannot be in pieces. */
export function wholeResult(result: Result): Result | undefined {
  const { space, u, problem } = result;
  const { sharing } = space;
  if (!sharing) return result;
  const counts = sharing.gather(sumOverUnknowns(sharing.isOwned));
  let next = counts.slice(0, sharing.rank).reduce((a, b) => a + b, 0);
  const numbers = Float64Array.from(sharing.isOwned, (isOwned) => (isOwned ? next++ : 0));
  sharing.update(numbers);
  const { mesh, vertices } = ownPiece(space);
  const pieces = problem.petsc!.ranks.collect({
    mesh,
    numbers: vertices.map((vertex) => numbers[vertex]),
    values: Float64Array.from(vertices, (vertex) => u[vertex]),
  });
  if (sharing.rank > 0) return undefined;
  const whole = new Float64Array(counts.reduce((a, b) => a + b));
  for (const piece of pieces) piece.numbers.forEach((i, k) => (whole[i] = piece.values[k]));
  return { ...result, space: lagrangeSpace(joinMeshes(pieces, whole.length)), u: whole };
}
