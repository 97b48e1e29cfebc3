import { ALONE, FemError, type Ranks } from '@fem/core';
import type { LinearBackend, LinearOptions } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import type { Problem } from '../problem.js';

/** What `loadPetsc` of `@fem/petsc` returns. It is restated here, as that package is optional. */
export interface Cluster {
  readonly ranks: Ranks & { collect<T>(value: T): T[] };
  solver(options: { options?: string; solver?: 'auto' | 'direct' | 'iterative' }): LinearBackend;
  share(space: Space): Space;
  together<T>(work: () => Promise<T>): Promise<T>;
}

export const ranksOf = ({ petsc }: Problem): Ranks => petsc?.ranks ?? ALONE;

/** It throws only if it is used, so that a problem can be checked where PETSc is not installed. */
const notLoaded: LinearBackend = () => {
  throw new FemError(
    'unsupported',
    'linear.solver: petsc needs Node, with PETSc loaded first: call "await usePetsc(problem)" from @fem/problem/node.',
  );
};

/** The linear solver of a problem. On several ranks PETSc stands in for each of ours. */
export function linearSolverOf(problem: Problem): LinearOptions['solver'] {
  const { spec, source, petsc } = problem;
  const { solver, options } = spec.linear;
  if (solver !== 'petsc' && ranksOf(problem).count === 1) return solver;
  if (!petsc) return notLoaded;
  return source.at(['linear', 'options'], () =>
    petsc.solver(solver === 'petsc' ? { options } : { solver }),
  );
}
