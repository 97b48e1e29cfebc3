import type { Model } from '@fem/assembly';
import { maxAbs, type SparseMatrix } from '@fem/core';
import type { ThetaInterval } from '@fem/time';
import { combine } from '@fem/time/parts';
import { checkBounded, onBehalfOf } from './breakdown.js';
import type { Feedback } from './feedback.js';
import type { State } from './state.js';
import type { Update } from './update.js';

/** A field of a system, ready to step. */
export interface Member {
  readonly name: string;
  readonly model: Model;
  readonly initial: Float64Array;
  readonly isPointwise: boolean;
  readonly update: Update;
  readonly feedback?: Feedback;
}

/** Two ways to update the current state, field by field. They leave the same states alone. */
export interface Sweeps {
  /** Solves for each field in the given order. */
  plain(): void;
  /** Costs less and converges faster. `isRenewed` makes its matrices anew, as the first call must. */
  relaxed(isRenewed: boolean): void;
}

/** The part of a field's size by which it is raised, to see how the pointwise ones answer. */
const NUDGE = 1e-6;

/** Begins a step for all fields. */
export function sweepsOf(
  state: State,
  members: readonly Member[],
  interval: ThetaInterval,
): Sweeps {
  const { to } = interval;
  const all = members.map(({ name, update, isPointwise, feedback }) => {
    const x = state.current[name];
    const step = onBehalfOf(name, to, () => update.begin(interval, state.old[name]));
    const run = (work: () => void): void => {
      onBehalfOf(name, to, work);
      checkBounded(name, to, x);
    };
    const solve = (): void => run(() => step.solve(x));
    const relax = (renewal?: { feedback?: SparseMatrix }): void =>
      run(() => step.relax(x, renewal));
    return { name, x, isPointwise, feedback, solve, relax };
  });
  const pointwise = all.filter(({ isPointwise }) => isPointwise);
  const moving = all.filter(({ isPointwise }) => !isPointwise);

  // There and back, so that they answer a moving field within the sweep, in whatever order they are.
  const settle = (isRenewed: boolean): void => {
    for (const { relax } of pointwise) relax(isRenewed ? {} : undefined);
    for (const { relax } of pointwise.slice(0, -1).reverse()) relax();
  };
  /** Settles the pointwise fields, and returns the slope of any field's answer to a rise of x. */
  const settleAndProbe = (x: Float64Array): ((signal: string) => Float64Array) => {
    const nudge = NUDGE * (maxAbs(x) || 1);
    const saved = all.map((member) => member.x.slice());
    for (let i = 0; i < x.length; i++) x[i] += nudge;
    settle(true);
    const raised = new Map(all.map((member) => [member.name, member.x.slice()]));
    all.forEach((member, k) => member.x.set(saved[k]));
    settle(false);
    return (signal) => combine(1 / nudge, raised.get(signal)!, -1 / nudge, state.current[signal]);
  };

  return {
    plain: () => all.forEach(({ solve }) => solve()),
    relaxed(isRenewed) {
      if (!isRenewed || !moving.some(({ feedback }) => feedback)) settle(isRenewed);
      const renewals = moving.map(({ name, x, feedback }) =>
        isRenewed
          ? { feedback: feedback && onBehalfOf(name, to, () => feedback(to, settleAndProbe(x))) }
          : undefined,
      );
      moving.forEach(({ relax }, k) => relax(renewals[k]));
    },
  };
}
