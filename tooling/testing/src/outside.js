// What some tests need from outside the repository. Each is undefined, with a notice, when absent.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

function orNotice(found, what) {
  if (!found) console.warn(`Skipping the tests that need ${what}.`);
  return found || undefined;
}

/** The folder `../shared/inputs/NAME` beside the checkout: other projects' meshes, not ours to ship. */
export function sharedInputs(name) {
  const folder = fileURLToPath(new URL(`../../../../shared/inputs/${name}`, import.meta.url));
  return orNotice(existsSync(folder) && folder, `../shared/inputs/${name}`);
}

/** A Python that can import `module`. Debian's packages go with /usr/bin/python3. */
export function pythonWith(module) {
  const works = (python) => spawnSync(python, ['-c', `import ${module}`]).status === 0;
  return orNotice(['/usr/bin/python3', 'python3'].find(works), `Python with ${module}`);
}

/** The name of a program, if it is on the path. */
export function program(name) {
  return orNotice(spawnSync(name, ['--version']).error === undefined && name, name);
}
