// npm runs this when it installs the repository from a git URL. The root package.json names each
// package as file:dist/NAME, so npm links what is built here into the user's node_modules.
import { execSync } from 'node:child_process';
import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { manifestOf, publicPackages, ROOT } from './workspace.js';

const run = (command) => execSync(command, { cwd: ROOT, stdio: 'inherit' });

function layOut({ folder, files }) {
  const target = join(ROOT, 'dist', basename(folder));
  for (const name of [...files, 'README.md'])
    cpSync(join(folder, name), join(target, name), { recursive: true });
  // The root package brings the dependencies of them all.
  const unneeded = /^(scripts|(dev|peer|optional)?dependencies(meta)?)$/i;
  const kept = Object.entries(manifestOf(folder)).filter(([key]) => !unneeded.test(key));
  writeFileSync(
    join(target, 'package.json'),
    `${JSON.stringify(Object.fromEntries(kept), null, 2)}\n`,
  );
}

// pnpm runs it too, when it sets up the workspace.
if (!process.env.npm_config_user_agent?.startsWith('pnpm')) {
  // pnpm cannot build on the node_modules that npm has just made.
  if (!existsSync(join(ROOT, 'node_modules/.pnpm')))
    rmSync(join(ROOT, 'node_modules'), { recursive: true, force: true });
  run('npm run build -- --filter=./packages/* --filter=@fem/cli');
  rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  publicPackages().forEach(layOut);
}
