import { readFileBytes } from '@fem/io/node';
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Cluster } from '../distributed/cluster.js';
import type { Source } from '../file/source.js';
import { parseProblem, type Problem } from '../problem.js';

/** The options of `loadProblem`. */
export interface LoadOptions {
  /** Changes of the form `key.path=value`, as `--set` takes them. */
  readonly set?: readonly string[];
  /** Told the full path of each file as it is read. */
  readonly onRead?: (path: string) => void;
  /** From `loadCluster`: its ranks then solve the problem together. */
  readonly petsc?: Cluster;
}

/** By the source, which a problem shares with those that `with` makes of it. */
const folders = new WeakMap<Source, string>();

/** Where a file that a problem names belongs: beside its file, if it has one. */
export function problemPath(problem: Problem, name: string): string {
  return isAbsolute(name) ? name : join(folders.get(problem.source) ?? '.', name);
}

/** Reads a problem file. The files that it names are taken relative to it. */
export function loadProblem(path: string, { set, onRead, petsc }: LoadOptions = {}): Problem {
  const read = (file: string): Uint8Array => {
    onRead?.(resolve(file));
    return readFileBytes(file);
  };
  const readFile = (name: string): Uint8Array => {
    // A path typed on Windows has backslashes.
    const [typed, portable] = [name, name.replaceAll('\\', '/')].map((file) =>
      resolve(dirname(path), file),
    );
    return read(existsSync(typed) ? typed : portable);
  };
  const problem = parseProblem(read(path), { name: path, set, readFile });
  problem.petsc = petsc;
  folders.set(problem.source, dirname(path));
  return problem;
}
