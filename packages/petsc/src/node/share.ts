import { FemError, type Sharing } from '@fem/core';
import type { Space } from '@fem/spaces';
import type { Binding } from './binding.js';
import { Fetcher, startsOf } from './vectors.js';
import type { World } from './world.js';

const UNKNOWN = -1;

function indicesWhere(length: number, test: (index: number) => boolean): Int32Array {
  let count = 0;
  for (let i = 0; i < length; i++) count += +test(i);
  const indices = new Int32Array(count);
  for (let i = 0, at = 0; i < length; i++) if (test(i)) indices[at++] = i;
  return indices;
}

/** A dof belongs to the lowest rank that owns a cell at it. */
function markOwnedDofs({ mesh, dofCount, cellStart, cellDofs }: Space): Uint8Array {
  const { owners, index, count } = mesh.part!;
  const lowest = new Int32Array(dofCount).fill(count);
  for (let cell = 0; cell < owners.length; cell++) {
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++)
      lowest[cellDofs[k]] = Math.min(lowest[cellDofs[k]], owners[cell]);
  }
  return new Uint8Array(dofCount).map((_, i) => +(lowest[i] === index));
}

/**
 * Fills in the numbers of the ghosts. A cell lists its dofs in the same order on every rank, so each
 * ghost cell asks its owner for them. After one round a rank knows those of its own cells, and so
 * can answer all questions in the second.
 */
function learnNumbers(binding: Binding, world: World, space: Space, numbers: Float64Array): void {
  const { cellStart, cellDofs } = space;
  const { owners, places, index } = space.mesh.part!;
  const own = indicesWhere(owners.length, (cell) => owners[cell] === index);
  const ghosts = indicesWhere(owners.length, (cell) => owners[cell] !== index);
  const starts = startsOf(binding, world.ranks, own.length);
  const wanted = Float64Array.from(ghosts, (cell) => starts[owners[cell]] + places[cell]);
  const fetcher = new Fetcher(binding, world, own.length, wanted);
  const sizeOf = (cell: number): number => cellStart[cell + 1] - cellStart[cell];
  const mostDofs = world.ranks.max(own.reduce((most, cell) => Math.max(most, sizeOf(cell)), 0));
  for (let round = 0; round < 2; round++) {
    for (let local = 0; local < mostDofs; local++) {
      own.forEach((cell, c) => {
        if (local < sizeOf(cell)) fetcher.offered[c] = numbers[cellDofs[cellStart[cell] + local]];
      });
      fetcher.fetch().forEach((number, g) => {
        if (local < sizeOf(ghosts[g]) && number !== UNKNOWN)
          numbers[cellDofs[cellStart[ghosts[g]] + local]] = number;
      });
    }
  }
  fetcher.destroy();
}

function checkShareable({ mesh: { part }, periodic }: Space, { ranks }: World): void {
  if (part?.count !== ranks.count || part.index !== ranks.rank) {
    const given = part ? `part ${part.index} of ${part.count}` : 'a whole mesh';
    throw new FemError(
      'invalid-input',
      `Rank ${ranks.rank} of ${ranks.count} needs that part of the mesh, but has ${given}.`,
    );
  }
  if (periodic.length > 0)
    throw new FemError('unsupported', 'Periodic sides do not work on several ranks.');
}

/** The space of a rank's part of a mesh, joined to those of the other ranks. */
export function shareSpace(binding: Binding, world: World, space: Space): Space {
  checkShareable(space, world);
  const isOwned = markOwnedDofs(space);
  const owned = indicesWhere(isOwned.length, (i) => isOwned[i] === 1);
  const ghosts = indicesWhere(isOwned.length, (i) => isOwned[i] === 0);
  const first = startsOf(binding, world.ranks, owned.length)[world.ranks.rank];
  const numbers = new Float64Array(isOwned.length).fill(UNKNOWN);
  owned.forEach((i, place) => (numbers[i] = first + place));
  learnNumbers(binding, world, space, numbers);
  if (numbers.includes(UNKNOWN))
    throw new FemError('invalid-mesh', 'The parts that the ranks hold are not those of one mesh.');

  const wanted = Float64Array.from(ghosts, (i) => numbers[i]);
  const fetcher = new Fetcher(binding, world, owned.length, wanted);
  const update: Sharing['update'] = (values) => {
    const { offered } = fetcher;
    for (let k = 0; k < owned.length; k++) offered[k] = values[owned[k]];
    const fetched = fetcher.fetch();
    for (let k = 0; k < ghosts.length; k++) values[ghosts[k]] = fetched[k];
  };
  return { ...space, sharing: { ...world.ranks, isOwned, update } };
}
