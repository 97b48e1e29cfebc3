// Installs the workspace with nothing but Node and npm. Does nothing when the install is current.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('../../', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');

// pnpm keeps a copy of the lockfile that it last installed.
const installedLockfile = 'node_modules/.pnpm/lock.yaml';
const isCurrent =
  existsSync(new URL(installedLockfile, root)) &&
  read(installedLockfile) === read('pnpm-lock.yaml');

if (!isCurrent) {
  const { packageManager } = JSON.parse(read('package.json'));
  const install = 'install --frozen-lockfile --config.confirmModulesPurge=false';
  const { status } = spawnSync(`npm exec --yes -- ${packageManager} ${install}`, {
    cwd: root,
    shell: true,
    stdio: 'inherit',
  });
  process.exit(status ?? 1);
}
