import { checkChoice, checkKeys } from '@fem/core';
import type { LinearBackend } from '@fem/solvers';
import { LINEAR_SOLVERS } from '@fem/solvers/parts';
import type { Space } from '@fem/spaces';
import { parseOptions } from '../options.js';
import type { PetscSolverOptions } from '../recipes.js';
import { Binding } from './binding.js';
import { findLibrary } from './find-library.js';
import { shareSpace } from './share.js';
import { PetscSolver } from './solver.js';
import { World, type AllRanks } from './world.js';

/** PETSc at work in this process, which is one of the ranks that `mpiexec` started, or alone. */
export interface Petsc {
  readonly version: string;
  readonly integerBits: 32 | 64;
  readonly ranks: AllRanks;
  /** A value for the option `linear.solver` of `solveSystem` and `timeSteps`. */
  solver(options?: PetscSolverOptions): LinearBackend;
  /** Joins the space on this rank's part of a mesh to the others'. All ranks must call it. */
  share(space: Space): Space;
  /** As `ranks.together`, for work that waits. */
  together<T>(work: () => Promise<T>): Promise<T>;
}

function initialise(binding: Binding): World {
  binding.start();
  const world = new World(binding);
  process.on('exit', () => {
    world.leave();
    binding.call('PetscFinalize');
  });
  return world;
}

function backend(binding: Binding, settings: PetscSolverOptions = {}): LinearBackend {
  checkKeys(settings, ['options', 'solver'], "the options of PETSc's solver");
  const { options = '', solver = 'auto' } = settings;
  checkChoice(solver, LINEAR_SOLVERS, 'linear solver');
  const given = new Map(parseOptions(options));
  if (given.has('-log_view')) {
    // It is read when PETSc ends, so it stays in the database.
    binding.call('PetscOptionsSetValue', null, '-log_view', given.get('-log_view'));
    binding.call('PetscLogDefaultBegin');
    given.delete('-log_view');
  }
  const fromOutside = [...parseOptions(process.env.PETSC_OPTIONS ?? '')];
  const inherited = new Map(fromOutside.filter(([name]) => /^-(ksp|pc|sub|mat)_/.test(name)));
  return (matrix, linear) => new PetscSolver(binding, { given, inherited, solver }, matrix, linear);
}

let loaded: Petsc | undefined;

/**
 * Finds the PETSc library, checks its build, and starts it and MPI; they end with the process. Later
 * calls return the same object. Throws `unsupported`, saying what to install, if no library fits.
 */
export function loadPetsc(): Petsc {
  if (loaded) return loaded;
  const binding = new Binding(findLibrary());
  const world = initialise(binding);
  return (loaded = {
    version: binding.version,
    integerBits: binding.integerBits,
    ranks: world.ranks,
    solver: (options) => backend(binding, options),
    share: (space) => shareSpace(binding, world, space),
    async together(work) {
      try {
        const result = await work();
        world.proceed();
        return result;
      } catch (error) {
        throw world.agreeOn(error);
      }
    },
  });
}
