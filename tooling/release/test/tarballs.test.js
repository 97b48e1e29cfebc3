import { petscRanks } from '@fem/testing';
import { build } from 'esbuild';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { writeTarballs } from '../src/tarballs.js';
import { publicPackages } from '../src/workspace.js';
import { expectWorking, firstProgram, userProject } from './projects.js';

const ATTW = fileURLToPath(new URL('../node_modules/.bin/attw', import.meta.url));
const store = mkdtempSync(join(tmpdir(), 'fem-tarballs-'));
let tarballs;
beforeAll(() => void (tarballs = writeTarballs(store)));
afterAll(() => rmSync(store, { recursive: true }));

/** A project with one package. What that depends on comes from the tarballs, never from a registry. */
function projectWith(name) {
  const overrides = Object.fromEntries(
    Object.entries(tarballs).map(([other, path]) => [other, `file:${path}`]),
  );
  const project = userProject({ dependencies: { [name]: overrides[name] }, overrides });
  project.install();
  const { packages } = JSON.parse(readFileSync(join(project.folder, 'package-lock.json'), 'utf8'));
  for (const [path, { resolved }] of Object.entries(packages))
    if (/@fem\/[^/]+$/.test(path)) expect(resolved, path).toMatch(/^file:/);
  return project;
}

/** Fails on any import of Node's own modules. */
async function browserBundle({ folder }, contents) {
  const options = {
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    platform: 'browser',
    logLevel: 'silent',
  };
  return (await build({ stdin: { contents, resolveDir: folder }, ...options })).outputFiles[0].text;
}

test('all the tarballs together give the command and the imports', () => {
  const project = userProject();
  project.install(...Object.values(tarballs));
  expectWorking(project);
});

describe.each(publicPackages())('$name', ({ name, folder, exports, bin }) => {
  test('passes publint', async () => {
    const tarball = Uint8Array.from(readFileSync(tarballs[name])).buffer;
    expect((await publint({ pack: { tarball }, level: 'warning' })).messages).toEqual([]);
  });

  if (bin) {
    test('runs alone', () => {
      const { run, folder: project } = projectWith(name);
      expect(run(join(project, 'node_modules/.bin/fem'), 'methods', 'afc')).toContain('Citation');
    });
  }

  if (exports) {
    test("passes attw, and alone runs and type-checks its README's program, and bundles for a browser", async () => {
      const project = projectWith(name);
      project.run(ATTW, tarballs[name], '--profile', 'esm-only', '--no-definitely-typed');
      project.write('program.js', firstProgram(folder));
      if (name !== '@fem/petsc' || petscRanks()) project.run(process.execPath, 'program.js');
      project.typeCheck('program.js');
      if (name === '@fem/petsc') return;
      for (const path of Object.keys(exports).filter((path) => path !== './node')) {
        const bundle = await browserBundle(project, `export * from '${name}${path.slice(1)}';`);
        expect(bundle).toContain('export');
      }
    });
  }
});

/** A function, and the kB that it may bring: about half as much again as it needs, minified. */
const SMALL_IMPORTS = [
  ['@fem/core', 'multiply', 0.5],
  ['@fem/mesh', 'rectangleMesh', 13],
  ['@fem/solvers', 'downstreamOrder', 8],
  ['@fem/spaces', 'cellQuadrature', 4],
  ['@fem/stabilize', 'supgParameter', 0.5],
  ['@fem/afc', 'muasLimiter', 5],
  ['@fem/io', 'writeCsv', 3],
  ['@fem/expression', 'parse', 18],
  ['@fem/time', 'timeSteps', 7],
  ['@fem/adapt', 'markCells', 3],
];

test('importing one function bundles little else', async () => {
  const project = userProject();
  project.install(...Object.values(tarballs));
  for (const [name, member, kilobytes] of SMALL_IMPORTS) {
    const bundle = await browserBundle(project, `export { ${member} } from '${name}';`);
    expect.soft(bundle.length, `${member} of ${name}`).toBeLessThan(1000 * kilobytes);
  }
});
