import { loadProblem } from '@fem/problem/node';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { loadPaper, paperNames } from '../src/reproduce/catalogue.js';
import { regressions } from '../src/reproduce/record.js';

const within = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const shelf = { folders: within('src/reproduce/papers'), modules: within('dist/papers') };

// The largest rows are seldom run, so nothing else would find a slip in them.
test.each(paperNames(shelf))(
  '%s has valid problems, and every entry of its record',
  { timeout: 60_000 },
  async (name) => {
    const paper = await loadPaper(shelf, name);
    expect(paper.jobs.length).toBeGreaterThan(0);
    const seldomRun = paper.jobs.filter(({ cost }) => cost > 20);
    for (const { problem, settings } of seldomRun)
      loadProblem(join(paper.folder, problem), { set: settings });
    const notRun = paper.entries.map((entry) => ({ ...entry, verdict: 'not-run' }));
    expect(regressions(paper, notRun, new Set())).toEqual([]);
  },
);
