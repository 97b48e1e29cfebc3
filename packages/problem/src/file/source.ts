import { FemError } from '@fem/core';
import { trapHint } from './yaml-traps.js';

/** The keys and list positions that lead to a value of a problem. */
export type Path = readonly PropertyKey[];

function pathText(path: Path): string {
  const parts = path.map((part, k) =>
    typeof part === 'number' ? `[${part}]` : `${k > 0 ? '.' : ''}${String(part)}`,
  );
  return parts.join('');
}

/** An error in a problem, which knows where it is. */
export class ProblemError extends FemError {
  /** The value at fault. */
  readonly path: Path;
  /** Its line in the file, from 1, if it came from one. */
  readonly line: number | undefined;
  /** The message without the place at its start. */
  readonly reason: string;

  constructor(
    code: FemError['code'],
    message: string,
    { path, line, reason }: Pick<ProblemError, 'path' | 'line' | 'reason'>,
    options?: ErrorOptions,
  ) {
    super(code, message, options);
    this.path = path;
    this.line = line;
    this.reason = reason;
  }
}

const lacksPlace = (error: unknown): error is FemError =>
  error instanceof FemError && error.isBadInput && !(error instanceof ProblemError);

/** Where a file has a path. Lines count from 1. */
export interface Place {
  /** Of its key, or of the nearest one above it. */
  readonly line?: number;
  /** Of its value, if that is neither a list nor a map. It may be a later line than the key's. */
  readonly valueLine?: number;
}

/** Where a problem came from, for messages that name the place. */
export class Source {
  /** The paths that `--set` or its like has replaced. */
  readonly overridden: Path[] = [];
  private readonly pathsByLabel = new Map<string, Path>();

  constructor(
    private readonly name?: string,
    private readonly text = '',
    private readonly findPlace: (path: Path) => Place = () => ({}),
  ) {}

  private isOverridden(path: Path): boolean {
    return this.overridden.some((set) => set.every((part, k) => String(part) === String(path[k])));
  }

  private placeOf(path: Path): Place {
    return this.isOverridden(path) ? {} : this.findPlace(path);
  }

  /** For instance "plate.yaml, line 7: equation.source". */
  label(path: Path, line = this.placeOf(path).line): string {
    const place = this.isOverridden(path) ? ['--set'] : [this.name, line && `line ${line}`];
    return [place.filter(Boolean).join(', '), pathText(path)].filter(Boolean).join(': ');
  }

  /**
   * The label for a coefficient that is evaluated later. The other packages start an error about it
   * with its label, by which `locating` and `at` find the path again.
   */
  coefficientLabel(path: Path): string {
    const label = this.label(path);
    this.pathsByLabel.set(label, path);
    return label;
  }

  /** An error about the value at `path`, with a hint if its line holds one of the traps of YAML. */
  error(
    path: Path,
    message: string,
    code: FemError['code'] = 'invalid-input',
    { line, valueLine }: Place = this.placeOf(path),
  ): ProblemError {
    const hintOn = (k: number | undefined): string | undefined =>
      k ? trapHint(this.text.split('\n', k)[k - 1] ?? '') : undefined;
    const hint = hintOn(line) ?? hintOn(valueLine);
    const reason = hint ? `${message} ${hint}` : message;
    const text = [this.label(path, line), reason].filter(Boolean).join(': ');
    return new ProblemError(code, text, { path, line, reason });
  }

  /** The same error with its path and line, if it is about a coefficient that has a label from here. */
  private located(error: FemError): ProblemError | undefined {
    const { code, message } = error;
    for (const [label, path] of this.pathsByLabel) {
      const rest = message.slice(label.length);
      if (!message.startsWith(label) || !/^[ ,]/.test(rest)) continue;
      const { line } = this.placeOf(path);
      const reason = pathText(path) + rest;
      return new ProblemError(code, message, { path, line, reason }, { cause: error });
    }
    return undefined;
  }

  /** Runs `work`, and gives a complaint about a coefficient its path and line. */
  locating<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw (lacksPlace(error) && this.located(error)) || error;
    }
  }

  /** The same, but puts the place of `path` in front of any other complaint about the input. */
  at<T>(path: Path, work: () => T): T {
    try {
      return this.locating(work);
    } catch (error) {
      if (!lacksPlace(error)) throw error;
      const { code, message: reason } = error;
      const place = { path, line: this.placeOf(path).line, reason };
      throw new ProblemError(code, `${this.label(path)}: ${reason}`, place, { cause: error });
    }
  }
}
