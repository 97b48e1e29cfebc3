// The one table of commands that the manual's tests do not run as written, each with its reason.
import { once } from 'node:events';
import { expect } from 'vitest';
import { read } from './pages.js';

function expectInCi(script) {
  const scripts = /^for script in (.*); do$/m.exec(read('.ci/run'))[1].split(' ');
  expect(scripts, 'the scripts of .ci/run').toContain(script);
}

/** The packages named exist, and are all that the page's first program imports. */
function expectInstalled(command, { steps }) {
  expectInCi('test:installs');
  const named = command.match(/@fem\/\w+/g) ?? [];
  const { dependencies } = JSON.parse(read('package.json'));
  expect(Object.keys(dependencies)).toEqual(expect.arrayContaining(named));
  const imported = steps.find(({ kind }) => kind === 'js')?.code.match(/@fem\/\w+/g) ?? [];
  if (named.length > 0) expect(named).toEqual(expect.arrayContaining(imported));
}

async function expectServed(command, folder) {
  const server = folder.start(command, { detached: true });
  const closed = once(server, 'close');
  try {
    let printed = '';
    for await (const text of server.stdout.iterator({ destroyOnReturn: false })) {
      printed += text;
      const [address] = /http:\/\/localhost:\d+\//.exec(printed) ?? [];
      if (address) return expect(await (await fetch(address)).text()).toContain('<script');
    }
    throw new Error(`${command} served nothing:\n${printed}`);
  } finally {
    if (server.exitCode === null) process.kill(-server.pid);
    await closed;
  }
}

const REACTOR = `cat > problem.yaml <<END
mesh: { file: reactor.msh }
equation: { diffusion: 1e-3, velocity: [1, 0] }
boundary: [{ on: inlet, dirichlet: 1 }]
time: { end: 0.02, step: 0.01, checkpoint: state.checkpoint }
END
cp examples/hemker/hemker.msh reactor.msh`;

const SLURM = `SLURM_NTASKS=2
module() { :; }
srun() { while [[ $1 == --* ]]; do shift; done; mpiexec -n $SLURM_NTASKS "$@"; }`;

const hasNoOperand = (command) => /^npm run bench -- \w+($| --)/.test(command);
const withOperand = (command, operand) =>
  hasNoOperand(command) ? command.replace(/-- \w+/, `$& ${operand}`) : command;

/**
 * The first row that matches counts. It has one of: `check(command, page)`, where something else in CI
 * runs the command; `instead(command)`, a smaller or dry form to run; `run(command, folder)`.
 */
export const STAND_INS = [
  {
    match: /^npm (start|test|run (lint|typecheck|test:\w+))$/,
    reason: '.ci/run runs it',
    check: (command) => expectInCi(command.split(' ').at(-1)),
  },
  {
    match: /^npm run build$/,
    reason: '.ci/run runs it, as the first step of npm start',
    check: () => {
      expectInCi('start');
      expect(JSON.parse(read('package.json')).scripts.start).toMatch(/^npm run --silent build /);
    },
  },
  {
    match: /^\.ci\/run$/,
    reason: 'it runs this test',
    check: () => expect(read('.github/workflows/ci.yml')).toContain('.ci/run'),
  },
  {
    match: /^npm install /,
    reason: 'npm run test:installs tries each package, all the tarballs, and the git URL',
    check: expectInstalled,
  },
  {
    match: /^apt-get install /,
    reason: 'it needs root, and .ci/run installs the same',
    check: (command) => {
      for (const name of command.split(' ').slice(2)) expect(read('.ci/run')).toContain(name);
    },
  },
  {
    match: /^npm run playground$/,
    reason: 'a server never ends, so it is stopped once it has given its page',
    run: expectServed,
  },
  {
    match: /^npm run changeset$/,
    reason: 'it asks questions',
    instead: (command) => `${command} -- --empty`,
  },
  {
    match: /^npm run api$/,
    reason: 'npm run test:installs goes through all the packages, so one will do',
    instead: (command) => `${command} -- -t @fem/core`,
  },
  {
    match: /^npx pnpm -r publish$/,
    reason: 'it would publish',
    instead: () => 'npx pnpm --filter @fem/core publish --dry-run --force --no-git-checks',
  },
  {
    match: /^npm run bench -- reproduce/,
    reason: 'all the papers take minutes to hours, so one gets its coarse rows, or a few seconds',
    instead: (command) =>
      withOperand(command, 'NAME').replace('NAME', 'knobloch-2007') +
      (command.includes('--quick') ? '' : ' --budget 2'),
  },
  {
    match: /^npm run bench -- (speed|cluster)/,
    reason: 'the cases take up to an hour, so they run on small meshes and without the peers',
    instead: (command) =>
      command.includes('-- speed')
        ? `${withOperand(command, 'layer')} --scale 0.05 --repeat 1 --no-peers`
        : `${withOperand(command, 'supg')} --scale 0.1 --repeat 1 --ranks 2`,
  },
  {
    match: /^npm run bench -- choose/,
    reason: 'it races every method on every problem, so two run on one, on coarse meshes',
    instead: (command) => `${withOperand(command, 'skew')} --cells 8,16 --methods supg,afc`,
  },
  {
    match: /^fem solve examples\/(rival-gangs|rotating-bodies)\.yaml /,
    reason: 'these take hundreds of steps and draw a hundred frames, so they end early, with few',
    instead: (command) => `${command} --set time.end=1 --set time.saveEvery=50`,
  },
  {
    match: /^#!.*\n#SBATCH /,
    reason: 'there is no Slurm, so mpiexec starts two ranks',
    instead: (script) => [REACTOR, SLURM, script].join('\n'),
  },
  {
    match: /\breactor\.(msh|parts)\b/,
    reason: "the mesh and the problem are the reader's own, and 64 ranks become two",
    instead: (command) => `${REACTOR}\n${command.replace(/\b64\b/, '2')}`,
  },
];

export const standInFor = (command) => STAND_INS.find(({ match }) => match.test(command));
