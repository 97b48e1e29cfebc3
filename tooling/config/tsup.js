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
    dts: true,
    sourcemap: true,
    clean: true,
    ...options,
  };
}
