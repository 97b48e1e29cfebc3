import { library } from '@fem/config/tsup';

export default library({
  entry: ['src/index.ts', 'src/node/index.ts', 'src/bytes/zlib.ts', 'src/node/zlib.ts'],
  dts: { entry: ['src/index.ts', 'src/node/index.ts'] },
  // The `imports` of package.json choose a zlib where the package is used, not where it is built.
  esbuildOptions(options) {
    options.external = [...(options.external ?? []), '#zlib'];
  },
});
