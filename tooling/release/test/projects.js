// A user's project: a folder outside the checkout, in which nothing of the workspace can be found.
import { MPI_SETTINGS } from '@fem/testing';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { ROOT } from '../src/workspace.js';

const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');
const TSC_FLAGS = [
  ...['--noEmit', '--strict', '--allowJs', '--checkJs', '--noImplicitAny', 'false'],
  ...['--target', 'es2023', '--module', 'nodenext'],
  ...['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')],
];

export const firstProgram = (folder) =>
  /^```js\n(.*?)^```/ms.exec(readFileSync(join(folder, 'README.md'), 'utf8'))[1];

export function userProject(manifest = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'fem-user-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (name, content) => writeFileSync(join(folder, name), content);
  write('package.json', JSON.stringify({ type: 'module', ...manifest }));
  const env = { ...process.env, ...MPI_SETTINGS, NODE_PATH: '' };
  const run = (program, ...args) => {
    const { status, stdout, stderr } = spawnSync(program, args, {
      cwd: folder,
      env,
      encoding: 'utf8',
    });
    expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
    return stdout;
  };
  return {
    folder,
    write,
    run,
    install: (...what) =>
      run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...what),
    typeCheck: (name) => run(process.execPath, TSC, name, ...TSC_FLAGS),
  };
}

/** The command solves its own example, and the README's program runs. */
export function expectWorking({ run, write, folder }) {
  const fem = join(folder, 'node_modules/.bin/fem');
  run(fem, 'init', 'interior-layer');
  const report = JSON.parse(run(fem, 'solve', 'interior-layer.yaml', '-o', 'u.png', '--json'));
  expect([report.converged, report.bounds.kept]).toEqual([true, true]);
  write('program.js', firstProgram(ROOT));
  expect(run(process.execPath, 'program.js')).toContain('true 1.000000');
}
