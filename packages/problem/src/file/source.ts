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
  constructor(
    code: FemError['code'],
    message: string,
    /** The value at fault. */
    readonly path: Path,
    /** Its line in the file, from 1, if it came from one. */
    readonly line: number | undefined,
  ) {
    super(code, message);
  }
}

/** Where a problem came from, for messages that name the place. */
export class Source {
  /** The paths that `--set` or its like has replaced. */
  readonly overridden: Path[] = [];

  constructor(
    private readonly name?: string,
    private readonly text = '',
    private readonly findLine: (path: Path) => number | undefined = () => undefined,
  ) {}

  private isOverridden(path: Path): boolean {
    return this.overridden.some((set) => set.every((part, k) => String(part) === String(path[k])));
  }

  private lineOf(path: Path): number | undefined {
    return this.isOverridden(path) ? undefined : this.findLine(path);
  }

  /** For instance "plate.yaml, line 7: equation.source". */
  label(path: Path, line = this.lineOf(path)): string {
    const place = this.isOverridden(path) ? ['--set'] : [this.name, line && `line ${line}`];
    return [place.filter(Boolean).join(', '), pathText(path)].filter(Boolean).join(': ');
  }

  /** An error about the value at `path`, with a hint if its line holds one of the traps of YAML. */
  error(
    path: Path,
    message: string,
    code: FemError['code'] = 'invalid-input',
    line = this.lineOf(path),
  ): ProblemError {
    const [own = '', next = ''] = line ? this.text.split('\n', line + 1).slice(line - 1) : [];
    // A key that ends its line has its value on the next.
    const hint = trapHint(/:\s*$/.test(own) && message.includes('but found') ? next : own);
    const text = [this.label(path, line), message].filter(Boolean).join(': ');
    return new ProblemError(code, hint ? `${text} ${hint}` : text, path, line);
  }

  /** Runs `work`, and puts the place of `path` in front of any complaint about the input. */
  at<T>(path: Path, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof FemError) || error instanceof ProblemError || !error.isBadInput)
        throw error;
      const line = this.lineOf(path);
      throw new ProblemError(error.code, `${this.label(path)}: ${error.message}`, path, line);
    }
  }
}
