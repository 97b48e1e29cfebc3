// The loop of Allendes, Barrenechea and Rankin (2017): solve, estimate, mark, refine.
import type { Discretization, Equation } from '@fem/assembly';
import {
  checkKeys,
  checkPositive,
  checkSwitch,
  checkWhole,
  FemError,
  reportProgress,
} from '@fem/core';
import { isDelaunay, meshHierarchy } from '@fem/mesh';
import { solveSystem, type SystemOptions, type SystemSolution } from '@fem/solvers';
import type { Space } from '@fem/spaces';
import type { ExactOptions } from './energy-errors.js';
import { estimateError, estimatorOptions, judgedSolution } from './estimate.js';
import type { Estimate, Estimator } from './estimate.js';
import { checkMarking, markCells, type MarkingOptions } from './marking.js';
import { meshRecord, type MeshRecord } from './record.js';
import {
  adaptWithin,
  checkLimits,
  roomFor,
  type AdaptedSpace,
  type MeshLimits,
} from './refinement.js';
import { transferBetween } from './transfer.js';

/** The options of `solveAdaptive`. By default `maxUnknowns` is 200000, and `maxLevel` is 30, 40 or 60 by dimension. */
export interface AdaptOptions extends MarkingOptions, MeshLimits, ExactOptions, SystemOptions {
  readonly estimator: Estimator;
  /** The loop ends once the estimate is at most this. Without it, it ends at a limit. */
  readonly tolerance?: number;
  /** How many times over a marked cell is bisected. Default 2, and 1 in 1D. */
  readonly bisections?: number;
  /** In 2D: keeps the meshes Delaunay, as some methods need for their bounds. Default false. */
  readonly delaunay?: boolean;
  /** Is told of each mesh, once it has been solved on. */
  readonly onMesh?: (solution: MeshSolution) => void;
}

/** The solution on one mesh. */
export interface MeshSolution extends AdaptedSpace, SystemSolution {
  readonly system: Discretization;
  readonly estimate: Estimate;
}

/** The solution on the last mesh. */
export interface AdaptiveSolution extends MeshSolution {
  readonly history: readonly MeshRecord[];
  /** The option that ended the loop; or `estimate`, if that was not finite. */
  readonly stoppedBy: 'tolerance' | 'maxUnknowns' | 'maxCells' | 'maxLevel' | 'estimate';
}

const KEYS = [
  ...['estimator', 'tolerance', 'marking', 'fraction', 'bisections', 'delaunay', 'onMesh'],
  ...['maxUnknowns', 'maxCells', 'maxLevel', 'exact', 'errorQuadrature'],
  ...['linear', 'nonlinear', 'onProgress', 'signal'],
];
const MAX_UNKNOWNS = 200_000;
const MAX_LEVELS = [30, 40, 60];
const MOST_BISECTIONS = 6;
/** Room for less growth than this is not worth another solve. */
const LEAST_GROWTH = 1.2;

/** Refuses options that `solveAdaptive` could not honour on a mesh of this dimension. */
export function checkAdaptOptions(options: AdaptOptions, dimension: number): void {
  checkKeys(options, KEYS, 'the options of solveAdaptive');
  const { tolerance = 1, bisections = 1, delaunay = false } = options;
  estimatorOptions(options.estimator);
  checkMarking(options);
  checkLimits(options, dimension);
  checkPositive(tolerance, 'tolerance');
  checkWhole(bisections, 'bisections', 1, MOST_BISECTIONS);
  checkSwitch(delaunay, 'delaunay');
  if (delaunay && dimension !== 2)
    throw new FemError('invalid-input', 'The Delaunay repair is for 2D meshes only.');
}

/** The limits on the space, for a method that may have more unknowns than the space has dofs. */
function spaceLimits({ space, u }: MeshSolution, options: AdaptOptions): MeshLimits {
  const { maxUnknowns = MAX_UNKNOWNS, maxCells = Infinity } = options;
  if (u.length === space.dofCount) return { maxUnknowns, maxCells };
  // Such unknowns go with the nodes or with the cells, so neither may grow by more than this.
  const growth = maxUnknowns / u.length;
  return {
    maxUnknowns: growth * space.dofCount,
    maxCells: Math.min(maxCells, growth * space.mesh.cellCount),
  };
}

