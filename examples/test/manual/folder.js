// Where a reader works: a fresh folder outside the checkout, and a shell with `fem` on its path.
import { MPI_SETTINGS } from '@fem/testing';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join, relative } from 'node:path';
import { exampleFiles, read, ROOT } from './pages.js';

function copyExamples(folder) {
  for (const path of exampleFiles) cpSync(join(ROOT, path), join(folder, path));
  symlinkSync(join(ROOT, 'examples/node_modules'), join(folder, 'examples/node_modules'));
  mkdirSync(join(folder, 'docs/images'), { recursive: true });
}

/** The checkout as it is built, as a git repository. Its links between packages stay inside the copy. */
function copyCheckout(folder) {
  const isKept = (path) =>
    relative(ROOT, path) !== 'node_modules' && !/^(\.git|\.turbo|out)$/.test(basename(path));
  cpSync(ROOT, folder, { recursive: true, verbatimSymlinks: true, filter: isKept });

  // The copy is installed and built already, and must not write to the node_modules that it borrows.
  const manifest = JSON.parse(read('package.json'));
  Object.assign(manifest.scripts, { setup: 'true', build: 'true' });
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest, null, 2));

  const git = (...args) => execFileSync('git', args, { cwd: folder });
  git('init', '--quiet', '--initial-branch=main');
  git('add', '.');
  git('-c', 'user.name=fem', '-c', 'user.email=', 'commit', '--quiet', '--message=Copy');
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
}

/** `base` holds all that is made. The reader starts in `root`, which has examples/ or the whole checkout. */
export function freshFolder({ isCheckout }) {
  const base = mkdtempSync(join(tmpdir(), 'fem-manual-'));
  const [root, bin] = [join(base, 'fem'), join(base, 'bin')];
  (isCheckout ? copyCheckout : copyExamples)(root);
  mkdirSync(bin);
  symlinkSync(join(ROOT, 'apps/cli/bin/fem.js'), join(bin, 'fem'));

  const isOfThisRun = (name) => /^(npm_|INIT_CWD|VITEST|FEM_TEST|OMPI_|ORTE_|PMIX_)/.test(name);
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOfThisRun(name))),
    ...MPI_SETTINGS,
    OMPI_MCA_rmaps_base_oversubscribe: '1',
    PATH: bin + delimiter + process.env.PATH,
    NO_COLOR: '1',
    // No command of the manual may reach a registry from here.
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
  };

  const folder = {
    base,
    root,
    cwd: root,
    start: (command, options) =>
      spawn('bash', ['-e', '-o', 'pipefail', '-c', command], {
        cwd: folder.cwd,
        env,
        stdio: ['ignore', 'pipe', 'pipe'],
        ...options,
      }),
    /** Gives what the command prints, and throws if it fails. */
    async run(command) {
      const child = folder.start(command);
      let printed = '';
      for (const stream of [child.stdout, child.stderr])
        stream.setEncoding('utf8').on('data', (text) => (printed += text));
      const [status] = await once(child, 'close');
      if (status !== 0) throw new Error(`${command}\nended with status ${status}:\n${printed}`);
      return printed;
    },
  };
  return folder;
}
