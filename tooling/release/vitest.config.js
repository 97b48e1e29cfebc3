import preset from '@fem/config/vitest';

// A test here installs packages and starts the compiler, which is slow on a busy machine.
export default { test: { ...preset.test, testTimeout: 600_000 } };
