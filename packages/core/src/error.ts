/** Every error code, and whether it means that the input is at fault. */
const BAD_INPUT = {
  /** An argument, option or problem-file value that makes no sense. */
  'invalid-input': true,
  /** A formula that cannot be parsed. */
  'invalid-expression': true,
  /** A file that breaks the rules of its format. */
  'invalid-file': true,
  /** Cells that do not form a mesh. */
  'invalid-mesh': true,
  /** A file that cannot be read or written. */
  'file-access': true,
  /** A valid request that this version, or this method, cannot honour. */
  unsupported: true,
  /** Input past a stated limit of size or nesting. */
  'limit-exceeded': true,
  /** A system with no solution, or with many. */
  singular: false,
  /** Sources and fluxes that do not balance, where nothing else could take up the difference. */
  'incompatible-data': false,
  'not-converged': false,
  'out-of-memory': false,
  cancelled: false,
} as const;

/** The kind of a `FemError`, for a program to act on. */
export type ErrorCode = keyof typeof BAD_INPUT;

/** The error that all packages throw. Its message is one paragraph, fit to show to a user. */
export class FemError extends Error {
  override readonly name: string = 'FemError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  /** True if the input is at fault, false if the solver gave up on valid input. */
  get isBadInput(): boolean {
    return BAD_INPUT[this.code];
  }
}
