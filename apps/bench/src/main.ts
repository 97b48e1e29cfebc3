import { Command, InvalidArgumentError } from 'commander';
import { availableParallelism } from 'node:os';
import { choose, type ChooseOptions } from './choose/choose.js';
import { reproduce, type ReproduceOptions } from './reproduce/reproduce.js';
import { cluster, type ClusterOptions } from './speed/cluster.js';
import { speed, type SpeedOptions } from './speed/speed.js';

function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

function count(text: string): number {
  if (/^[1-9]\d?$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1 to 99.');
}

function duration(text: string): number {
  const [, amount, unit] = /^([\d.]+) ?(s|m|min|h|)$/.exec(text) ?? [];
  if (Number(amount) > 0) return Number(amount) * ({ m: 60, min: 60, h: 3600 }[unit] ?? 1);
  throw new InvalidArgumentError('It must be a time above 0, such as 90, 90s, 10m or 1h.');
}

const BAD_INPUT = 2;
const program = new Command('npm run bench --').exitOverride(({ exitCode }) =>
  process.exit(exitCode && BAD_INPUT),
);

program
  .command('reproduce [papers...]')
  .description('check the tables and claims of the papers; any part of a name picks a paper')
  .option('--quick', 'take only the coarse rows')
  .option(
    '--budget <time>',
    'for all runs, which go from the cheapest up: seconds, or 10m, 1h',
    duration,
    3600,
  )
  .option('--limit <time>', 'for one run', duration, 900)
  .option('--jobs <n>', 'worker processes', count, Math.min(2, availableParallelism()))
  .option('--fresh', 'do not go on from the runs that are stored')
  .option('--record', 'take these verdicts as those that later runs are held to')
  .option('--verbose', 'list every run and every entry')
  .option('--papers <path>', 'a folder of papers of your own, each NAME/paper.js')
  .option('--folder <path>', 'where to keep the runs and the report', 'out/reproduce')
  .option('--json', 'print one JSON object')
  .action(async (words: string[], options: ReproduceOptions) => {
    process.exitCode = await reproduce(words, options);
  });

program
  .command('speed [cases...]')
  .description('time the fem command beside FreeFEM and DOLFINx, on the same discrete problems')
  .option('--scale <factor>', 'multiply the cells along each side', positive, 1)
  .option('--repeat <n>', 'runs of each code, of which the median counts', positive, 1)
  .option('--limit <seconds>', 'how long one run of fem may take', positive, 300)
  .option('--no-peers', 'run only fem')
  .option('--folder <path>', 'where to keep problem files and meshes', 'out/bench')
  .option('--json', 'print one JSON object')
  .action((names: string[], options: SpeedOptions) => {
    if (!speed(names, options)) process.exitCode = 1;
  });

program
  .command('cluster [cases...]')
  .description(
    'time the fem command on 1, 2, … MPI ranks of this machine, with the memory of a rank',
  )
  .option('--ranks <n>', 'the most ranks', count, 4)
  .option('--scale <factor>', 'multiply the cells along each side', positive, 1)
  .option('--repeat <n>', 'runs of each, of which the median counts', count, 1)
  .option('--limit <seconds>', 'how long one run may take', positive, 600)
  .option('--folder <path>', 'where to keep problem files', 'out/bench')
  .option('--json', 'print one JSON object')
  .action((names: string[], options: ClusterOptions) => {
    if (!cluster(names, options)) process.exitCode = 1;
  });

program
  .command('choose [problems...]')
  .description('race every method over the layer problems, and draw error, time and overshoot')
  .option(
    '--cells <list>',
    'along a side of each mesh',
    (text) => text.split(',').map(positive),
    [48],
  )
  .option('--methods <list>', 'labels, as for fem compare (default: all)', (text) =>
    text.split(','),
  )
  .option('--limit <seconds>', 'how long one solve may take', positive, 3)
  .option('--folder <path>', 'where to write the figures', 'out/choose')
  .option('--json', 'print one JSON object')
  .action((names: string[], options: ChooseOptions) => choose(names, options));

try {
  await program.parseAsync();
} catch (error) {
  program.error(`error: ${(error as Error).message}`, { exitCode: BAD_INPUT });
}
