import { Command, InvalidArgumentError } from 'commander';
import { speed, type SpeedOptions } from './speed/speed.js';

function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

const program = new Command('npm run bench --');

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

try {
  program.parse();
} catch (error) {
  program.error(`error: ${(error as Error).message}`, { exitCode: 2 });
}
