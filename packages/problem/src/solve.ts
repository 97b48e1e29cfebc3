import { sampleAtDofs } from '@fem/assembly';
import { FemError, type Monitor } from '@fem/core';
import type { MeshData } from '@fem/mesh';
import { solveSystem, type SystemSolution } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import { parseProblem, type Problem, type ProblemInput } from './problem.js';
import { makeReport, type Report } from './report/report.js';
import { formulaField } from './setup/formula-field.js';
import type { SampledLine } from './setup/samplers.js';
import { Phases, setUp, type SetUp } from './setup/set-up.js';

export interface SolveOptions extends Monitor {
  /** How many threads may work. Default: one for each core. */
  readonly threads?: number;
}

export interface Result {
  readonly problem: Problem;
  readonly report: Report;
  readonly space: Space;
  /** The solution, one value for each dof of the space. */
  readonly u: Float64Array;
  /** What else the method computes, such as a flux, on `nodeMesh(space)`. */
  readonly data: readonly MeshData[];
  /** The points at which `report.lines` has its values. */
  readonly lines: readonly Pick<SampledLine, 'name' | 'points'>[];
}

function runSolver(
  { spec, source }: Problem,
  { system }: SetUp,
  { threads, onProgress, signal }: SolveOptions,
): SystemSolution {
  const { initial, ...nonlinear } = spec.nonlinear;
  const start =
    initial &&
    sampleAtDofs(system.model.space, formulaField(initial, source.label(['nonlinear', 'initial'])));
  try {
    return solveSystem(system, {
      linear: { ...spec.linear, threads },
      nonlinear: { ...nonlinear, initial: start },
      onProgress,
      signal,
    });
  } catch (error) {
    // The linear solver knows only a matrix, so say what makes one singular in these terms.
    if (
      !(error instanceof FemError && error.code === 'singular') ||
      error.message.includes('Nothing fixes')
    )
      throw error;
    throw new FemError(
      'singular',
      'The system is singular, so the problem has no solution or many. Check that every part of the domain has diffusion, a reaction, ' +
        'or a flow that enters through a Dirichlet or flux boundary; with no diffusion, use supg or afc.',
      { cause: error },
    );
  }
}

/** Solves a problem. If a nonlinear iteration fails, the report says `converged: false`. */
export function solve(input: ProblemInput, options: SolveOptions = {}): Result {
  const problem = parseProblem(input);
  const phases = new Phases(options);
  const ready = setUp(problem, phases);
  const solution = phases.run('solve', 'solving', () => runSolver(problem, ready, options));
  const { system } = ready;
  const meaning = system.interpret?.(solution.u) ?? { space: system.model.space, u: solution.u };
  const report = phases.run('report', 'measuring', () =>
    makeReport(problem, ready, solution, meaning),
  );
  const { space, u, data = [] } = meaning;
  const lines = ready.samplers.lines.map(({ name, points }) => ({ name, points }));
  return {
    problem,
    report: { ...report, seconds: phases.seconds() },
    space,
    u,
    data,
    lines,
  };
}
