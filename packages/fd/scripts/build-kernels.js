import { embedKernels } from '@fem/config/wasm';

await embedKernels(new URL('../', import.meta.url), { KERNELS: ['--enable', 'simd'] });
