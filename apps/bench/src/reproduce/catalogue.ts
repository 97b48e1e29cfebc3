import { suggestion } from '@fem/core';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { entriesOf, type Entry } from './entries.js';
import type { Paper, Run } from './paper.js';

/** Where papers are: a folder for each, with its problem files and its record, and its built module. */
export interface Shelf {
  readonly folders: string;
  readonly modules: string;
}

/** The build puts every module that imports this one directly in dist/. */
export const APP_FOLDER = fileURLToPath(new URL('..', import.meta.url));

export const OWN_SHELF: Shelf = {
  folders: join(APP_FOLDER, 'src/reproduce/papers'),
  modules: join(APP_FOLDER, 'dist/papers'),
};

/** A solve that some entries need. */
export interface Job extends Run {
  readonly paper: string;
  /** The same in every process, and unique in its paper. */
  readonly id: string;
  /** As `--set` takes them. */
  readonly settings: readonly string[];
  readonly quick: boolean;
}

export interface LoadedPaper extends Paper {
  readonly name: string;
  readonly folder: string;
  readonly entries: readonly (Entry & { readonly jobs: readonly Job[] })[];
  readonly jobs: readonly Job[];
}

const QUICK_COST = 1;

/** The papers whose names contain any of the words, or all. */
export function paperNames(shelf: Shelf, words: readonly string[] = []): string[] {
  const all = readdirSync(shelf.folders)
    .filter((name) => existsSync(join(shelf.modules, name, 'paper.js')))
    .sort();
  const matches = (name: string, word: string): boolean => name.includes(word.toLowerCase());
  for (const word of words) {
    if (!all.some((name) => matches(name, word)))
      throw new Error(`No paper has "${word}" in its name. ${suggestion(word, all)}`);
  }
  return all.filter((name) => words.length === 0 || words.some((word) => matches(name, word)));
}

const settingsOf = ({ set = {} }: Run): string[] =>
  Object.entries(set)
    .filter(([, value]) => value !== undefined)
    .map(([path, value]) => `${path}=${typeof value === 'string' ? value : JSON.stringify(value)}`);

/** One job for all the runs that do the same work. */
function jobsOf(paper: string, runs: readonly Run[]): Map<Run, Job> {
  const byProblem = new Map<string, Job[]>();
  return new Map(
    runs.map((run) => {
      const settings = settingsOf(run);
      const problem = [run.problem, ...settings].join(' ');
      const alike = byProblem.get(problem) ?? [];
      byProblem.set(problem, alike);
      let job = alike.find(
        ({ measure, compute }) => measure === run.measure && compute === run.compute,
      );
      const quick = run.quick ?? run.cost <= QUICK_COST;
      if (job)
        Object.assign(job, { quick: job.quick || quick, picture: job.picture ?? run.picture });
      else {
        const id = alike.length > 0 ? `${problem} #${alike.length + 1}` : problem;
        alike.push((job = { ...run, paper, id, settings, quick }));
      }
      return [run, job];
    }),
  );
}

export async function loadPaper(shelf: Shelf, name: string): Promise<LoadedPaper> {
  try {
    const module = pathToFileURL(join(shelf.modules, name, 'paper.js'));
    const paper: Paper = (await import(module.href)).default;
    const entries = entriesOf(paper);
    const jobs = jobsOf(
      name,
      entries.flatMap(({ runs }) => runs),
    );
    return {
      ...paper,
      name,
      folder: join(shelf.folders, name),
      entries: entries.map((entry) => ({
        ...entry,
        jobs: entry.runs.map((run) => jobs.get(run)!),
      })),
      jobs: [...new Set(jobs.values())],
    };
  } catch (error) {
    throw new Error(`${name}: ${(error as Error).message}`, { cause: error });
  }
}
