// Decides whether a method has solved the problem of one combination.
import { FemError } from '@fem/core';
import { maxDifference } from '@fem/testing';
import { check, solve } from '../../src/index.js';
import { MESHES } from './meshes.js';
import { isPolynomial, problemOf } from './problems.js';

/** What the nonlinear tolerance leaves of a solution that a method can return exactly. */
const EXACT = 2e-5;
/** The solution varies by 1 or more, and dropping a term mostly moves it by 0.1 to 2. */
const CLOSE = 0.012;
const ROUGHLY = 0.04;

/**
 * In 3D the meshes that first order needs are too large. And where the diffusion matrix has positive
 * entries, the diffusion that an algebraic scheme adds does not fade with the mesh size.
 */
function toleranceOf(row, { mesh, diffusion }) {
  const isIrregular = diffusion === 'matrix' || ['mixed', 'hanging', 'voronoi'].includes(mesh);
  return MESHES[mesh].dimension === 3 || (row.isAlgebraic && isIrregular) ? ROUGHLY : CLOSE;
}

/** Cells along each axis, by dimension. A method may need all these meshes to come close. */
const LEVELS = { 1: [8, 16, 32, 64, 128, 256], 2: [4, 8, 16, 32, 64], 3: [2, 4, 8, 16] };
const levelsOf = ({ mesh, degree }) => {
  const { dimension } = MESHES[mesh];
  return dimension === 2 && degree > 1 ? [2, ...LEVELS[2]] : LEVELS[dimension];
};

/** Points that lie on no edge of any mesh. */
function probesIn(dimension) {
  const places = [0.137, 0.389, 0.617, 0.871];
  if (dimension === 1) return places.map((x) => [x]);
  return places.flatMap((x, i) =>
    [0.173, 0.467, 0.811].map((y, j) => [x, y, places[(i + j) % 4] + 0.021].slice(0, dimension)),
  );
}

/** Evenly spread points round a probe, whose mean evens out a solution that is constant in each cell. */
const cloudRound = (probe) =>
  Array.from({ length: 100 }, (_, k) =>
    probe.map((centre, m) => centre + 0.2 * ((((k + 1) * Math.sqrt([2, 3, 5][m])) % 1) - 0.5)),
  );

/** The means of each `size` values in a row. */
const meansOf = (values, size) =>
  Array.from(
    { length: values.length / size },
    (_, k) => values.slice(k * size, (k + 1) * size).reduce((sum, value) => sum + value) / size,
  );

/** Warnings by which a method says that it solves another problem than the one given. */
const DISCLAIMERS = [/needs a mesh that is aligned with the flow/, /^group discretises div/];

function attempt(work) {
  try {
    return { value: work() };
  } catch (error) {
    return { error };
  }
}

/** A refusal must name bad input, and `check` must give the same one. */
function judgeError(error, problem) {
  if (!(error instanceof FemError)) return { fault: `crashed: ${error.stack}` };
  if (!error.isBadInput) return { fault: `failed: ${error.message}` };
  const early = attempt(() => check(problem.parse())).error;
  if (early?.message !== error.message) return { fault: `check misses this: ${error.message}` };
  return { refusal: error.message };
}

const disclaimerIn = (warnings) =>
  warnings.find((text) => DISCLAIMERS.some((words) => words.test(text)));

/** The reason that `check` gives against a combination, if any. It is quicker than a verdict. */
export function refusalOf(row, combination) {
  const [n] = levelsOf(combination);
  const { value, error } = attempt(() => check(problemOf(combination, row, n).parse()));
  if (value) return disclaimerIn(value.warnings);
  return error instanceof FemError && error.isBadInput ? error.message : undefined;
}

/**
 * One of `{ error }` for a solution, `{ refusal }` with the reason, and `{ fault }`.
 *
 * A row that `isExact` must return a polynomial solution on the coarsest mesh. Otherwise the mesh
 * and the step are halved until the values are close, or their extrapolation is, for a method of
 * first order. A method that has dropped a term tends to another solution, and never gets there.
 */
export function judge(row, combination) {
  const { dimension } = MESHES[combination.mesh];
  const clouds = probesIn(dimension).map(row.hasSteps ? cloudRound : (probe) => [probe]);
  const probes = clouds.flat();
  // Without diffusion, a time step may end at another of a nonlinear method's solutions.
  const mayStray =
    !row.isUnique && combination.diffusion === 'none' && combination.time !== 'steady';
  const mustBeExact = row.isExact && isPolynomial(combination) && !mayStray;
  const errors = [];
  let coarser;
  for (const n of levelsOf(combination)) {
    const problem = problemOf(combination, row, n, probes);
    const { value, error: thrown } = attempt(() => solve(problem.parse()));
    if (thrown) return judgeError(thrown, problem);
    const { converged, probes: found, warnings } = value.report;
    const disclaimer = disclaimerIn(warnings);
    if (disclaimer) return { refusal: disclaimer };
    if (!converged && !row.mayStall) return { fault: `did not converge for n = ${n}` };

    const [values, exact] = [found, probes.map(problem.exactAt)].map((all) =>
      meansOf(all, clouds[0].length),
    );
    const error = maxDifference(values, exact);
    if (mustBeExact)
      return error <= EXACT ? { error, n } : { fault: `is not exact: off by ${error}` };
    const limit = coarser && values.map((fine, k) => 2 * fine - coarser[k]);
    const least = limit ? Math.min(error, maxDifference(limit, exact)) : error;
    if (least <= toleranceOf(row, combination)) return { error, n };
    if (!converged)
      return { refusal: 'Its iteration fails, as the table warns and the report says.' };
    errors.push(error);
    coarser = values;
    const hasStalled = errors.length > 2 && !(error < Math.max(0.8 * errors.at(-2), ROUGHLY));
    if (hasStalled) break;
  }
  return { fault: `tends to another solution: off by ${errors.map((e) => e.toPrecision(2))}` };
}
