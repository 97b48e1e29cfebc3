import { mkdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { speedCases } from './cases.js';
import { canMeasureMemory } from './measure.js';
import { PEERS } from './peers.js';
import { AGREEMENT, race, startUp, type Run } from './race.js';

export interface SpeedOptions {
  readonly scale: number;
  readonly repeat: number;
  readonly limit: number;
  readonly peers: boolean;
  readonly folder: string;
  readonly json?: boolean;
}

const note = (text: string): void => console.error(text);

function ratios(ours: Run, other: Run): string {
  const memory =
    ours.megabytes && other.megabytes
      ? `, ${(ours.megabytes / other.megabytes).toFixed(2)} of its memory`
      : '';
  const share = ours.seconds / other.seconds;
  return `fem takes ${share.toFixed(2)} of its time${share < 1 ? ` (${(1 / share).toFixed(1)} times as fast)` : ''}${memory}`;
}

function ourDetails({ output }: Run): string {
  if (!output) return 'FAILED, did not converge, or ran out of time';
  const { unknowns, min, max, iterations, seconds } = output as Record<string, number> & {
    seconds: Record<string, number>;
  };
  const phases = Object.entries(seconds).flatMap(([name, value]) =>
    name === 'total' ? [] : `${name} ${value.toFixed(2)}`,
  );
  return `${unknowns} unknowns, u from ${min.toPrecision(7)} to ${max.toPrecision(7)}${iterations ? `, ${iterations} iterations` : ''}; ${phases.join(', ')}`;
}

function describe(name: string, runs: readonly Run[], beside?: Run): string {
  const [ours] = runs;
  const lines = [...runs, ...(beside ? [beside] : [])].map((run) => {
    const figures = `${run.seconds.toFixed(2).padStart(7)} s ${(run.megabytes?.toFixed(0) ?? '–').padStart(6)} MB`;
    const verdict =
      run.difference === undefined
        ? ''
        : run.difference <= AGREEMENT
          ? `; agrees to ${run.difference.toExponential(0)}`
          : `; DISAGREES by ${run.difference}`;
    return `  ${`${run.code} ${run.solver}`.padEnd(36)}${figures}  ${run === ours ? ourDetails(run) : ratios(ours, run) + verdict}`;
  });
  return [name, ...lines].join('\n');
}

/** Runs the named cases, or all. Returns false if one of ours failed or a peer's answer differs. */
export function speed(names: readonly string[], options: SpeedOptions): boolean {
  const cases = speedCases(options.scale);
  const known = [...cases.map(({ name }) => name), 'start-up'];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown)
    throw new Error(`There is no case "${unknown}". The cases are: ${known.join(', ')}.`);
  const wanted = new Set(names.length > 0 ? names : known);
  for (const { name, beside } of cases) if (beside && wanted.has(name)) wanted.add(beside.name);

  const folder = resolve(options.folder);
  mkdirSync(folder, { recursive: true });
  const peers = PEERS.filter(
    (peer) =>
      options.peers &&
      (peer.isInstalled() ||
        note(`${peer.name} is left out. To have it: apt-get install ${peer.packages}`)),
  );
  if (!canMeasureMemory()) note('Memory is left out. To have it: apt-get install time');
  const machine = `${availableParallelism()} cores, ${cpus()[0]?.model}, Node ${process.versions.node}`;
  note(`${machine}. Whole processes, by turns; the median of ${options.repeat}.`);

  const results = new Map<string, Run[]>();
  for (const name of known.filter((candidate) => wanted.has(candidate))) {
    const item = cases.find((candidate) => candidate.name === name);
    const runs = item ? race(item, peers, folder, options) : startUp(folder);
    if (runs.length === 0) {
      note(`${name} is left out. To have it: apt-get install gmsh`);
      continue;
    }
    results.set(name, runs);
    const other =
      item?.beside && results.get(item.beside.name)?.find(({ code }) => code === item.beside!.code);
    const beside = other && { ...other, solver: `on ${item.beside!.name}`, difference: undefined };
    (options.json ? note : console.log)(describe(name, runs, beside));
  }
  if (options.json)
    console.log(
      JSON.stringify(
        { machine, cases: [...results].map(([name, runs]) => ({ name, runs })) },
        null,
        2,
      ),
    );
  return [...results.values()].every(
    ([ours, ...others]) =>
      ours.output && others.every(({ difference = 0 }) => difference <= AGREEMENT),
  );
}
