import { checkChoice } from '@fem/core';
import { writeFileAtomic } from '@fem/io/node';
import { toPng } from '@fem/plot';
import { join } from 'node:path';
import { errorAgainstTime, overshootAgainstSmearing } from './figures.js';
import { COURSES } from './problems.js';
import { race, type Standing } from './race.js';

export interface ChooseOptions {
  /** The cells along a side of each mesh. The pictures show the last. */
  readonly cells: readonly number[];
  readonly methods?: string[];
  readonly limit: number;
  readonly folder: string;
  readonly json?: boolean;
}

function tableOf(standings: readonly Standing[]): string {
  const errorOf = ({ laps, stopped }: Standing): number =>
    stopped ? Number.MAX_VALUE : laps.at(-1)!.error;
  const rows = standings
    .toSorted((a, b) => errorOf(a) - errorOf(b))
    .map(({ label, laps, stopped }) => {
      if (stopped) return [label, stopped];
      const { error, overshoot, smearing, seconds } = laps.at(-1)!;
      return [
        label,
        error.toExponential(2),
        overshoot.toExponential(1),
        smearing?.toFixed(1) ?? '–',
        seconds.toFixed(3),
      ];
    });
  return [['method', 'L2 error', 'overshoot', 'width', 'seconds'], ...rows]
    .map(([label, ...rest]) =>
      `${label.padEnd(36)}${rest.map((cell) => cell.padEnd(11)).join('')}`.trimEnd(),
    )
    .join('\n');
}

/** Races the methods over the layer problems: the data behind docs/choosing-a-method.md. */
export function choose(
  names: readonly string[],
  { cells, methods, limit, folder, json }: ChooseOptions,
): void {
  for (const name of names)
    checkChoice(
      name,
      COURSES.map((course) => course.name),
      'problem',
    );
  const results: Record<string, Standing[]> = {};
  for (const course of COURSES.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const standings = (results[course.name] = race(course, cells, limit, methods));
    const finest = cells.at(-1)!;
    const title = `${course.title}, ${finest}²`;
    const save = (ending: string, content: Uint8Array | string): void =>
      writeFileAtomic(join(folder, course.name + ending), content);
    save('.json', JSON.stringify(standings, null, 1));
    save('-error.png', toPng(errorAgainstTime(title, standings, finest)));
    if (standings.some(({ laps }) => laps[0]?.smearing !== undefined))
      save('-overshoot.png', toPng(overshootAgainstSmearing(title, standings, finest)));
    if (!json) console.log(`${title}\n\n${tableOf(standings)}\n`);
  }
  console.log(
    json ? JSON.stringify({ problems: results }, null, 2) : `The pictures are in ${folder}.`,
  );
}
