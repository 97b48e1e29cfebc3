import type { Coefficient } from '@fem/assembly';
import { checkChoice, checkKeys, checkPositive, FemError } from '@fem/core';

/** When grid lines come and go. Jumps are in the units of u, and sizes in those of x. */
export interface GridAdaptation {
  /** Halve an interval across which u jumps by more than this. Default 0.1. */
  readonly refineAbove?: number;
  /** Remove a line if the jumps on both its sides are below this. Default 0.001. */
  readonly coarsenBelow?: number;
  /** Refinement makes no interval shorter than this. Default 0.001. */
  readonly minSize?: number;
  /** Coarsening makes no interval longer than this. Default 0.1. */
  readonly maxSize?: number;
}

/** The options of `finiteDifference`. */
export interface FiniteDifferenceOptions {
  /** Default `weno`, which needs equal spacing along each axis. */
  readonly convection?: 'upwind' | 'eno' | 'weno';
  /** For `eno` only. Default 3. */
  readonly order?: 2 | 3;
  /** For `weno` only: 1 (default) as in John and Novo, 2 as in Jiang and Shu. */
  readonly weightPower?: 1 | 2;
  /** For `weno` only: what is added to the smoothness indicators, a squared slope. Default 1e-6. */
  readonly weightEpsilon?: number;
  /** Adds and removes whole grid lines after each step. Not for `weno`. */
  readonly adapt?: GridAdaptation;
  /** True, or not 0, inside the domain. The nodes outside are held at 0. */
  readonly mask?: Coefficient | ((x: number, y: number, z: number) => boolean);
}

/** The options with every default filled in. */
export type Settings = Required<Omit<FiniteDifferenceOptions, 'adapt' | 'mask'>> & {
  readonly adapt?: Required<GridAdaptation>;
  readonly mask?: FiniteDifferenceOptions['mask'];
};

const OWNERS = { order: 'eno', weightPower: 'weno', weightEpsilon: 'weno' } as const;

function check(holds: boolean, message: string): void {
  if (!holds) throw new FemError('invalid-input', message);
}

function resolveAdaptation(given: GridAdaptation): Required<GridAdaptation> {
  check(typeof given === 'object' && given !== null, 'adapt must be an object; {} is the default.');
  const { refineAbove = 0.1, coarsenBelow = 0.001, minSize = 0.001, maxSize = 0.1 } = given;
  const adapt = { refineAbove, coarsenBelow, minSize, maxSize };
  checkKeys(given, Object.keys(adapt), 'adapt');
  for (const [key, value] of Object.entries(adapt)) checkPositive(value, `adapt.${key}`);
  check(
    coarsenBelow < refineAbove,
    `adapt.coarsenBelow (${coarsenBelow}) must be below adapt.refineAbove (${refineAbove}).`,
  );
  check(
    minSize <= maxSize,
    `adapt.minSize (${minSize}) must not be above adapt.maxSize (${maxSize}).`,
  );
  return adapt;
}

export function resolveOptions(options: FiniteDifferenceOptions): Settings {
  const keys = ['convection', ...Object.keys(OWNERS), 'adapt', 'mask'];
  checkKeys(options, keys, 'the options of finite-difference');
  const { convection = 'weno', order = 3, weightPower = 1, weightEpsilon = 1e-6, mask } = options;
  checkChoice(convection, ['upwind', 'eno', 'weno'], 'convection');
  for (const [key, owner] of Object.entries(OWNERS)) {
    check(
      options[key as keyof typeof OWNERS] === undefined || convection === owner,
      `"${key}" is an option of ${owner}, but the convection is ${convection}. Leave it out.`,
    );
  }
  check(order === 2 || order === 3, `The order of eno must be 2 or 3, not ${order}.`);
  check([1, 2].includes(weightPower), `weightPower must be 1 or 2, not ${weightPower}.`);
  checkPositive(weightEpsilon, 'weightEpsilon');
  const adapt = options.adapt === undefined ? undefined : resolveAdaptation(options.adapt);
  return { convection, order, weightPower, weightEpsilon, adapt, mask };
}
