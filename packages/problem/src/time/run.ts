import type { Fluxes } from '@fem/assembly';
import { FemError } from '@fem/core';
import { BreakdownError } from '@fem/systems';
import { steadyInTime, timeSteps, type TimeStep, type TransientMethod } from '@fem/time';
import { methodOfRun, withStepEstimate } from '../adapt/time.js';
import { ranksOf } from '../distributed/cluster.js';
import { parseProblem, type Problem, type ProblemInput } from '../problem.js';
import { makeResult, type Result } from '../report/result.js';
import { exactField } from '../setup/formula-field.js';
import { Phases } from '../setup/phases.js';
import { setUp, type SetUp } from '../setup/set-up.js';
import { solverOptions, type SolveOptions } from '../setup/solver-options.js';
import { fieldValues, joinResults, mapValues } from '../systems/results.js';
import { setUpSystem } from '../systems/set-up.js';
import { positiveFields } from '../systems/signs.js';
import {
  decodeCheckpoint,
  encodeCheckpoint,
  problemFingerprint,
  type Checkpoint,
} from './checkpoint.js';
import { Tally, type Outlook } from './tally.js';

/** Without `saveEvery`, a run saves about this many frames. */
const DEFAULT_FRAMES = 100;

function transientMethod(problem: Problem, ready: SetUp): TransientMethod {
  const { row, options, system } = ready;
  if (system) return system.evolve();
  return methodOfRun(problem, ready, (space, equation) =>
    row.evolve
      ? row.evolve(space, equation, options)
      : steadyInTime(row.build!, space, equation, options),
  );
}

/** A problem with a `time` key, to be advanced step by step. It starts at its initial state. */
export class Run {
  readonly problem: Problem;
  /** The current state. */
  step: TimeStep;
  /** True once a field of a system has blown up. `step` is then the last state before that. */
  hasBrokenDown = false;
  /** Internal: what the writers of a run's files share with it. */
  readonly setUp: SetUp;
  readonly phases: Phases;
  readonly tally: Tally;

  private readonly steps: Iterator<TimeStep>;
  private readonly fingerprint: string;

  constructor(input: ProblemInput, options: SolveOptions = {}) {
    const problem = (this.problem = parseProblem(input));
    const { time, fields } = problem.spec;
    if (!time)
      throw new FemError('invalid-input', 'The problem has no "time" key, so it is steady.');
    const saved = options.resume && decodeCheckpoint(options.resume);
    this.phases = new Phases(problem.source, options);
    this.setUp = (fields ? setUpSystem : setUp)(problem, this.phases);
    this.fingerprint = problemFingerprint(problem, this.setUp.filesFingerprint);
    if (saved) this.checkResumable(saved);

    const { end, step, scheme, tolerance, averageEvery } = time;
    const clock = {
      end,
      step,
      scheme,
      tolerance,
      averageEvery,
      initial: this.setUp.initial,
      resume: saved?.state,
    };
    const solvers = solverOptions(
      problem,
      this.setUp.row.isExplicit ? { ...options, threads: undefined } : options,
    );
    [this.steps, this.step] = this.phases.run('assembly', 'assembling', () => {
      const steps = timeSteps(transientMethod(problem, this.setUp), { ...clock, ...solvers })[
        Symbol.iterator
      ]();
      return [steps, steps.next().value as TimeStep] as const;
    });
    this.tally = new Tally(this.outlooks());
    if (saved) this.tally.restore(saved);
    else this.phases.run('report', undefined, () => this.tally.add(this.step));
  }

  /** The problem as one field sees it. */
  private problemOf(name: string): Problem {
    const { fields } = this.problem.spec;
    return fields ? this.problem.with({ exact: fields[name].exact }) : this.problem;
  }

