import { Command, InvalidArgumentError, Option } from 'commander';
import { checkCommand } from './commands/check.js';
import { compareCommand } from './commands/compare.js';
import { convergeCommand } from './commands/converge.js';
import { EXAMPLE_NAMES, initCommand, schemaCommand } from './commands/init.js';
import { meshCommand } from './commands/mesh.js';
import { methodsCommand } from './commands/methods.js';
import { solveCommand } from './commands/solve.js';
import { TABLE_FORMATS } from './tables.js';

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

/** Splits at the commas that are outside brackets, so that an option may be a list. */
const labels = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text
    .split(/,(?![^[(]*[\])])/)
    .map((label) => label.trim())
    .filter(Boolean),
];

function withPlugins(given: Command): Command {
  return given
    .option('--plugin <file>', 'run a module of yours that adds methods (repeatable)', repeated)
    .hook('preAction', async () => {
      for (const path of given.opts().plugin ?? [])
        await (await import('./plugins.js')).loadPlugin(path);
    });
}

const THREADS = [
  '--threads <n>',
  'how many threads may work (default: one for each core)',
] as const;

/** The commands, with their flags. */
export function createProgram(): Command {
  const program = new Command('fem')
    .description('Solves convection–diffusion–reaction problems, within their physical bounds.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: () => {} });

  function command(usage: string, description: string): Command {
    return program
      .command(usage)
      .description(description)
      .option('--json', 'print one JSON object');
  }

  function problemCommand(usage: string, description: string): Command {
    return withPlugins(command(usage, description))
      .option('--set <key.path=value>', 'change a value of the problem file (repeatable)', repeated)
      .option('-q, --quiet', 'print no progress and no summary');
  }

  problemCommand('solve <problem>', 'solve a problem file')
    .option(
      '-o, --output <file>',
      'write .vtu, .pvtu, .pvd, .csv, .png, .svg, .json or, in time, .apng (repeatable)',
      repeated,
    )
    .option(...THREADS, count)
    .option('--resume <file>', 'go on from a checkpoint')
    .action(solveCommand);
  problemCommand(
    'check <problem>',
    'validate a problem, and show its Péclet numbers, without solving',
  ).action(checkCommand);
  problemCommand(
    'compare <problem>',
    'solve with several methods, and set the results side by side',
  )
    .option(
      '--methods <a,b,…>',
      'such as supg,afc:bjk,sold:all (default: each method that applies)',
      labels,
    )
    .option(
      '-o, --output <file>',
      'write .png, .svg, .csv, .md, .tex, .txt or .json (repeatable)',
      repeated,
    )
    .addOption(
      new Option('--format <name>', 'the form of the printed table')
        .choices(Object.keys(TABLE_FORMATS))
        .default('text'),
    )
    .option(
      '--limit <seconds>',
      'give up a method after this long (default: 60, unless each is named)',
      seconds,
    )
    .option(...THREADS, count)
    .action(compareCommand);
  problemCommand(
    'converge <problem>',
    'solve on finer and finer meshes, and show errors and orders',
  )
    .option('--levels <n>', 'how many meshes', count, 4)
    .option(...THREADS, count)
    .action(convergeCommand);
  problemCommand('mesh <mesh-or-problem>', 'describe, draw or convert a mesh')
    .option('-o, --output <file>', 'write .msh, .vtu, .png, .svg or .parts (repeatable)', repeated)
    .option('--partition <n>', 'cut it into a file for each of n MPI ranks', count)
    .action(meshCommand);
  withPlugins(command('methods [name]', 'list the methods, or show one with its options')).action(
    methodsCommand,
  );
  command('init [example]', `write a commented problem file: ${EXAMPLE_NAMES.join(', ')}`)
    .option('-o, --output <file>', 'its name (default: EXAMPLE.yaml, or problem.yaml)')
    .action(initCommand);
  withPlugins(command('schema', 'print the JSON Schema of problem files')).action(schemaCommand);

  return program;
}
