// The manual's programs run, and its generated pages are current. `vitest run -u` writes those anew.
import { describeMethods, parseProblem, problemJsonSchema } from '@fem/problem';
import { petscRanks } from '@fem/testing';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { methodsPage } from './methods-page.js';

const root = new URL('../../', import.meta.url);
const blocksOf = (page, language) =>
  [
    ...readFileSync(new URL(page, root), 'utf8').matchAll(
      new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'),
    ),
  ].map(([, code]) => code);
const readmes = readdirSync(new URL('packages', root))
  .filter((name) => name !== 'petsc' || petscRanks())
  .map((name) => `packages/${name}/README.md`);

test.each(['README.md', 'docs/architecture.md', ...readmes])(
  'the first program of %s runs',
  (page) => {
    const [input] = blocksOf(page, 'js');
    // Inside examples/, so that the packages resolve; git ignores what is written there.
    const cwd = new URL('examples/out', root);
    rmSync(cwd, { recursive: true, force: true });
    mkdirSync(cwd, { recursive: true });
    const printed = execFileSync(process.execPath, ['--input-type=module'], {
      input,
      cwd,
      encoding: 'utf8',
    });
    // A comment after a console.log on the last line is what that must print.
    const promised = /console\.log\(.*\); \/\/ ([\w .-]+)\n$/.exec(input)?.[1];
    if (promised) expect(printed).toContain(promised);
    else expect(printed.length + readdirSync(cwd).length).toBeGreaterThan(0);
  },
);

test.each(
  readdirSync(new URL('docs', root)).filter((name) =>
    /^(tutorial|systems|problem-file)/.test(name),
  ),
)('the first problem file of docs/%s is valid', (name) => {
  const { boundary, fields = {} } = parseProblem(blocksOf(`docs/${name}`, 'yaml')[0]).spec;
  expect(boundary.length + Object.keys(fields).length).toBeGreaterThan(0);
});

test('docs/methods.md is the method table', async () => {
  await expect(methodsPage(describeMethods())).toMatchFileSnapshot('../../docs/methods.md');
});

test('docs/problem.schema.json is the schema', async () => {
  await expect(`${JSON.stringify(problemJsonSchema(), null, 1)}\n`).toMatchFileSnapshot(
    '../../docs/problem.schema.json',
  );
});
