// Compiles assembly/ to WebAssembly and embeds the bytes in src/generated/kernels.ts.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const root = new URL('../', import.meta.url);
const FLAGS = [
  ...['assembly/index.ts', '--baseDir', fileURLToPath(root), '--outFile', 'kernels.wasm'],
  ...['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd,threads'],
  ...['--importMemory', '--noExportMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
];

/** Marks the small helpers `@inline`, which standard tools cannot parse on a function. */
const INLINED = /(vector|stored|records)\.ts$/;
const inlineHelpers = (name, text) =>
  INLINED.test(name) ? text.replace(/^export function/gm, '@inline $&') : text;

async function compile(...flags) {
  let bytes;
  const { error, stderr } = await asc.main([...FLAGS, ...flags], {
    readFile: read,
    writeFile: (_name, contents) => void (bytes = contents),
  });
  if (error) throw new Error(`The kernels did not compile.\n${stderr}`);
  return Buffer.from(bytes).toString('base64');
}

function read(name) {
  const file = new URL(name, root);
  return existsSync(file) ? inlineHelpers(name, readFileSync(file, 'utf8')) : null;
}

// A module declares whether its memory is shared, so there is one of each kind.
const source = `// Made by scripts/build-kernels.js from assembly/.
export const PRIVATE_KERNELS: string = '${await compile()}';
export const SHARED_KERNELS: string = '${await compile('--sharedMemory')}';
`;
mkdirSync(new URL('src/generated/', root), { recursive: true });
writeFileSync(new URL('src/generated/kernels.ts', root), source);