  private outlooks(): Record<string, Outlook> {
    const { fields, element, adapt } = this.problem.spec;
    const { model, equation, initial } = this.setUp;
    const values = fieldValues(this.step);
    const positive = fields ? positiveFields(fields, values) : [];
    return mapValues(values, (_, name) => ({
      model: fields ? undefined : model,
      equation: adapt && equation,
      initial,
      bounds: positive.includes(name) ? [0, Infinity] : undefined,
      exact: exactField(this.problemOf(name), model),
      quadrature: element.errorQuadrature,
    }));
  }

  private checkResumable({ fingerprint, state }: Checkpoint): void {
    if (fingerprint !== this.fingerprint) {
      const allowed =
        'Only title, plot, lines, saveEvery and checkpoint may differ, and end if step is given';
      throw new FemError(
        'invalid-input',
        `The checkpoint belongs to another problem: the problem file, a --set, a file that it names or the number of ranks has changed. ${allowed}.`,
      );
    }
    const ranks = ranksOf(this.problem);
    if (ranks.min(state.index) < ranks.max(state.index)) {
      throw new FemError(
        'invalid-file',
        'The checkpoints of the ranks are from different steps: the job ended while it wrote them.',
      );
    }
    if (state.time > this.problem.spec.time!.end) {
      throw this.problem.source.error(
        ['time', 'end'],
        `The checkpoint is already past this, at t = ${state.time}.`,
      );
    }
  }

  /** True at the final time, and after a step that did not converge. */
  get isOver(): boolean {
    return this.step.isLast || !this.step.converged;
  }

  /** True if the current state is one that `saveEvery` asks for. The first and the last always are. */
  get isFrame(): boolean {
    const { index, time, step } = this.step;
    const { saveEvery, end } = this.problem.spec.time!;
    if (index === 0 || this.isOver) return true;
    const frameAt = (t: number): number => Math.floor((DEFAULT_FRAMES * t) / end + 1e-9);
    return saveEvery ? index % saveEvery === 0 : frameAt(time) > frameAt(time - step);
  }

  /** Takes one step, unless the run is over. */
  advance(): void {
    if (this.isOver) return;
    try {
      this.step = this.phases.run('solve', undefined, () => this.steps.next().value);
    } catch (error) {
      if (!(error instanceof BreakdownError)) throw error;
      this.hasBrokenDown = true;
      this.step = {
        ...this.step,
        converged: false,
        warnings: [error.message],
        fluxes: () => undefined,
      };
      this.tally.warnings.add(error.message);
      return;
    }
    this.phases.run('report', undefined, () => this.tally.add(this.step));
  }

  /** The bytes from which `resume` goes on exactly as this run would. */
  checkpoint(): Uint8Array {
    return encodeCheckpoint({
      fingerprint: this.fingerprint,
      state: this.step.state(),
      ...this.tally.save(),
    });
  }

  /** The report on the run so far, with the current solution. */
  result(): Result {
    const { step } = this;
    const fluxes = this.phases.run('report', undefined, () => step.fluxes());
    if (!step.fields) return this.resultOf('u', step.u, fluxes);
    return joinResults(
      mapValues(step.fields, (u, name) => this.resultOf(name, u, fluxes?.fields?.[name])),
    );
  }

  private resultOf(name: string, u: Float64Array, fluxes: Fluxes | undefined): Result {
    const { step, tally } = this;
    const { iterations, residual } = tally.totals;
    const { totals, bounds } = tally.courses[name];
    const { min, max, l2Squared, h1Squared } = totals;
    return makeResult(this.problemOf(name), this.setUp, this.phases, () =>
      withStepEstimate(this.setUp, step, {
        meaning: { ...step, u, fluxes: undefined },
        unknowns: step.unknownCount ?? step.u.length,
        converged: step.converged,
        iterations,
        residual,
        algorithm: this.problem.spec.time!.scheme ?? 'time stepping',
        warnings: [...tally.warnings],
        fluxes,
        bounds,
        course: {
          time: step.time,
          steps: step.index,
          min,
          max,
          l2: Math.sqrt(l2Squared),
          h1Semi: Math.sqrt(h1Squared),
        },
      }),
    );
  }
}
