import { describeMethods, problemJsonSchema } from '@fem/problem';
import { ISOLATION_HEADERS } from './scripts/isolation.js';

/** Gives the page the method table and the schema as data, so that only the worker loads the solver. */
function catalogue() {
  const id = 'virtual:catalogue';
  return {
    name: 'catalogue',
    resolveId: (source) => (source === id ? `\0${id}` : undefined),
    load(source) {
      if (source !== `\0${id}`) return undefined;
      return Object.entries({ methods: describeMethods(), schema: problemJsonSchema() })
        .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
        .join('\n');
    },
  };
}

const rollupOptions = {
  onwarn(warning, warn) {
    // zod has comments that only mention an annotation.
    if (warning.code !== 'INVALID_ANNOTATION') warn(warning);
  },
};

export default {
  base: './',
  plugins: [catalogue()],
  build: {
    target: 'es2022',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
    rollupOptions,
  },
  worker: { format: 'es', rollupOptions },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
};
