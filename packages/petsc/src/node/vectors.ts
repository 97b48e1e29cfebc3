import { FemError, type Ranks } from '@fem/core';
import type { Binding, Handle } from './binding.js';
import {
  INSERT_VALUES,
  PETSC_COPY_VALUES,
  PETSC_DETERMINE,
  SCATTER_FORWARD,
} from './signatures.js';
import type { World } from './world.js';

/** A vector of which this rank has `size` entries. */
export function createVector(binding: Binding, communicator: Handle, size: number): Handle {
  const vector = binding.result('VecCreate', communicator);
  binding.call('VecSetSizes', vector, size, PETSC_DETERMINE);
  binding.call('VecSetType', vector, 'standard');
  return vector;
}

/** Where each rank's entries start in such a vector, and last their total. */
export function startsOf(binding: Binding, ranks: Ranks, size: number): number[] {
  const starts = [0];
  for (const count of ranks.gather(size)) starts.push(starts.at(-1)! + count);
  if (starts.at(-1)! < 2 ** (binding.integerBits - 1)) return starts;
  throw new FemError(
    'limit-exceeded',
    `This PETSc has 32-bit indices, too few for ${starts.at(-1)} cells or unknowns. Use one built --with-64-bit-indices.`,
  );
}

/** Fetches, again and again, chosen entries of a vector that is spread over the ranks. */
export class Fetcher {
  /** This rank's entries, to be filled before `fetch`. */
  readonly offered: Float64Array;
  private readonly fetched: Float64Array;
  private readonly from: Handle;
  private readonly to: Handle;
  private readonly scatter: Handle;

  constructor(
    private readonly binding: Binding,
    private readonly world: World,
    size: number,
    wanted: Float64Array,
  ) {
    this.offered = new Float64Array(size);
    this.fetched = new Float64Array(wanted.length);
    const { self } = binding;
    const indices = binding.indices(wanted);
    world.proceed();
    this.from = createVector(binding, binding.world, size);
    this.to = createVector(binding, self, wanted.length);
    const set = binding.result('ISCreateGeneral', self, wanted.length, indices, PETSC_COPY_VALUES);
    this.scatter = binding.result('VecScatterCreate', this.from, set, this.to, null);
    binding.destroy('ISDestroy', set);
  }

  /** The wanted entries, in an array that the next call overwrites. */
  fetch(): Float64Array {
    const { binding, scatter, from, to } = this;
    this.world.proceed();
    binding.copy(this.offered, 'to', from);
    binding.call('VecScatterBegin', scatter, from, to, INSERT_VALUES, SCATTER_FORWARD);
    binding.call('VecScatterEnd', scatter, from, to, INSERT_VALUES, SCATTER_FORWARD);
    binding.copy(this.fetched, 'from', to);
    return this.fetched;
  }

  destroy(): void {
    this.binding.destroy('VecScatterDestroy', this.scatter);
    for (const vector of [this.from, this.to]) this.binding.destroy('VecDestroy', vector);
  }
}
