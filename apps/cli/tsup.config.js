import { readFileSync } from 'node:fs';

const { version } = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'));

// Everything is bundled: finding and loading hundreds of small modules would be most of a small solve.
export default {
  // The tests call `run`, to spare a process for each command.
  entry: ['src/main.ts', 'src/run.ts'],
  format: ['esm'],
  platform: 'node',
  target: 'node20',
  noExternal: [/./],
  removeNodeProtocol: false,
  clean: true,
  loader: { '.yaml': 'text' },
  define: { VERSION: JSON.stringify(version) },
  // The bundled CommonJS libraries require Node's own modules.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
};
