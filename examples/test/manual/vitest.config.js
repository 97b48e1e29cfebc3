import config from '@fem/config/vitest';

export default {
  test: {
    ...config.test,
    include: ['test/manual/*.slow.js'],
    testTimeout: 1_200_000,
    maxConcurrency: 2,
    outputFile: config.test.outputFile?.replace(/\w+\.json$/, 'manual.json'),
  },
};
