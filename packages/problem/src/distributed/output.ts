import type { Ranks } from '@fem/core';
import { outputEnding, outputFiles, type OutputFile } from '../report/files.js';
import type { Result } from '../report/result.js';
import { ranksOf } from './cluster.js';
import { wholeResult } from './pieces.js';

/** The files that this rank writes of a result: its pieces, and on rank 0 all that are not in pieces. */
export function filesOfRank(result: Result, paths: readonly string[]): OutputFile[] {
  const { rank } = ranksOf(result.problem);
  const needsWhole = (path: string): boolean => !['.pvtu', '.json'].includes(outputEnding(path));
  const whole = paths.some(needsWhole) ? wholeResult(result) : undefined;
  return paths
    .filter((path) => rank === 0 || outputEnding(path) === '.pvtu')
    .flatMap((path) => outputFiles(needsWhole(path) ? whole! : result, path));
}

/** Writes each rank's files. A PVTU file waits until all the pieces that it lists are there. */
export function writeTogether(
  ranks: Ranks,
  files: readonly OutputFile[],
  write: (path: string, content: OutputFile['content']) => void,
): void {
  for (const isList of [false, true]) {
    ranks.together(() => {
      for (const { path, content } of files)
        if (/\.pvtu$/i.test(path) === isList) write(path, content);
    });
  }
}
