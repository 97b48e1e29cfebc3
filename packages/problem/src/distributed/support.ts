import { FemError } from '@fem/core';
import type { MethodChoice } from '../methods/method.js';
import type { Problem } from '../problem.js';
import { Fingerprint } from '../setup/fingerprint.js';
import { ranksOf } from './cluster.js';

/** The methods that look no further than the two layers of ghost cells, and their limiters. */
const METHODS = ['galerkin', 'supg', 'afc', 'fct', 'low-order'];
const LIMITERS = ['muas', 'kuzmin', 'bjk', 'smuas', 'mc', 'none', 'zalesak'];
const SERIAL_KEYS = ['adapt', 'estimator'];

const ALONE_ADVICE = 'Run it without mpiexec; linear.solver: petsc works there too.';

function unsupportedPart({ name, tau, limiter }: MethodChoice): string | undefined {
  if (!METHODS.includes(name)) return name;
  if (tau === 'outflow') return `${name} with tau: outflow`;
  if (limiter !== undefined && !LIMITERS.includes(String(limiter))) return `The limiter ${limiter}`;
  return undefined;
}

/** On several ranks, refuses a method that cannot run there. */
export function checkMethodOnRanks(problem: Problem, choice: MethodChoice): void {
  const what = ranksOf(problem).count > 1 && unsupportedPart(choice);
  if (!what) return;
  const origin = problem.method.name === 'auto' ? ', which auto chose,' : '';
  throw problem.source.error(
    ['method'],
    `${what}${origin} does not run on several ranks. These methods do: ${METHODS.join(', ')}. Take one, or run without mpiexec.`,
    'unsupported',
  );
}

/** Refuses, before any work, a problem that several ranks cannot solve. */
export function checkProblemOnRanks(problem: Problem): void {
  const { spec, data, source, method } = problem;
  const digests = ranksOf(problem).gather(String(new Fingerprint().add(JSON.stringify(data))));
  if (digests.some((digest) => digest !== digests[0])) {
    throw new FemError(
      'invalid-input',
      'The ranks solve one problem together, but were given different ones. To let each solve its own, set FEM_RANKS=1.',
    );
  }
  const refuse = (path: (string | number)[], what: string): never => {
    throw source.error(path, `${what} on several ranks. ${ALONE_ADVICE}`, 'unsupported');
  };
  for (const key of SERIAL_KEYS) if (data[key] !== undefined) refuse([key], 'This does not work');
  if (spec.expansion) refuse(['exact'], 'matched-expansion does not work');
  const periodic = spec.boundary.findIndex((entry) => entry.periodic !== undefined);
  if (periodic >= 0) refuse(['boundary', periodic], 'Periodic sides do not work');
  if (method.name !== 'auto') checkMethodOnRanks(problem, method);
}
