import { mkdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { CLUSTER_CASES, type ClusterCase } from './cluster-cases.js';
import { canMeasureMemory, measure, median, works, type Measurement } from './measure.js';
import { femCommand } from './race.js';
import type { SpeedOptions } from './speed.js';

export type ClusterOptions = Omit<SpeedOptions, 'peers'> & { readonly ranks: number };

/** How far the L² norms of one problem's solutions may differ: what the nonlinear tolerance leaves. */
const AGREEMENT = 1e-5;
/** A mesh so small that its run shows what Node, MPI and PETSc take by themselves. */
const IDLE_CELLS = 6;

interface Row {
  /** 0 for the run without PETSc. */
  readonly ranks: number;
  readonly seconds: number;
  /** The peak of the largest rank, and the part of it that grows with the mesh. */
  readonly megabytes?: number;
  readonly megabytesOverIdle?: number;
  readonly report?: { unknowns: number; iterations: number; solver: string; norms: { l2: number } };
}

function launcher(ranks: number): string[] {
  if (ranks === 0) return [];
  const crowded = ['--oversubscribe', '--mca', 'mpi_yield_when_idle', '1'];
  return [
    ...['mpiexec', '-n', `${ranks}`, '--bind-to', 'none'],
    ...['--mca', 'btl', 'self,vader', '--mca', 'pml', 'ob1', '--mca', 'oob_tcp_if_include', 'lo'],
    ...['--mca', 'btl_vader_single_copy_mechanism', 'none'],
    ...(ranks > 1 ? crowded : []),
    ...(process.getuid?.() === 0 ? ['--allow-run-as-root'] : []),
  ];
}

function run(
  item: ClusterCase,
  cells: number,
  ranks: number,
  options: ClusterOptions,
): Measurement {
  const path = resolve(options.folder, `cluster-${item.name}.json`);
  const linear = { solver: ranks > 0 ? 'petsc' : 'auto' };
  const problem = { mesh: { box: { cells } }, ...item.problem, linear };
  const command = [...femCommand(problem, path), '--threads', '1'];
  return measure(['env', 'OMP_NUM_THREADS=1', ...launcher(ranks), ...command], options.limit);
}

function rowOf(item: ClusterCase, ranks: number, options: ClusterOptions): Row {
  const cells = Math.round(item.cells * options.scale);
  const runs = Array.from({ length: options.repeat }, () => run(item, cells, ranks, options));
  const { seconds, megabytes, output } = median(runs);
  const idle = run(item, IDLE_CELLS, ranks, options).megabytes;
  const megabytesOverIdle = megabytes && idle && megabytes - idle;
  return { ranks, seconds, megabytes, megabytesOverIdle, report: output as Row['report'] };
}

const differenceOf = ({ report }: Row, first: Row): number =>
  report && first.report ? Math.abs(report.norms.l2 / first.report.norms.l2 - 1) : Infinity;

function describe(row: Row, rows: readonly Row[]): string {
  const { ranks, seconds, megabytes, megabytesOverIdle: grown, report } = row;
  const title = ranks === 0 ? 'without PETSc' : `${ranks} ${ranks === 1 ? 'rank' : 'ranks'}`;
  if (!report) return `  ${title.padEnd(14)} FAILED, did not converge, or ran out of time`;
  const [serial, one] = rows;
  const parts = [
    `${seconds.toFixed(2).padStart(7)} s`,
    ranks > 1 &&
      (ranks > availableParallelism()
        ? 'more ranks than cores'
        : `speed-up ${(one.seconds / seconds).toFixed(2)}`),
    grown && `${megabytes!.toFixed(0)} MB, ${grown.toFixed(0)} over idle`,
    grown && ranks > 1 && `${(grown / one.megabytesOverIdle!).toFixed(2)} of one rank's`,
    `${report.unknowns} unknowns, ${report.solver}`,
    report.iterations > 0 && `${report.iterations} iterations`,
    ranks > 0 && `differs by ${differenceOf(row, serial).toExponential(0)}`,
  ];
  return `  ${title.padEnd(14)}${parts.filter(Boolean).join('; ')}`;
}

/** Runs the named cases, or all, on 1 to `ranks` ranks. Returns false if one failed or its answer differs. */
export function cluster(names: readonly string[], options: ClusterOptions): boolean {
  const known = CLUSTER_CASES.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown)
    throw new Error(`There is no case "${unknown}". The cases are: ${known.join(', ')}.`);
  if (!works(['mpiexec', '--version']))
    throw new Error('This needs PETSc and Open MPI: apt-get install libpetsc-real3.18 openmpi-bin');
  if (!canMeasureMemory()) console.error('Memory is left out. To have it: apt-get install time');
  mkdirSync(options.folder, { recursive: true });
  const machine = `${availableParallelism()} cores, ${cpus()[0]?.model}, Node ${process.versions.node}`;
  console.error(`${machine}. Whole jobs, one thread a rank; the median of ${options.repeat}.`);

  const print = options.json ? console.error : console.log;
  const wanted = CLUSTER_CASES.filter(({ name }) => names.length === 0 || names.includes(name));
  const cases = wanted.map((item) => {
    const rows: Row[] = [];
    print(item.name);
    for (let ranks = 0; ranks <= options.ranks; ranks++) {
      rows.push(rowOf(item, ranks, options));
      print(describe(rows[ranks], rows));
    }
    return { name: item.name, rows };
  });
  if (options.json) console.log(JSON.stringify({ machine, cases }, null, 2));
  return cases.every(({ rows }) => rows.every((row) => differenceOf(row, rows[0]) <= AGREEMENT));
}
