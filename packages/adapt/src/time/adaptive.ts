// De Frutos, García-Archilla, John and Novo (2014), "An adaptive SUPG method for evolutionary
// convection–diffusion equations": after each step, refine and coarsen once.
import type { Equation, Interpretation } from '@fem/assembly';
import { modelAt } from '@fem/assembly/parts';
import { checkKeys, checkPositive, checkSwitch, FemError, reportProgress } from '@fem/core';
import { meshHierarchy } from '@fem/mesh';
import type { Space } from '@fem/spaces';
import type { TimeInterval, Memory, Stepper, TimeOptions, TransientMethod } from '@fem/time';
import type { ExactOptions } from '../energy-errors.js';
import type { Estimator } from '../estimate.js';
import { meshRecord, packRecords, unpackRecords, type MeshRecord } from '../record.js';
import { adaptWithin, checkLimits, spaceLike } from '../refinement.js';
import type { AdaptedSpace, MeshLimits } from '../refinement.js';
import { transferBetween, type Transfer } from '../transfer.js';
import { checkEstimatorInTime, EstimatingStepper, savedArray } from './estimated.js';
import type { StepEstimate } from './estimated.js';
import { Stage, type MethodInTime } from './stage.js';

/** The options of `adaptiveInTime`. By default `maxCells` is 500000, and `maxLevel` is 12. */
export interface AdaptiveInTimeOptions extends MeshLimits, ExactOptions {
  /** Default `supg-norm`. */
  readonly estimator?: Estimator;
  /** A cell is bisected if its η_K is above this. Default 1e-3. */
  readonly refineAbove?: number;
  /** It may be merged if its η_K is below this. Default: a twentieth of `refineAbove`. */
  readonly coarsenBelow?: number;
  /** Keeps the integral of the solution when the mesh changes. Default false. */
  readonly keepMass?: boolean;
}

type Settings = AdaptiveInTimeOptions &
  Required<Pick<AdaptiveInTimeOptions, 'estimator' | 'refineAbove' | 'coarsenBelow' | 'maxLevel'>>;

const KEYS = [
  ...['estimator', 'refineAbove', 'coarsenBelow', 'keepMass'],
  ...['maxUnknowns', 'maxCells', 'maxLevel', 'exact', 'errorQuadrature'],
];
const MAX_CELLS = 500_000;
const MAX_LEVEL = 12;

function settingsOf(options: AdaptiveInTimeOptions, dimension: number): Settings {
  checkKeys(options, KEYS, 'the options of adaptiveInTime');
  const { estimator = 'supg-norm', refineAbove = 1e-3, coarsenBelow = refineAbove / 20 } = options;
  const { maxLevel = MAX_LEVEL, maxUnknowns } = options;
  const { maxCells = maxUnknowns === undefined ? MAX_CELLS : undefined } = options;
  checkEstimatorInTime(estimator);
  checkLimits(options, dimension);
  checkSwitch(options.keepMass ?? false, 'keepMass');
  checkPositive(refineAbove, 'refineAbove');
  if (!(coarsenBelow >= 0 && coarsenBelow < refineAbove)) {
    const range = `at least 0 and below refineAbove, ${refineAbove}`;
    throw new FemError('invalid-input', `coarsenBelow must be ${range}, not ${coarsenBelow}.`);
  }
  return { ...options, estimator, refineAbove, coarsenBelow, maxLevel, maxCells };
}

/** A stepper can move to another mesh if all that it remembers is numbers and functions of the space. */
function checkNodal(memory: Memory, { dofCount }: Space): void {
  const fits = (value: Memory[string]): boolean =>
    typeof value === 'number' || value.length === dofCount;
  if (memory.u && Object.values(memory).every(fits)) return;
  throw new FemError('unsupported', 'This method cannot change its mesh during a run.');
}

/**
 * The mesh changes at the start of the next step, and not at the end of the last. So what a run
 * shows is the method's own solution, with its fluxes and indicators, on the mesh that gave it.
 */
class AdaptiveStepper extends EstimatingStepper {
  private time: number;
  /** True if the indicators have not been acted on yet. */
  private isDue = false;
  private past: MeshRecord[] = [];
  private pending: string[] = [];

  constructor(
    private readonly stageOn: (space: Space, options: TimeOptions) => Stage,
    private current: AdaptedSpace,
    start: number,
    private readonly settings: Settings,
    private readonly options: TimeOptions,
  ) {
    super(stageOn(current.space, options), settings.estimator);
    this.time = start;
    checkNodal(this.stage.stepper.save(), current.space);
    if (!options.resume) this.fitInitialData();
  }

  /** Repeats the first step on finer meshes, with the initial data taken afresh, until it marks nothing. */
  private fitInitialData(): void {
    const { time: from, options } = this;
    const first = this.current;
    for (let round = 1; ; round++) {
      reportProgress(options, { phase: 'refining', iteration: round });
      const start = this.stage.stepper.save();
      const length = Math.min(super.nextStep(from) ?? options.step!, options.end - from);
      this.stage.advance({ from, to: from + length, length }, false);
      const next = this.nextMesh(false);
      if (next === this.current) {
        this.stage.stepper.restore(start);
        this.stage.indicators.fill(0);
        return;
      }
      let { initial } = options;
      if (initial instanceof Float64Array) initial = transferBetween(first, next)(initial);
      this.current = next;
      this.stage = this.stageOn(next.space, { ...options, initial });
    }
  }

