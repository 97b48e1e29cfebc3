import { FemError, withValues, type SparseMatrix } from '@fem/core';
import { variesInTime, type Field } from './coefficient.js';
import { galerkinTerm } from './galerkin-term.js';
import { groupConvection } from './group-convection.js';
import type { Material } from './materials.js';
import { withOnly, type Model } from './model.js';
import {
  boundaryLoad,
  boundaryMatrix,
  cellMatrix,
  massMatrix,
  sourceLoad,
} from './galerkin-pieces.js';

/**
 * A part of the discrete equations at a time and an iterate. While its data stay the same it
 * returns the very same object, which must not be changed.
 */
export type Part<T> = ((time: number, u: Float64Array) => T) & {
  /** The data that it depends on. */
  readonly fields: readonly Field[];
  readonly isConstant: boolean;
};

/** The options of `timeLevels`. */
export interface TimeLevelOptions {
  /** Interpolates the product of velocity and u (group finite elements). Default false. */
  readonly group?: boolean;
  /** Leaves the reaction out of `matrix`. Default false. */
  readonly explicitReaction?: boolean;
  /** Puts the reaction on the diagonal. Default false. */
  readonly lumpReaction?: boolean;
}

/** The Galerkin equations mass·u′ + matrix·u = load, on all dofs. Each part is assembled on demand. */
export interface TimeLevels {
  readonly mass: Part<SparseMatrix>;
  readonly matrix: Part<SparseMatrix>;
  readonly load: Part<Float64Array>;
  /** The reaction's own matrix. */
  readonly reaction: Part<SparseMatrix>;
  /** (b·∇φ_j, φ_i), whatever the form of the equation; or the group matrix. */
  readonly convection: Part<SparseMatrix>;
}

/**
 * A part that keeps its last two values: the two ends of a step. Solvers take their turns by whether
 * a matrix is new, so where u `isShared`, and may have changed on another rank, it always is.
 */
function keptPart<T>(
  isShared: boolean,
  fields: readonly Field[],
  make: (time: number, u: Float64Array) => T,
): Part<T> {
  const usesTime = fields.some(variesInTime);
  const usesSolution = fields.some((field) => field.usesSolution);
  let kept: { time: number; u?: Float64Array; value: T }[] = [];
  const get = (time: number, u: Float64Array): T => {
    if (usesSolution && isShared) return make(time, u);
    const entry = kept.find(
      (old) =>
        (!usesTime || old.time === time) && (!old.u || old.u.every((value, i) => value === u[i])),
    ) ?? { time, u: usesSolution ? u.slice() : undefined, value: make(time, u) };
    if (entry !== kept[0]) kept = [entry, ...kept.slice(0, 1)];
    return entry.value;
  };
  return Object.assign(get, { fields, isConstant: !usesTime && !usesSolution });
}

function sum([first, ...others]: readonly Float64Array[]): Float64Array {
  const total = first.slice();
  for (const other of others) for (let k = 0; k < total.length; k++) total[k] += other[k];
  return total;
}

function refuseAny(fields: readonly Field[], fault: string): void {
  if (fields.length > 0) throw new FemError('unsupported', `${fields[0].label} ${fault}.`);
}

/** The equations of a model at any time. What depends neither on time nor on u is assembled once. */
export function timeLevels(model: Model, options: TimeLevelOptions = {}): TimeLevels {
  const { group, explicitReaction, lumpReaction } = options;
  const { materials, facets } = model;
  const part = <T>(fields: readonly Field[], make: (time: number, u: Float64Array) => T): Part<T> =>
    keptPart(model.space.sharing !== undefined, fields, make);
  const fieldsNamed = (key: keyof Material): Field[] =>
    materials.flatMap((material) => material[key]);
  refuseAny(
    facets.filters.filter((field) => field.usesTime),
    'cannot depend on t: a facet keeps its kind of condition. Use Robin data whose coefficient changes',
  );
  refuseAny(
    fieldsNamed('capacity').filter((field) => field.usesSolution),
    'cannot depend on u',
  );
  // The group matrix is not integrated by parts, so it has no boundary integral to go with it.
  const at = (time: number): Model => ({
    ...model,
    time,
    isConservative: model.isConservative && !group,
  });
  const term = galerkinTerm({ lumpReaction });
  const cells = (keys: (keyof Material)[]): Part<SparseMatrix> =>
    part(keys.flatMap(fieldsNamed), (time, u) => cellMatrix(withOnly(at(time), ...keys), term, u));
  const convection = part(
    fieldsNamed('velocity'),
    group
      ? groupConvection(model)
      : (time) => cellMatrix({ ...withOnly(at(time), 'velocity'), isConservative: false }, term),
  );

  const natural = facets.inUse.filter(({ kind }) => kind !== 'dirichlet');
  const transfer = natural.flatMap(({ coefficient }) => coefficient ?? []);
  const isCrossed = at(0).isConservative || natural.some(({ kind }) => kind === 'flux');
  const keys = (['diffusion', 'velocity', 'reaction'] as const).filter(
    (key) => !(group && key === 'velocity') && !(explicitReaction && key === 'reaction'),
  );
  const isSteady = (key: keyof Material): boolean => cells([key]).isConstant;
  const matrices = [
    ...[keys.filter(isSteady), keys.filter((key) => !isSteady(key))]
      .filter((some) => some.length > 0)
      .map(cells),
    ...(group ? [convection] : []),
    part([...transfer, ...(isCrossed ? fieldsNamed('velocity') : [])], (time, u) =>
      boundaryMatrix(at(time), u),
    ),
  ];
  const loads = [
    part(fieldsNamed('source'), (time, u) => sourceLoad(at(time), u)),
    part([...transfer, ...natural.map(({ value }) => value)], (time, u) =>
      boundaryLoad(at(time), u),
    ),
  ];
  return {
    mass: part(fieldsNamed('capacity'), (time) => massMatrix(at(time))),
    matrix: part(
      matrices.flatMap(({ fields }) => fields),
      (time, u) => {
        const terms = matrices.map((get) => get(time, u));
        return withValues(terms[0], sum(terms.map(({ values }) => values)));
      },
    ),
    load: part(
      loads.flatMap(({ fields }) => fields),
      (time, u) => sum(loads.map((get) => get(time, u))),
    ),
    reaction: cells(['reaction']),
    convection,
  };
}
