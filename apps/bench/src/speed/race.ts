import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { problemFile, type Case } from './cases.js';
import { measure, median, type Measurement } from './measure.js';
import { unstructuredSquare } from './mesh-files.js';
import type { Peer } from './peers.js';

/** One code on one case. */
export interface Run extends Measurement {
  readonly code: string;
  readonly solver: string;
  /** For a peer: the largest difference from our minimum, maximum and integral. */
  readonly difference?: number;
}

/** The solutions are of size 1, so this is relative. */
export const AGREEMENT = 1e-6;

export function differenceBetween(ours: Measurement, theirs: Measurement): number {
  const gaps = ['min', 'max', 'integral'].map((key) =>
    Math.abs(Number(ours.output?.[key]) - Number(theirs.output?.[key])),
  );
  return Math.max(...gaps);
}

export function femCommand(problem: object, path: string): string[] {
  writeFileSync(path, JSON.stringify(problem));
  return [
    process.execPath,
    createRequire(import.meta.url).resolve('@fem/cli/bin/fem.js'),
    'solve',
    path,
    '--json',
  ];
}

/** The key `mesh` for the last mesh of an adaptive problem. */
function lastMeshOf(problem: object, stem: string, limit: number): object {
  measure([...femCommand(problem, `${stem}.maker.json`), '-o', `${stem}.vtu`], limit);
  return { mesh: { file: `${stem}.vtu` } };
}

interface Entrant {
  readonly code: string;
  readonly solver: string;
  readonly command: string[];
  readonly runs: Measurement[];
}

/** A peer's fastest solver among those that give our answer; failing that, its first. */
function bestOf(code: string, commands: Record<string, string[]>, ours: Measurement): Entrant[] {
  let best: Entrant | undefined;
  let first: Entrant | undefined;
  for (const [solver, command] of Object.entries(commands)) {
    // A solver that is already behind the best need not finish.
    const run = measure(command, best?.runs[0].seconds ?? 30 + 20 * ours.seconds);
    const entrant = { code, solver, command, runs: [run] };
    first ??= entrant;
    const isFaster = !best || run.seconds < best.runs[0].seconds;
    if (isFaster && differenceBetween(ours, run) <= AGREEMENT) best = entrant;
  }
  return first ? [best ?? first] : [];
}

/** Runs a case `repeat` times with each code by turns. Ours comes first; none if Gmsh is missing. */
export function race(
  item: Case,
  peers: readonly Peer[],
  folder: string,
  { repeat, limit }: { repeat: number; limit: number },
): Run[] {
  const linear = 'linear' in item ? item.linear : undefined;
  const meshes = linear?.unstructured ? unstructuredSquare(linear.cells, folder) : undefined;
  if (linear?.unstructured && !meshes) return [];
  const mesh =
    'onLastMeshOf' in item && lastMeshOf(item.onLastMeshOf, join(folder, item.name), limit);
  const command = femCommand(
    'problem' in item ? { ...item.problem, ...mesh } : problemFile(item.linear, meshes?.gmsh),
    join(folder, `${item.name}.json`),
  );
  const ours = measure(command, limit);
  const script = 'script' in item ? item.script : undefined;
  const commandsOf = (peer: Peer): Record<string, string[]> =>
    linear
      ? peer.commands(linear, folder, meshes)
      : ((script && peer.script?.(script, folder)) ?? {});
  const entrants = [
    { code: 'fem', solver: String(ours.output?.solver ?? ''), command, runs: [ours] },
    ...peers.flatMap((peer) => bestOf(peer.name, commandsOf(peer), ours)),
  ];
  const rotation = 'rotation' in item ? item.rotation : undefined;
  for (const peer of peers) {
    const plain = rotation && peer.rotation?.(rotation, folder);
    if (plain)
      entrants.push({
        code: peer.name,
        solver: 'galerkin',
        command: plain,
        runs: [measure(plain)],
      });
  }
  for (let round = 1; round < repeat; round++) {
    for (const entrant of entrants)
      entrant.runs.push(measure(entrant.command, entrant.code === 'fem' ? limit : undefined));
  }
  return entrants.map(({ code, solver, runs }, k) => {
    const run = median(runs);
    return {
      code,
      solver,
      ...run,
      difference: k > 0 && (linear || script) ? differenceBetween(ours, run) : undefined,
    };
  });
}

const START_UP_ROUNDS = 21;

/** A tiny solve by turns with a Node that does nothing. */
export function startUp(folder: string): Run[] {
  const problem = {
    mesh: { rectangle: { cells: 4 } },
    equation: { diffusion: 1, source: 1 },
    boundary: [{ on: 'all', dirichlet: 0 }],
  };
  const commands = [
    femCommand(problem, join(folder, 'start-up.json')),
    [process.execPath, '-e', '0'],
  ];
  const rounds = Array.from({ length: START_UP_ROUNDS }, () =>
    commands.map((command) => measure(command)),
  );
  return ['fem', 'node -e 0'].map((code, k) => ({
    code,
    solver: '',
    ...median(rounds.map((round) => round[k])),
  }));
}
