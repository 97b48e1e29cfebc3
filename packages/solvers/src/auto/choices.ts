import type { BlockPreconditionerName } from '../blocks/block-system.js';
import type { KrylovMethod, PreconditionerName } from '../iterative/options.js';
import type { Survey } from './survey.js';
import {
  BLOCK_SKEW,
  CONVECTIVE_SKEW,
  HIGH_DEGREE_SKEW,
  MOST_GAUSS_SEIDEL_SKEW,
  MOST_MONOTONE_POSITIVE,
  MOST_PLAIN_ILU_SIDE,
  REACTIVE,
  WORK_PER_DIGIT,
} from './tuning.js';

/** A skew share below this is rounding. */
const SYMMETRIC_SKEW = 1e-12;

export interface Choice {
  readonly method: KrylovMethod;
  readonly preconditioner: PreconditionerName | BlockPreconditionerName;
  /** What it is expected to take, in products with the matrix. */
  readonly workPerDigit: number;
  /** It is passed over where streamlines close. */
  readonly needsOpenFlow?: boolean;
  /** It goes on however slowly it converges. */
  readonly isLastResort?: boolean;
}

const choice = (
  method: KrylovMethod,
  preconditioner: Choice['preconditioner'],
  workPerDigit: number,
): Choice => ({
  method,
  preconditioner,
  workPerDigit,
});

const LAST_RESORTS: readonly Choice[] = [
  { ...choice('gmres', 'multigrid-ilu', WORK_PER_DIGIT.lastResort), isLastResort: true },
  { ...choice('bicgstab', 'ilu', WORK_PER_DIGIT.lastResort), isLastResort: true },
];

function symmetricChoices({ reactive }: Survey): Choice[] {
  const multigrid = choice('cg', 'multigrid', WORK_PER_DIGIT.symmetricMultigrid);
  if (reactive < REACTIVE.rows) return [multigrid];
  return [choice('cg', 'gauss-seidel', WORK_PER_DIGIT.easy), multigrid];
}

function unsymmetricChoices({ skew, positive, reactive }: Survey, side: number): Choice[] {
  const isMonotone = positive <= MOST_MONOTONE_POSITIVE;
  const choices: Choice[] = [];
  if (reactive >= REACTIVE.rows) {
    choices.push(choice('bicgstab', 'ilu', WORK_PER_DIGIT.easy));
  } else if (skew > CONVECTIVE_SKEW) {
    const work = WORK_PER_DIGIT.easy + (isMonotone ? 0 : WORK_PER_DIGIT.convectivePerSide * side);
    const ilu = isMonotone || side <= MOST_PLAIN_ILU_SIDE ? 'ilu' : 'upwind-ilu';
    choices.push({ ...choice('bicgstab', ilu, work), needsOpenFlow: skew < HIGH_DEGREE_SKEW });
  }
  if (isMonotone || skew <= MOST_GAUSS_SEIDEL_SKEW) {
    choices.push(choice('gmres', 'multigrid', WORK_PER_DIGIT.multigrid));
  }
  return choices;
}

/** The iterative solvers to try in turn. `side` is the number of unknowns across the domain. */
export function iterativeChoices(traits: Survey, side: number): Choice[] {
  if (traits.hasZeroDiagonal) return [...LAST_RESORTS];
  return [
    ...(traits.skew < SYMMETRIC_SKEW ? symmetricChoices(traits) : unsymmetricChoices(traits, side)),
    choice('gmres', 'multigrid-ilu', WORK_PER_DIGIT.iluMultigrid),
    ...LAST_RESORTS,
  ];
}

/** The same for a matrix of blocks, from the traits of the equations of their means. */
export function blockChoices({ skew, reactive }: Survey): Choice[] {
  const isReactive = reactive >= REACTIVE.rows;
  const ilu = choice('gmres', 'block-ilu', WORK_PER_DIGIT.easy);
  return [
    ...(isReactive || skew > BLOCK_SKEW ? [{ ...ilu, needsOpenFlow: !isReactive }] : []),
    choice('gmres', 'block-multigrid', WORK_PER_DIGIT.blockMultigrid),
    { ...choice('gmres', 'block-multigrid', WORK_PER_DIGIT.lastResort), isLastResort: true },
    { ...choice('bicgstab', 'block-ilu', WORK_PER_DIGIT.lastResort), isLastResort: true },
    ...LAST_RESORTS.slice(1),
  ];
}
