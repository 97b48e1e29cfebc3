import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { AGREEMENT, differenceBetween } from '../src/speed/race.js';

test('a case runs, with the one that it stands beside, and reports its phases', () => {
  const folder = mkdtempSync(join(tmpdir(), 'fem-bench-'));
  const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
  const flags = ['--scale', '0.0625', '--no-peers', '--json', '--folder', folder];
  const { status, stdout } = spawnSync(process.execPath, [main, 'speed', 'muas-layer', ...flags], {
    encoding: 'utf8',
  });
  rmSync(folder, { recursive: true });
  expect(status).toBe(0);
  const [supg, afc] = JSON.parse(stdout).cases.map(({ runs }) => runs[0].output);
  expect(supg.max).toBeCloseTo(1.63443894, 4);
  expect(afc.bounds.kept).toBe(true);
  expect(Object.keys(afc.seconds)).toEqual(expect.arrayContaining(['mesh', 'assembly', 'solve']));
});

test('a peer agrees only if it gave all three figures, and they match', () => {
  const ours = { output: { min: 0, max: 1, integral: 0.5 } };
  const agrees = (output) => differenceBetween(ours, { output }) <= AGREEMENT;
  const outputs = [ours.output, { ...ours.output, max: 1.001 }, { min: 0, max: 1 }, undefined];
  expect(outputs.map(agrees)).toEqual([true, false, false, false]);
});
