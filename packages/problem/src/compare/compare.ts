import { checkKeys, checkPositive, FemError, type Monitor } from '@fem/core';
import { check } from '../check.js';
import { ProblemError } from '../file/source.js';
import type { MethodChoice } from '../methods/method.js';
import { parseProblem, type Problem, type ProblemInput } from '../problem.js';
import type { Result } from '../report/result.js';
import { onOneDomain } from '../setup/mesh.js';
import type { SolveOptions } from '../setup/solver-options.js';
import { solve } from '../solve.js';
import { entrantsOf, type Entrant } from './entrants.js';

/** The options of `compare`. */
export interface CompareOptions extends Omit<SolveOptions, 'resume'> {
  /**
   * Labels such as `supg`, `afc:bjk`, `afc:bjk:gammaScale=2`, `sold:all` and `all`. By default,
   * each method that applies, with its default options.
   */
  readonly methods?: readonly string[];
  /** After this many seconds a method is given up. By default none is. */
  readonly limit?: number;
}

/** Why a method gave no result. */
export interface Failure {
  readonly code: string;
  readonly message: string;
}

/** How one method fared. */
export type Contender = { readonly label: string } & (
  | { readonly result: Result; readonly error?: undefined }
  | { readonly error: Failure; readonly result?: undefined }
);

/** What `compare` found: how each method fared on one problem. */
export interface Comparison {
  readonly problem: Problem;
  readonly methods: readonly Contender[];
  /** Those that were not asked for by name, and do not apply to the problem. */
  readonly skipped: readonly { readonly label: string; readonly reason: string }[];
}

function failureOf(error: unknown): Failure {
  // The place of the key `method` says nothing here: the label has taken its place.
  if (error instanceof ProblemError && error.path[0] === 'method')
    return { code: error.code, message: error.reason };
  if (error instanceof FemError) return { code: error.code, message: error.message };
  return { code: 'internal', message: error instanceof Error ? error.message : String(error) };
}

function run(
  problem: Problem,
  { label, resolve }: Entrant,
  options: CompareOptions,
  monitor: Monitor,
): Contender {
  const { limit = Infinity, threads, onMesh } = options;
  const deadline = performance.now() + 1000 * limit;
  const signal = {
    get aborted(): boolean {
      return options.signal?.aborted || performance.now() > deadline;
    },
  };
  try {
    return {
      label,
      result: solve(problem.with({ method: resolve() }), { ...monitor, threads, signal, onMesh }),
    };
  } catch (error) {
    if (options.signal?.aborted) throw error;
    const failure = failureOf(error);
    if (failure.code === 'cancelled')
      return { label, error: { ...failure, message: `Stopped after ${limit} s.` } };
    return { label, error: failure };
  }
}

const BAD_FIT = ['unsupported', 'invalid-input'];

/** Throws a fault in the data, which is no method's failure: one that stops `auto` and every entrant. */
function checkData(problem: Problem, entrants: readonly Entrant[], { signal }: Monitor): void {
  const auto = (): MethodChoice => ({ name: 'auto' });
  let fault: unknown;
  for (const choose of [auto, ...entrants.map(({ resolve }) => resolve)]) {
    try {
      return void check(problem.with({ method: choose() }), { signal });
    } catch (error) {
      if (signal?.aborted) throw error;
      fault ??= error;
    }
  }
  throw fault;
}

function runAll(
  problem: Problem,
  entrants: readonly Entrant[],
  options: CompareOptions,
): Comparison {
  const methods: Contender[] = [];
  const skipped: Comparison['skipped'][number][] = [];
  entrants.forEach((entrant, k) => {
    const { label, isImplied } = entrant;
    const contender = run(problem, entrant, options, {
      onProgress: (progress) =>
        options.onProgress?.({
          ...progress,
          phase: `${label}: ${progress.phase}`,
          fraction: k / entrants.length,
        }),
    });
    if (isImplied && contender.error && BAD_FIT.includes(contender.error.code))
      skipped.push({ label, reason: contender.error.message });
    else methods.push(contender);
  });
  return { problem, methods, skipped };
}

/**
 * Solves one problem with several methods in turn, on one mesh. A method that fails is a row with an
 * `error`; only a fault in the problem itself, or in a label, throws.
 */
export function compare(input: ProblemInput, options: CompareOptions = {}): Comparison {
  checkKeys(options, ['methods', 'limit', 'threads', 'onMesh', 'onProgress', 'signal'], 'compare');
  if (options.limit !== undefined) checkPositive(options.limit, 'limit');
  const problem = parseProblem(input);
  const entrants = entrantsOf(problem, options.methods);
  return onOneDomain(problem, () => {
    checkData(problem, entrants, options);
    return runAll(problem, entrants, options);
  });
}
