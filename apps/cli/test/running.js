// Runs the built command in a fresh folder for each test.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach } from 'vitest';
import { run } from '../dist/run.js';

export const PROGRAM = fileURLToPath(new URL('../bin/fem.js', import.meta.url));
export const example = (name) =>
  fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));

/** Gives what `spawnSync` would, without the cost of loading and compiling the program again. */
async function runHere(folder, args) {
  const printed = { stdout: '', stderr: '' };
  const before = {
    folder: process.cwd(),
    stdout: process.stdout.write,
    stderr: process.stderr.write,
  };
  for (const name of Object.keys(printed)) process[name].write = (text) => (printed[name] += text);
  process.chdir(folder);
  try {
    await run(args);
    return { ...printed, status: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    process.chdir(before.folder);
    for (const name of Object.keys(printed)) process[name].write = before[name];
  }
}

/** `fem` runs in this process, unless a plugin would stay in its table. `spawn` starts a new one. */
export function inFreshFolder() {
  let folder;
  beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'fem-'))));
  afterEach(() => rmSync(folder, { recursive: true }));
  const path = (name = '') => join(folder, name);
  const spawn = (args, options) =>
    spawnSync(process.execPath, [PROGRAM, ...args], { cwd: folder, encoding: 'utf8', ...options });
  const fem = async (...args) => (args.includes('--plugin') ? spawn(args) : runHere(folder, args));
  return {
    path,
    fem,
    spawn,
    json: async (...args) => JSON.parse((await fem(...args, '--json')).stdout),
    write: (name, content) => writeFileSync(path(name), content),
    read: (name) => readFileSync(path(name), 'utf8'),
    files: () => readdirSync(folder).sort(),
  };
}
