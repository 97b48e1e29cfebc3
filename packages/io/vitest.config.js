import { fileURLToPath } from 'node:url';
import preset from '@fem/config/vitest';

const zlib = fileURLToPath(new URL('src/node/zlib.ts', import.meta.url));

export default { ...preset, resolve: { alias: { '#zlib': zlib } } };
