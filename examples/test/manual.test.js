// The quick part of the manual's tests; manual/commands.slow.js runs its commands and programs.
// `vitest run manual -u` writes the generated pages anew.
import { describeMethods, problemJsonSchema } from '@fem/problem';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ACTIONS, follow } from './manual/follow.js';
import { methodsPage } from './manual/methods-page.js';
import {
  anchorsOf,
  exampleFiles,
  exampleHeads,
  linksOf,
  pages,
  read,
  ROOT,
} from './manual/pages.js';
import { STAND_INS, standInFor } from './manual/stand-ins.js';

const commandsOf = ({ steps }) => steps.filter(({ kind }) => kind === 'sh').map(({ code }) => code);

function isBroken(page, link) {
  const [file, anchor] = link.split('#');
  const target = file ? join(dirname(page), file) : page;
  if (!existsSync(join(ROOT, target))) return true;
  return anchor !== undefined && !anchorsOf(target).includes(anchor);
}

test('every link and picture resolves', () => {
  const broken = pages.flatMap(({ path }) =>
    linksOf(path)
      .filter((link) => !link.startsWith('https:') && isBroken(path, link))
      .map((link) => `${path}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the README links to every page of docs/', () => {
  const docs = pages.map(({ path }) => path).filter((path) => path.startsWith('docs/'));
  expect(docs.filter((path) => !linksOf('README.md').includes(path))).toEqual([]);
});

test('every block is of a kind that is tested', () => {
  const steps = pages.flatMap((page) => page.steps);
  const unknown = steps.filter(({ kind, source }) => !source && !Object.hasOwn(ACTIONS, kind));
  expect(unknown.map(({ place }) => place)).toEqual([]);
});

test('every example starts with a command', () => {
  const problems = exampleFiles.filter((path) => path.endsWith('.yaml'));
  expect(problems.filter((path) => !read(path).startsWith('# fem '))).toEqual([]);
});

test('the commands that are left to other parts of CI are run there', () => {
  for (const page of pages)
    for (const command of commandsOf(page)) standInFor(command)?.check?.(command, page);
});

test('every stand-in is needed', () => {
  const used = new Set([...pages, ...exampleHeads()].flatMap(commandsOf).map(standInFor));
  expect(STAND_INS.filter((row) => !used.has(row))).toEqual([]);
});

describe('the problems and excerpts hold in', () => {
  for (const page of pages) {
    const steps = page.steps.filter(({ kind, source }) => source || kind === 'yaml');
    if (steps.length > 0) test(page.path, () => follow(steps));
  }
});

test.each([
  ['a wrong promised value', { kind: 'js', code: 'console.log(1 + 1); // 3' }],
  ['an unknown key', { kind: 'yaml', code: 'linear: { solvr: direct }' }],
  ['a command that fails', { kind: 'sh', code: 'false | cat' }],
  ['a file that is not written', { kind: 'sh', code: 'echo -o u.vtu' }],
  ['output that is not printed', { kind: 'text', code: 'Converged' }],
  ['a stale excerpt', { kind: 'yaml', code: 'method: dg', source: 'examples/layer-1d.yaml' }],
])('%s fails, with its place', async (_, step) => {
  await expect(follow([{ ...step, place: 'page.md:7' }])).rejects.toThrow('page.md:7: ');
});

test('every method and variant has a paper with its authors, year and title', () => {
  const rows = describeMethods().flatMap((method) => [method, ...method.variants]);
  const uncited = rows.filter(({ citation }) => !/^\S.* \(.*\d{4}.*\), ".+"/.test(citation));
  expect(uncited.map(({ name }) => name)).toEqual([]);
});

test('docs/methods.md is the method table', async () => {
  await expect(methodsPage(describeMethods())).toMatchFileSnapshot('../../docs/methods.md');
});

test('docs/problem.schema.json is the schema', async () => {
  await expect(`${JSON.stringify(problemJsonSchema(), null, 1)}\n`).toMatchFileSnapshot(
    '../../docs/problem.schema.json',
  );
});
