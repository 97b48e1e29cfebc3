import { cellNumbers, impliedBounds, sampleAtDofs } from '@fem/assembly';
import type { CellNumbers, Field, Model } from '@fem/assembly';
import { variesInTime } from '@fem/assembly/parts';
import { rangeOf } from '../report/report.js';
import { boundsCanMove } from '../time/tally.js';
import { chooseByNumbers, type AutomaticChoice } from './choose.js';
import type { MethodChoice } from './method.js';

/** Where in a run data that vary are looked at: uneven, so that no period hides a flow. */
const SAMPLED_TIMES = [0, 0.17, 0.41, 0.73, 1];

const severity = ({ peclet, reaction }: CellNumbers): number => Math.max(peclet, reaction);

function cureInTime(model: Model, initial: Field, fault: string): [string | MethodChoice, string] {
  if (model.space.degree === 1) return ['fct', fault];
  const bounds = boundsCanMove(model)
    ? undefined
    : impliedBounds(
        model,
        undefined,
        rangeOf(sampleAtDofs(model.space, initial), model.space.sharing),
      );
  if (!bounds) return ['supg', `${fault}, fct needs degree 1, and the data imply no fixed bounds`];
  return [
    {
      name: 'bound-preserving',
      bounds: bounds.map((bound) => (Number.isFinite(bound) ? bound : null)),
    },
    `${fault}, fct needs degree 1, and the data imply bounds`,
  ];
}

/** What `auto` takes in time: as in the steady case, at the worst of some times, with `fct` for `afc`. */
export function automaticChoiceInTime(model: Model, initial: Field, end: number): AutomaticChoice {
  const varies = model.materials.some(({ diffusion, velocity, reaction }) =>
    [...diffusion, ...velocity, reaction].some(variesInTime),
  );
  const worst = (varies ? SAMPLED_TIMES : [0])
    .map((share) => cellNumbers({ ...model, time: share * end }))
    .reduce((most, numbers) => (severity(numbers) > severity(most) ? numbers : most));
  return chooseByNumbers(worst, (fault) => cureInTime(model, initial, fault), true);
}
