import { basename, join } from 'node:path';

// `.ci/run` names a folder here, and adds up the reports that it finds in it.
const reports = process.env.FEM_TEST_REPORTS;

export default {
  test: {
    include: ['test/**/*.test.{js,ts}'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    reporters: reports ? ['default', 'json'] : ['default'],
    outputFile: reports && join(reports, `${basename(process.cwd())}.json`),
    // Node loads the other packages' builds itself: that is what users run, and it is faster.
    server: { deps: { external: [/\/dist\//] } },
  },
};
