import { FemError } from '@fem/core';
import type { Cluster } from '../distributed/cluster.js';
import type { Problem } from '../problem.js';

/** Where Open MPI, MPICH and its relatives, and Slurm's srun put the number of ranks, and the rank. */
const LAUNCHERS = [
  ['OMPI_COMM_WORLD_SIZE', 'OMPI_COMM_WORLD_RANK'],
  ['PMI_SIZE', 'PMI_RANK'],
  ['SLURM_STEP_NUM_TASKS', 'SLURM_PROCID'],
];

/** What the launcher of this process says, without starting MPI. FEM_RANKS=1 makes it deaf to that. */
export function launchedRanks(): { rank: number; count: number } {
  const { env } = process;
  const launcher = env.FEM_RANKS !== '1' && LAUNCHERS.find(([size]) => Number(env[size]) > 0);
  return launcher
    ? { rank: Number(env[launcher[1]]), count: Number(env[launcher[0]]) }
    : { rank: 0, count: 1 };
}

/** Loads the optional package `@fem/petsc`, and through it PETSc and MPI. */
export async function loadCluster(): Promise<Cluster> {
  const { count } = launchedRanks();
  const { loadPetsc } = await import('@fem/petsc').catch((cause) => {
    throw new FemError(
      'unsupported',
      'PETSc needs the package @fem/petsc, which cannot be loaded. Run "npm install @fem/petsc", and install the library: on Debian 12, apt-get install libpetsc-real3.18 openmpi-bin.',
      { cause },
    );
  });
  // Each rank has a core of its own, and no more.
  if (count > 1) process.env.OMP_NUM_THREADS ??= '1';
  const cluster = loadPetsc();
  if (cluster.ranks.count === count) return cluster;
  throw new FemError(
    'unsupported',
    `This process is one of ${count}, but MPI has joined it to a group of ${cluster.ranks.count}. Start it with the mpiexec that PETSc was built with, or with "srun --mpi=pmix". A process that is to work alone needs FEM_RANKS=1 and a solver other than petsc.`,
  );
}

/** Loads PETSc if the problem asks for it. Returns the same problem, ready for `solve`. */
export async function usePetsc(problem: Problem): Promise<Problem> {
  if (problem.spec.linear.solver !== 'petsc' || problem.petsc) return problem;
  problem.petsc = await loadCluster().catch((error) =>
    problem.source.at(['linear', 'solver'], () => {
      throw error;
    }),
  );
  return problem;
}

/** The file in which a rank keeps its own part of a checkpoint. */
export const fileOfRank = (path: string, rank: number): string =>
  rank > 0 ? `${path}.${rank}` : path;
