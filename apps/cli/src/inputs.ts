import { FemError } from '@fem/core';
import { existsSync, realpathSync } from 'node:fs';

/** The files that a command reads, none of which it may write. */
export class Inputs {
  private readonly paths = new Set<string>();

  /** The outputs are checked against each input as it is read, and so before any long solve. */
  constructor(private readonly outputs: readonly string[]) {}

  readonly note = (path: string): void => {
    if (existsSync(path)) this.paths.add(realpathSync(path));
    this.outputs.forEach(this.protect);
  };

  readonly protect = (path: string): void => {
    if (!existsSync(path) || !this.paths.has(realpathSync(path))) return;
    throw new FemError(
      'invalid-input',
      `"${path}" is an input of this run, and writing to it would destroy it. Choose another name.`,
    );
  };
}
