// Kernels are written in AssemblyScript, and embedded in a package's bundle as base64.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const FLAGS = [
  ...['assembly/index.ts', '--outFile', 'kernels.wasm'],
  ...['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort='],
  ...['--importMemory', '--noExportMemory', '--initialMemory', '1'],
];

/**
 * Compiles assembly/index.ts of the package at `root` into src/generated/kernels.ts. `modules` has
 * further flags for each constant to export, and `prepare` may rewrite a file as it is read.
 */
export async function embedKernels(root, modules, prepare = (_name, text) => text) {
  const readFile = (name) => {
    const file = new URL(name, root);
    return existsSync(file) ? prepare(name, readFileSync(file, 'utf8')) : null;
  };
  const lines = ['// Made by scripts/build-kernels.js from assembly/.'];
  for (const [name, flags] of Object.entries(modules)) {
    let bytes;
    const { error, stderr } = await asc.main(
      [...FLAGS, '--baseDir', fileURLToPath(root), ...flags],
      {
        readFile,
        writeFile: (_name, contents) => void (bytes = contents),
      },
    );
    if (error) throw new Error(`The kernels did not compile.\n${stderr}`);
    lines.push(`export const ${name}: string = '${Buffer.from(bytes).toString('base64')}';`);
  }
  mkdirSync(new URL('src/generated/', root), { recursive: true });
  writeFileSync(new URL('src/generated/kernels.ts', root), `${lines.join('\n')}\n`);
}
