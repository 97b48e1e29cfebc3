// A change to a package's API shows as a change to its api.txt. `npm run api` writes those anew.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apiReport } from '../src/api.js';
import { publicPackages } from '../src/workspace.js';

test.each(publicPackages().filter(({ exports }) => exports))(
  '$name has the recorded API, all of it documented',
  async ({ name, folder, exports }) => {
    const reports = Object.entries(exports).map(([path, { types }]) => ({
      entry: name + path.slice(1),
      ...apiReport(folder, types),
    }));
    const record = reports.map(({ entry, text }) => `// ${entry}\n\n${text}`).join('\n');
    await expect(record).toMatchFileSnapshot(join(folder, 'api.txt'));
    expect(reports.flatMap(({ undocumented }) => undocumented)).toEqual([]);
  },
);
