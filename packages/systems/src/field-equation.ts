import { bindEquation } from '@fem/assembly';
import type { Equation, Model } from '@fem/assembly';
import {
  AXES,
  timeLevels,
  toField,
  variesInTime,
  withOnly,
  type Part,
  type TimeLevels,
} from '@fem/assembly/parts';
import { withValues, type SparseMatrix } from '@fem/core';
import type { Space } from '@fem/spaces';
import { addToDiagonal, matrixSum, recall, rowSums } from '@fem/time/parts';
import { addReactionAndTaxis, addSource } from './coupling-terms.js';
import { hasCoupling, isCoupling, mapCouplings, sampleCoupling } from './coupling.js';
import type { CoupledCoefficient } from './coupling.js';
import type { CoupledField } from './fields.js';
import type { PointTable } from './point-table.js';
import { boundField, type State } from './state.js';

/** What the fields of a system share. */
export interface Context {
  readonly space: Space;
  readonly state: State;
  readonly quadrature: number;
  /** Is built when first asked for. */
  table(): PointTable;
}

/** The values of a coefficient at all points, at a time. They may lie in the table's work space. */
type Sampler = (time: number) => Float64Array;

/** A field's equation as if the other fields were data. */
export function bindField(
  { space, state, quadrature }: Pick<Context, 'space' | 'state'> & { quadrature?: number },
  field: Omit<CoupledField, 'initial'>,
): Model {
  const { diffusion, velocity, reaction, source, capacity, form, regions, boundary } = field;
  const given = { diffusion, velocity, reaction, source, capacity, form, regions, boundary };
  const equation = mapCouplings(given, '', (coupling) => boundField(coupling, space, state));
  return bindEquation(space, { ...(equation as Equation), quadrature });
}

/** `slot` is the table's work space for the result; all from `firstFree` on may be overwritten. */
function samplerOf(
  { state, table: tableOf }: Context,
  coefficient: CoupledCoefficient,
  label: string,
  slot: number,
  firstFree: number,
): Sampler {
  const table = tableOf();
  if (!isCoupling(coefficient)) {
    const field = toField(coefficient, label);
    const sampled = recall((time: number) => table.sample(field, time), 2);
    return (time) => sampled(variesInTime(field) ? time : 0);
  }
  return (time) => {
    const inputs = coefficient.variables.map((name, k) => {
      const axis = AXES.find((known) => known === name);
      if (axis) return table.coordinate(axis);
      const out = table.scratch(firstFree + k);
      return name === 't' ? out.fill(time) : table.interpolate(state.at(time)[name], out);
    });
    return sampleCoupling(coefficient, table.count, inputs, table.scratch(slot));
  };
}

/** A part that follows the state. It is assembled once for each version of a level. */
function following<T>(state: State, make: (time: number, u: Float64Array) => T): Part<T> {
  const kept: Partial<Record<'old' | 'current', { version: number; value: T }>> = {};
  const get = (time: number, u: Float64Array): T => {
    const level = time === state.from ? 'old' : 'current';
    const version = state.versions[level];
    if (kept[level]?.version !== version) kept[level] = { version, value: make(time, u) };
    return kept[level].value;
  };
  return Object.assign(get, { fields: [], isConstant: false });
}

/**
 * The Galerkin equations of one field, at either end of the step in hand. Taxis, and a reaction or
 * source that couples, come from the table of points; the rest is assembled as for one field.
 */
export function fieldLevels(
  context: Context,
  field: CoupledField,
  lumpReaction = false,
): TimeLevels {
  const { state, table } = context;
  const { taxis = [], regions = [] } = field;
  const [reaction, source] = (['reaction', 'source'] as const).map((key) =>
    isCoupling(field[key]) && regions.every((region) => region[key] === undefined)
      ? samplerOf(context, field[key], key, 0, taxis.length + 1)
      : undefined,
  );
  const signals = taxis.map(({ field: name, sensitivity }, k) => ({
    name,
    sensitivity: samplerOf(
      context,
      sensitivity,
      `taxis[${k}].sensitivity`,
      k + 1,
      taxis.length + 1,
    ),
  }));

  const rest = {
    ...field,
    taxis: undefined,
    ...(reaction && { reaction: 0 }),
    ...(source && { source: 0 }),
  };
  const model = bindField(context, rest);
  const lasting = timeLevels(model, { lumpReaction });
  // Levels keep what they assemble for a time, which is no use where the fields come into it.
  const isMatrixCoupled = hasCoupling([{ ...rest, source: 0 }]);
  const isLoadCoupled = hasCoupling([rest.source, rest.regions, rest.boundary]);
  const levelsFor = (isCoupled: boolean): TimeLevels =>
    isCoupled ? timeLevels(model, { lumpReaction }) : lasting;

  const assembleMatrix = (time: number, u: Float64Array): SparseMatrix => {
    const plain = levelsFor(isMatrixCoupled).matrix(time, u);
    if (!reaction && signals.length === 0) return plain;
    const matrix = withValues(plain, plain.values.slice());
    const rates = reaction?.(time);
    const followed = signals.map(({ name, sensitivity }) => ({
      values: state.at(time)[name],
      sensitivity: sensitivity(time),
    }));
    addReactionAndTaxis(table(), lumpReaction ? undefined : rates, followed, matrix.values);
    if (!rates || !lumpReaction) return matrix;
    const lumped = new Float64Array(u.length);
    addSource(table(), rates, lumped);
    return addToDiagonal(matrix, 1, lumped);
  };
  const assembleLoad = (time: number, u: Float64Array): Float64Array => {
    const load = levelsFor(isLoadCoupled).load(time, u).slice();
    if (source) addSource(table(), source(time), load);
    return load;
  };
  const isPlain = !isMatrixCoupled && !reaction && signals.length === 0;
  const matrix = isPlain ? lasting.matrix : following(state, assembleMatrix);

  // What the convex limiter takes for convection: all but diffusion, less the row sums.
  const diffusive = withOnly(model, 'diffusion');
  const lastingDiffusion = timeLevels(diffusive);
  const convection = following(state, (time, u) => {
    const diffusion = (isMatrixCoupled ? timeLevels(diffusive) : lastingDiffusion).matrix(time, u);
    const moving = matrixSum(matrix(time, u), -1, diffusion);
    return addToDiagonal(moving, -1, rowSums(moving));
  });
  const load = isLoadCoupled || source ? following(state, assembleLoad) : lasting.load;
  return { ...lasting, matrix, load, convection };
}
