import {
  bindEquation,
  cellNumbers,
  impliedBounds,
  sampleAtDofs,
  variesInTime,
} from '@fem/assembly';
import type { Equation, Field } from '@fem/assembly';
import type { Space } from '@fem/spaces';
import { Source } from '../file/source.js';
import { rangeOf } from '../report/report.js';
import { Values } from '../schema/values.js';
import { boundsCanMove } from '../time/tally.js';
import { automaticChoice, type AutomaticChoice } from './choose.js';
import { resolveMethod } from './options.js';

/** Where in a run data that vary are looked at: uneven, so that no period hides a flow. */
const SAMPLED_TIMES = [0, 0.17, 0.41, 0.73, 1];

/** What `auto` takes in time: as in the steady case, at the worst of some times, with `fct` for `afc`. */
export function automaticChoiceInTime(
  space: Space,
  equation: Equation,
  initial: Field,
  end: number,
): AutomaticChoice {
  const model = bindEquation(space, equation);
  const varies = model.materials.some(({ diffusion, velocity, reaction }) =>
    [...diffusion, ...velocity, reaction].some(variesInTime),
  );
  const severity = (time: number): number => {
    const { peclet, reaction } = cellNumbers({ ...model, time });
    return Math.max(peclet, reaction);
  };
  const times = varies ? SAMPLED_TIMES.map((share) => share * end) : [0];
  const severities = varies ? times.map(severity) : [0];
  const { method, reason, numbers } = automaticChoice(space, {
    ...equation,
    time: times[severities.indexOf(Math.max(...severities))],
  });
  const take = (choice: unknown, why: string): AutomaticChoice => ({
    method: resolveMethod(choice, new Values(new Map(), true), new Source()),
    reason: why,
    numbers,
  });
  if (method.name === 'galerkin') return take('galerkin', reason);
  if (method.name === 'afc') return take('fct', reason);
  const fault = `${reason.split(', afc needs')[0]}, fct needs degree 1`;
  const bounds = boundsCanMove(model)
    ? undefined
    : impliedBounds(model, undefined, rangeOf(sampleAtDofs(space, initial)));
  if (!bounds) return take('supg', `${fault}, and the data imply no fixed bounds`);
  return take(
    {
      name: 'bound-preserving',
      bounds: bounds.map((bound) => (Number.isFinite(bound) ? bound : null)),
    },
    `${fault}, and the data imply bounds`,
  );
}
