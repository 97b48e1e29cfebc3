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

/** Edits (insert, delete, replace, swap neighbours) that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, swapped ? older[j - 2] + 1 : replace);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearestWord(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.slice(0, 100).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const known = candidate.slice(0, 100).toLowerCase();
    const distance = editDistance(typed, known);
    const isShortForm = typed.length >= 3 && known.startsWith(typed);
    const isClose = isShortForm || 2 * distance <= Math.max(typed.length, known.length);
    if (isClose && distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

const MOST_LISTED = 30;

/** The end of an error message about an unknown word: the nearest valid one, and the choices. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  const all = [...candidates];
  if (all.length === 0) return 'There are none to choose from.';
  const nearest = nearestWord(word, all);
  const listed = all.slice(0, MOST_LISTED).join(', ') + (all.length > MOST_LISTED ? ', …' : '');
  return `${nearest === undefined ? '' : `Did you mean "${nearest}"? `}The choices are: ${listed}.`;
}
