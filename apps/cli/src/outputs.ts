import { FemError } from '@fem/core';
import { checkWritable, writeFileAtomic } from '@fem/io/node';
import { outputEnding, type OutputFile } from '@fem/problem';
import { existsSync, realpathSync } from 'node:fs';

/** The files that a command writes. None of them may be one that it reads. */
export class Outputs {
  private readonly inputs = new Set<string>();

  /** Checks the paths at once, so that a slip in one does not show only after a long solve. */
  constructor(
    readonly paths: readonly string[] = [],
    endings?: readonly string[],
  ) {
    for (const path of paths) {
      outputEnding(path, endings);
      checkWritable(path);
    }
  }

  readonly noteInput = (path: string): void => {
    if (existsSync(path)) this.inputs.add(realpathSync(path));
    this.paths.forEach((output) => this.protectInputs(output));
  };

  private protectInputs(path: string): void {
    if (!existsSync(path) || !this.inputs.has(realpathSync(path))) return;
    throw new FemError(
      'invalid-input',
      `"${path}" is an input of this run, and writing to it would destroy it. Choose another name.`,
    );
  }

  /** Writes files that are all made already, and returns their paths. */
  write(files: readonly OutputFile[]): string[] {
    for (const { path } of files) this.protectInputs(path);
    for (const { path, content } of files) writeFileAtomic(path, content);
    return files.map(({ path }) => path);
  }
}
