// John and Schmeyer (2008), "Finite element methods for time-dependent convection–diffusion–reaction
// equations with small diffusion", eqs. (9)–(11), times θΔt. That factor cancels the one in the
// step's coefficients, and leaves c + capacity/(θΔt) for the reaction.
import type { Cell, CellFlow, Step } from '@fem/assembly';
import { StepStorage } from '@fem/assembly/parts';
import { onlyInTime } from './obstacles.js';
import type { TauRule } from './residual-term.js';

const { max, min } = Math;

const formulas = {
  codina: ({ length: h, speed, eps }, c) => (h * h) / (4 * eps + 2 * h * speed + h * h * c),
  'franca-valentin': ({ length: h, speed, eps }, c) =>
    (h * h) / (max(c * h * h, 6 * eps) + max(6 * eps, 2 * h * speed)),
  klr: ({ length: h, speed, eps }, c, k) =>
    min(h / (2 * k * speed), 1 / c, (h * h) / (k ** 4 * eps)),
} satisfies Record<string, (flow: CellFlow, reaction: number, degree: number) => number>;

/** The parameters that are made for a time step. */
export type StepTau = keyof typeof formulas;

export const STEP_TAU_NAMES = Object.keys(formulas);

function stepOf({ model }: Cell, option: string): Step {
  if (!model.step) throw onlyInTime(option);
  return model.step;
}

/** Gives c + capacity/(θΔt) at the barycentre of a cell, or 0 if that is negative. */
export function stepReaction(option: string): (cell: Cell) => number {
  const centres: Cell[] = [];
  const storages: StepStorage[] = [];
  return (cell) => {
    const centre = cell.centre();
    const { code } = cell.shape;
    if (centres[code] !== centre) {
      centres[code] = centre;
      storages[code] = new StepStorage(centre, stepOf(cell, option));
    }
    return max(0, centre.data.reaction[0] + storages[code].evaluate()[0]);
  };
}

export function stepRule(name: StepTau): TauRule {
  const formula = formulas[name];
  const reactionOf = stepReaction(`tau: ${name}`);
  return (cell, flow) => {
    const reaction = reactionOf(cell);
    return flow.speed && formula(flow, reaction, cell.model.space.degree);
  };
}

/** A steady parameter times θΔt. */
export function scaledByStep(rule: TauRule): TauRule {
  return (cell, flow) => {
    const { theta, length } = stepOf(cell, 'scaleByStep');
    return theta * length * rule(cell, flow);
  };
}
