// The numbers by which `auto` chooses. Work is counted in products with the matrix as given.

/** Up to this many unknowns, the direct solver is used without further thought. */
export const SMALL_SIZE = 2000;

/** A factorisation costs `base + growth · unknowns^power`, by dimension, until it is analysed. */
export const FACTORISATION_WORK = {
  1: { base: 60, growth: 0, power: 0 },
  2: { base: 130, growth: 0.12, power: 0.5 },
  3: { base: 150, growth: 0.03, power: 1 },
};

/** What a factorisation costs beside its analysis and its flops. */
export const FRONT_WORK = 60;

/** Dense flops that take as long as one entry of a sparse product, on one thread. */
export const FLOPS_PER_ENTRY = 25;

/** A solve with finished factors, its residual included: `base + perDigit · digits`. */
export const SUBSTITUTION_WORK = { base: 15, perDigit: 1.5 };

/** Ordering and copying the matrix, which all iterative choices share. */
export const PREPARATION_WORK = 20;

/** Setting up each preconditioner. */
export const SETUP_WORK = {
  'gauss-seidel': 1,
  ilu: 6,
  'upwind-ilu': 10,
  multigrid: 25,
  'multigrid-ilu': 40,
  'block-ilu': 2,
  'block-multigrid': 6,
};

/** The work for one decimal digit of the residual. */
export const WORK_PER_DIGIT = {
  /** One-level methods, where the row sums are large or the flow of an M-matrix is open. */
  easy: 4,
  /** ILU for stabilised convection, for each unknown along a side of the domain. */
  convectivePerSide: 0.15,
  symmetricMultigrid: 15,
  multigrid: 30,
  iluMultigrid: 50,
  /** Multigrid on the means of a matrix of blocks, whose penalties make it slow. */
  blockMultigrid: 35,
  lastResort: 250,
};

/** A row is reactive if its sum is this share of its diagonal; a matrix, if so many rows are. */
export const REACTIVE = { rowSum: 0.1, rows: 0.9 };

/** Above this skew share among the means of blocks, their ILU in downstream order is tried alone. */
export const BLOCK_SKEW = 0.3;

/** Convection dominates above this skew share. */
export const CONVECTIVE_SKEW = 0.8;

/** Above this skew share, Gauss-Seidel no longer smooths a matrix with positive entries. */
export const MOST_GAUSS_SEIDEL_SKEW = 1.1;

/** With more unknowns than this along a side, the ILU of stabilised convection needs upwinding. */
export const MOST_PLAIN_ILU_SIDE = 150;

/** Positive entries off the diagonal up to this share of it leave a matrix nearly an M-matrix. */
export const MOST_MONOTONE_POSITIVE = 0.02;

/** Streamlines count as closed if this share of the flow runs against the downstream order. */
export const CYCLIC_SHARE = 0.2;

/** Only elements of higher degree reach this skew share. Their flow has cycles within each cell. */
export const HIGH_DEGREE_SKEW = 1.75;

/**
 * A choice is judged once it has had `steps`, and a `share` of its expected work. One-level methods
 * get more, because their residual falls only after the iteration has crossed the domain.
 */
export const GRACE = { steps: 8, share: 0.5, sweepShare: 1.25 };

/** A choice goes on while what it still needs is at most this many times the next one's work. */
export const PERSISTENCE = 2;

/** A last resort ends after `most` steps, or `stalled` steps that fail to halve the residual. */
export const LAST_RESORT_STEPS = { most: 3000, stalled: 300 };