/** The next mesh, if there is to be one, and the limit that it has met, if any. */
function refined(
  current: MeshSolution,
  options: AdaptOptions,
): { next?: AdaptedSpace; limit?: AdaptiveSolution['stoppedBy'] } {
  const { dimension } = current.space.mesh;
  const { maxLevel = MAX_LEVELS[dimension - 1] } = options;
  const { bisections = Math.min(2, dimension), delaunay } = options;
  const { levels } = current.hierarchy;
  const limits = spaceLimits(current, options);
  const named = (limit?: 'maxUnknowns' | 'maxCells'): typeof limit =>
    limit && (limits.maxCells === options.maxCells ? limit : 'maxUnknowns');
  const room = roomFor(current, limits);
  if (room.factor < LEAST_GROWTH) return { limit: named(room.limit) };
  // At a singularity an indicator may never fall. It must not keep the other cells from their turn.
  const indicators = current.estimate.indicators.map((value, c) =>
    levels[c] < maxLevel ? value : 0,
  );
  const refine = markCells(indicators, options).map(
    (mark, c) => mark && Math.min(bisections, maxLevel - levels[c]),
  );
  const { next, limit } = adaptWithin(current, { refine, delaunay }, indicators, limits);
  return next === current ? { limit: named(limit) ?? 'maxLevel' } : { next, limit: named(limit) };
}

function warningsAtEnd(last: AdaptiveSolution, options: AdaptOptions): string[] {
  const { stoppedBy, estimate, space } = last;
  const warnings = [...last.warnings];
  if (options.tolerance !== undefined && stoppedBy !== 'tolerance') {
    warnings.push(
      `The estimate ${+estimate.value.toPrecision(3)} is above the tolerance ${options.tolerance}: refinement stopped at ${stoppedBy}, with ${last.u.length} unknowns.`,
    );
  }
  if (options.delaunay && last.history.length > 1 && !isDelaunay(space.mesh)) {
    warnings.push(
      'The adapted mesh is not Delaunay, since the repair did not come to an end. A first mesh with less stretched cells would help.',
    );
  }
  return warnings;
}

/**
 * Solves with a steady method, such as `supg` or `afc`, on finer and finer meshes, from that of
 * `space` on. Each nonlinear iteration starts from the solution on the mesh before.
 */
export function solveAdaptive(
  method: (space: Space, equation: Equation) => Discretization,
  space: Space,
  equation: Equation,
  options: AdaptOptions,
): AdaptiveSolution {
  checkAdaptOptions(options, space.mesh.dimension);
  const { estimator, tolerance = 0, linear, nonlinear, onProgress, signal } = options;
  const history: MeshRecord[] = [];

  const solveOn = (
    on: AdaptedSpace,
    start: (system: Discretization) => Float64Array | undefined,
  ) => {
    const system = method(on.space, equation);
    const initial = start(system);
    const solution = solveSystem(system, {
      ...{ linear, onProgress, signal },
      nonlinear: { ...nonlinear, initial },
    });
    const [judged, u] = judgedSolution(system, solution.u, on.space, equation);
    const estimate = estimateError(judged, u, estimator);
    history.push({
      ...meshRecord(judged.model, u, estimate, options),
      unknowns: solution.u.length,
      iterations: solution.iterations,
    });
    const solved: MeshSolution = { ...on, ...solution, system, estimate };
    options.onMesh?.(solved);
    return solved;
  };

  let current = solveOn({ hierarchy: meshHierarchy(space.mesh), space }, () => nonlinear?.initial);
  let stoppedBy: AdaptiveSolution['stoppedBy'] | undefined;
  while (!stoppedBy && current.estimate.value > tolerance && current.estimate.value < Infinity) {
    reportProgress(options, { phase: 'refining', iteration: history.length });
    const { next, limit } = refined(current, options);
    const last = current;
    stoppedBy = limit;
    if (next) current = solveOn(next, (system) => startFrom(last, next, system));
  }
  if (current.estimate.value <= tolerance) stoppedBy = 'tolerance';
  const last = { ...current, history, stoppedBy: stoppedBy ?? 'estimate' };
  return { ...last, warnings: warningsAtEnd(last, options) };
}

/** The last solution on the next mesh, for a system that iterates on nodal values. */
function startFrom(
  last: MeshSolution,
  next: AdaptedSpace,
  system: Discretization,
): Float64Array | undefined {
  const isNodal = !system.interpret && system.model.space === next.space;
  const iterates = system.kind === 'nonlinear' || 'bounds' in system;
  return isNodal && iterates ? transferBetween(last, next)(last.u) : undefined;
}
