import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';

const program = fileURLToPath(new URL('../bin/fem.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'fem-'));
const PROBLEM = `
mesh: { rectangle: { cells: [30, 10] } }
equation: { diffusion: 1e-3, velocity: [1, 0] }
boundary: [{ on: left, dirichlet: y*sin(9*t)^2 }]
time: { end: 1, step: 1e-3, saveEvery: 250, checkpoint: { file: run.checkpoint, every: 100 } }
probes: [[0.5, 0.5]]
plot: { width: 300 }
`;
const command = (into, ...more) => [
  program,
  'solve',
  'p.yaml',
  ...['pvd', 'csv', 'apng'].flatMap((ending) => ['-o', `${into}/u.${ending}`]),
  ...more,
];
const contents = (into) =>
  Object.fromEntries(
    readdirSync(join(folder, into)).flatMap((name) =>
      name.startsWith('.') ? [] : [[name, readFileSync(join(folder, into, name), 'latin1')]],
    ),
  );

beforeAll(() => {
  writeFileSync(join(folder, 'p.yaml'), PROBLEM);
  expect(spawnSync(process.execPath, command('whole'), { cwd: folder }).status).toBe(0);
});
afterAll(() => rmSync(folder, { recursive: true }));

test('a run writes its series, its history and its animation', () => {
  const files = contents('whole');
  const frames = ['000000', '000250', '000500', '000750', '001000'].map((step) => `u_${step}.vtu`);
  expect(Object.keys(files).sort()).toEqual([
    'u.apng',
    'u.csv',
    'u.history.csv',
    'u.pvd',
    ...frames,
  ]);
  expect(files['u.pvd']).toContain('timestep="0.75" part="0" file="u_000750.vtu"');
  expect(files['u.history.csv']).toMatch(
    /^step,time,min,max,integral,probes\[0\],fluxes.left,.*,balance\n/,
  );
  expect(files['u.history.csv'].trimEnd().split('\n')).toHaveLength(1002);
  expect(files['u.apng'].match(/acTL|fcTL/g)).toEqual(['acTL', ...frames.map(() => 'fcTL')]);
});

test.each(['SIGINT', 'SIGKILL'])(
  'after %s, --resume gives the files of the uninterrupted run',
  async (signal) => {
    const child = spawn(process.execPath, command(signal), { cwd: folder, stdio: 'ignore' });
    const exit = once(child, 'exit');
    while (child.exitCode === null && !existsSync(join(folder, signal, 'u_000250.vtu')))
      await setTimeout(2);
    child.kill(signal);
    expect(await exit).toEqual(signal === 'SIGINT' ? [130, null] : [null, 'SIGKILL']);
    expect(
      spawnSync(process.execPath, command(signal, '--resume', 'run.checkpoint'), { cwd: folder })
        .status,
    ).toBe(0);
    expect(contents(signal)).toEqual(contents('whole'));
  },
);
