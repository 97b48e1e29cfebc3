import { boundaryFluxes, impliedBounds, sampleAtDofs, type Discretization } from '@fem/assembly';
import { iterateOn } from '@fem/assembly/parts';
import { FemError } from '@fem/core';
import { solveSystem, type SystemOptions, type SystemSolution } from '@fem/solvers';
import { adaptedSolution, checkEstimable, withEstimate } from './adapt/steady.js';
import type { Problem } from './problem.js';
import { makeResult, type Result } from './report/result.js';
import { formulaField } from './setup/formula-field.js';
import { Phases } from './setup/phases.js';
import { setUp, type SetUp } from './setup/set-up.js';
import { solverOptions, type SolveOptions } from './setup/solver-options.js';

export function steadySystem(
  { row, space, equation, options }: SetUp,
  phases: Phases,
): Discretization {
  return phases.run('assembly', 'assembling', () => row.build!(space, equation, options));
}

function runSolver<Solution>(
  problem: Problem,
  system: Discretization,
  options: SolveOptions,
  solver: (options: SystemOptions) => Solution,
): Solution {
  const { initial: formula } = problem.spec.nonlinear;
  const field =
    formula && formulaField(formula, problem.source.coefficientLabel(['nonlinear', 'initial']));
  const initial =
    field && (system.unknowns?.project(field, 0) ?? sampleAtDofs(system.model.space, field));
  const common = solverOptions(problem, options);
  try {
    return solver({ ...common, nonlinear: { ...common.nonlinear, initial } });
  } catch (error) {
    // The linear solver knows only a matrix, so say what makes one singular in these terms.
    if (!(error instanceof FemError && error.code === 'singular')) throw error;
    throw new FemError(
      'singular',
      'The system is singular, so the problem has no solution or many. Check that every part of the domain has diffusion, a reaction, ' +
        'or a flow that enters through a Dirichlet or flux boundary; with no diffusion, use supg or afc.',
      { cause: error },
    );
  }
}

type Solved = SystemSolution & { system: Discretization };

function resultOf(problem: Problem, ready: SetUp, phases: Phases, solution: Solved): Result {
  const { system } = solution;
  const result = makeResult(problem, ready, phases, () => {
    const { model } = system;
    const meaning = system.interpret?.(solution.u) ?? { space: model.space, u: solution.u };
    return withEstimate(ready, solution, {
      ...solution,
      meaning,
      unknowns: solution.u.length,
      fluxes: ready.row.hasNoFluxes
        ? undefined
        : (meaning.fluxes ?? boundaryFluxes(system, meaning.u)),
      bounds: impliedBounds(model, iterateOn(model, meaning)),
    });
  });
  return { ...result, system };
}

export function solveSteady(problem: Problem, options: SolveOptions): Result {
  const phases = new Phases(problem.source, options);
  const ready = setUp(problem, phases);
  const first = steadySystem(ready, phases);
  checkEstimable(problem, ready, first);
  const { onMesh: tell } = options;
  const onMesh = tell && ((solved: Solved) => tell(resultOf(problem, ready, phases, solved)));
  const solution = phases.run(problem.spec.adapt ? 'adapt' : 'solve', 'solving', () =>
    runSolver(problem, first, options, (solvers) =>
      problem.spec.adapt
        ? adaptedSolution(problem, ready, { ...solvers, onMesh })
        : { ...solveSystem(first, solvers), system: first },
    ),
  );
  return resultOf(problem, ready, phases, solution);
}
