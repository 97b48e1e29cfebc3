import { pureConstants } from './pure.js';

/** A library build: ES modules with declarations and source maps. */
export function library(options = {}) {
  return {
    entry: ['src/index.ts'],
    format: ['esm'],
    target: 'es2022',
    platform: 'neutral',
    external: [/^node:/],
    removeNodeProtocol: false,
    esbuildPlugins: [pureConstants],
    // `tsc` checks the types. Doing so here too would be a good part of the build.
    dts: { compilerOptions: { noCheck: true } },
    sourcemap: true,
    clean: true,
    ...options,
  };
}
