import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { manifestOf, publicPackages, ROOT } from '../src/workspace.js';
import { expectWorking, userProject } from './projects.js';

const packages = publicPackages();

test('the root package names every package, and what they depend on', () => {
  const outside = packages
    .flatMap(({ dependencies = {} }) => Object.entries(dependencies))
    .filter(([name]) => !name.startsWith('@fem/'));
  const own = packages.map(({ name, folder }) => [name, `file:dist/${basename(folder)}`]);
  expect(manifestOf(ROOT).dependencies).toEqual(Object.fromEntries([...own, ...outside]));
});

// npm clones the repository, so this tries the last commit, and builds it from nothing.
test(
  'installing from the git URL gives the command and the imports',
  { timeout: 1_200_000 },
  () => {
    const project = userProject();
    project.install(`git+${pathToFileURL(ROOT)}`);
    expectWorking(project);
    const entries = packages.flatMap(({ name, exports = {} }) =>
      Object.keys(exports).map((path) => name + path.slice(1)),
    );
    project.write('all.js', entries.map((entry) => `import '${entry}';`).join('\n'));
    project.run(process.execPath, 'all.js');
    project.typeCheck('all.js');
  },
);
