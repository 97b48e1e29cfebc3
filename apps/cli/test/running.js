// Runs the built command in a fresh folder for each test.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach } from 'vitest';

export const PROGRAM = fileURLToPath(new URL('../bin/fem.js', import.meta.url));
export const example = (name) =>
  fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));

export function inFreshFolder() {
  let folder;
  beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'fem-'))));
  afterEach(() => rmSync(folder, { recursive: true }));
  const path = (name = '') => join(folder, name);
  const fem = (...args) =>
    spawnSync(process.execPath, [PROGRAM, ...args], { cwd: folder, encoding: 'utf8' });
  return {
    path,
    fem,
    json: (...args) => JSON.parse(fem(...args, '--json').stdout),
    write: (name, content) => writeFileSync(path(name), content),
    read: (name) => readFileSync(path(name), 'utf8'),
    files: () => readdirSync(folder).sort(),
  };
}
