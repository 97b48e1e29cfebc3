import { FemError } from '@fem/core';
import type { Cluster } from '@fem/problem';
import { launchedRanks, loadCluster } from '@fem/problem/node';
import { setTimeout } from 'node:timers/promises';

/** Commands that solve many problems in turn, each on one rank. */
const SERIAL_COMMANDS = ['compare', 'converge'];
/** Without MPI the ranks cannot agree, so the others give rank 0 this long to end the job with its message. */
const RANK_0_FIRST_MS = 5000;

/** Set while several ranks solve together. */
export let cluster: Cluster | undefined;

async function solveTogether(rank: number, run: () => Promise<unknown>): Promise<void> {
  try {
    cluster = await loadCluster();
  } catch (error) {
    if (rank > 0) await setTimeout(RANK_0_FIRST_MS);
    throw error;
  }
  if (rank === 0) return void (await cluster.together(run));
  // Rank 0 speaks for all, and its exit status is the job's. Another's would end it too soon.
  process.stdout.write = process.stderr.write = () => true;
  await cluster.together(run).catch(() => undefined);
  process.exitCode = 0;
}

/** Under mpiexec or srun, all ranks share the work of `solve`, and any other command runs once. */
export async function onRanks(
  command: string | undefined,
  run: () => Promise<unknown>,
): Promise<void> {
  const { rank, count } = launchedRanks();
  if (count > 1 && command === 'solve') return solveTogether(rank, run);
  if (rank > 0) return;
  if (count > 1 && SERIAL_COMMANDS.includes(command!)) {
    throw new FemError(
      'unsupported',
      `Only "fem solve" runs on several ranks. Run "fem ${command}" without mpiexec.`,
    );
  }
  await run();
}
