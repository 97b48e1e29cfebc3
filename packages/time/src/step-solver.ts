import type { Model } from '@fem/assembly';
import {
  createSolverWorkspace,
  solveSystem,
  type DiscreteSystem,
  type SystemSolution,
} from '@fem/solvers';
import type { SolverOptions } from './stepper.js';

/** Up to so many unknowns, in 1D, 2D and 3D, factors pay for themselves over a run. */
const DIRECT_UP_TO = [Infinity, 2_000_000, 40_000];

/**
 * Solves the systems of a run so that no result depends on earlier steps. The automatic linear
 * solver learns from its past, which a resumed run lacks. So either the direct solver is taken and
 * its factors are kept, or each step starts afresh. A backend keeps its preconditioner.
 */
export class StepSolver {
  private workspace = createSolverWorkspace();
  private readonly options: SolverOptions;

  constructor(
    private readonly model: Model,
    options: SolverOptions,
    dofCount = model.space.dofCount,
  ) {
    const { mesh } = model.space;
    const { solver = 'auto' } = options.linear ?? {};
    const isDirect = solver === 'auto' && dofCount <= DIRECT_UP_TO[mesh.dimension - 1];
    this.options = {
      ...options,
      linear: { ...options.linear, solver: isDirect ? 'direct' : solver },
    };
  }

  /** To be called at the start of each θ-step. */
  beginStep(): void {
    const { solver } = this.options.linear!;
    if (solver === 'auto' || solver === 'iterative') this.workspace = createSolverWorkspace();
  }

  /** `initial` is the first iterate of a nonlinear system. */
  solve(system: DiscreteSystem, initial?: Float64Array): SystemSolution {
    const { options, workspace } = this;
    const { mesh, dofCoordinates: coordinates, sharing } = this.model.space;
    const isNodal = system.constraints.fixed.length * mesh.dimension === coordinates.length;
    const positions = isNodal ? { dimension: mesh.dimension, coordinates } : undefined;
    const nonlinear = { ...options.nonlinear, initial };
    return solveSystem({ positions, sharing, ...system }, { ...options, nonlinear, workspace });
  }
}