  private nextMesh(mayCoarsen: boolean): AdaptedSpace {
    const { current, settings } = this;
    const { refineAbove, coarsenBelow, maxLevel } = settings;
    const { indicators } = this.stage;
    const { levels } = current.hierarchy;
    const refine = levels.map((level, c) => +(indicators[c] > refineAbove && level < maxLevel));
    const coarsen = levels.map((_, c) => +(mayCoarsen && indicators[c] < coarsenBelow));
    const { next, limit } = adaptWithin(current, { refine, coarsen }, indicators, settings);
    const isTooDeep = indicators.some((value, c) => value > refineAbove && !refine[c]);
    for (const key of mayCoarsen ? [limit, isTooDeep && ('maxLevel' as const)] : []) {
      if (key)
        this.pending.push(
          `At times ${key}, ${settings[key]}, kept cells from being refined although their indicators were above refineAbove.`,
        );
    }
    return next;
  }

  /** The stepper's memory on the next mesh: the solution, and rates of change like it. */
  private carriedMemory(transfer: Transfer, next: Stage): Memory {
    const { stage, time, settings } = this;
    const memory = stage.stepper.save();
    const { fixed, values } = modelAt(next.model, time).constraints;
    const carry = (values: Float64Array): Float64Array => transfer(values, { keepBounds: false });
    const u = settings.keepMass
      ? transfer(memory.u as Float64Array, { keepBounds: false, keepMass: true, fixed })
      : carry(memory.u as Float64Array);
    // New nodes of the Dirichlet boundary take the data, which the old mesh only interpolated.
    const interpolated = carry(modelAt(stage.model, time).constraints.values);
    for (let i = 0; i < u.length; i++)
      if (fixed[i] && values[i] !== interpolated[i]) u[i] = values[i];
    const entries = Object.entries(memory).map(([key, value]) => [
      key,
      key === 'u' ? u : typeof value === 'number' ? value : carry(value),
    ]);
    return Object.fromEntries(entries);
  }

  private record(): MeshRecord {
    const { stage, time } = this;
    const { u, estimate } = super.solution();
    return { ...meshRecord({ ...stage.model, time }, u, estimate, this.settings), time };
  }

  override nextStep(time: number): number | undefined {
    const next = this.isDue ? this.nextMesh(true) : this.current;
    this.isDue = false;
    if (next !== this.current) {
      const stage = this.stageOn(next.space, { ...this.options, initial: 0 });
      stage.stepper.restore(this.carriedMemory(transferBetween(this.current, next), stage));
      this.past.push(this.record());
      [this.current, this.stage] = [next, stage];
      this.pending.push(...stage.stepper.warnings);
    }
    return super.nextStep(time);
  }

  override advance(interval: TimeInterval, isLast: boolean): ReturnType<Stepper['advance']> {
    const report = super.advance(interval, isLast);
    const { length = interval.length } = report;
    if (length === 0) return report;
    this.isDue = true;
    this.time = length === interval.length ? interval.to : interval.from + length;
    return { ...report, warnings: [...this.pending.splice(0), ...report.warnings] };
  }

  override solution(): Interpretation & StepEstimate {
    return { ...super.solution(), history: () => [...this.past, this.record()] };
  }

  override save(): Memory {
    return {
      ...super.save(),
      splits: Float64Array.from(this.current.hierarchy.splits),
      meshes: packRecords(this.past),
      clock: Float64Array.of(this.time, +this.isDue),
    };
  }

  override restore(memory: Memory): void {
    const { space, hierarchy } = this.current;
    const splits = Uint8Array.from(savedArray(memory, 'splits'));
    this.current = spaceLike(space, meshHierarchy(hierarchy.root, splits));
    this.stage = this.stageOn(this.current.space, { ...this.options, initial: 0 });
    super.restore(memory);
    this.past = unpackRecords(savedArray(memory, 'meshes'));
    const [time, isDue] = savedArray(memory, 'clock');
    [this.time, this.isDue] = [time, isDue === 1];
  }
}

/**
 * A method in time, on a mesh that follows the solution from that of `space` on. Each state of the
 * run has its own `space`; `stepEstimate` gives its estimate and the meshes so far.
 */
export function adaptiveInTime(
  method: MethodInTime,
  space: Space,
  equation: Equation,
  options: AdaptiveInTimeOptions = {},
): TransientMethod {
  const settings = settingsOf(options, space.mesh.dimension);
  const first = { hierarchy: meshHierarchy(space.mesh), space };
  const { time: start = 0 } = equation;
  const stageOn = (on: Space, clock: TimeOptions): Stage =>
    new Stage(method(on, equation), on, equation, settings.estimator, clock);
  return {
    start,
    stepper: (clock) => new AdaptiveStepper(stageOn, first, start, settings, clock),
  };
}
