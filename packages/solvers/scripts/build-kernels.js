import { embedKernels } from '@fem/config/wasm';

const FLAGS = ['--enable', 'simd,threads', '--maximumMemory', '65536'];

/** Marks the small helpers `@inline`, which standard tools cannot parse on a function. */
const INLINED = /(vector|stored|records)\.ts$/;
const inlineHelpers = (name, text) =>
  INLINED.test(name) ? text.replace(/^export function/gm, '@inline $&') : text;

// A module declares whether its memory is shared, so there is one of each kind.
const modules = { PRIVATE_KERNELS: FLAGS, SHARED_KERNELS: [...FLAGS, '--sharedMemory'] };
await embedKernels(new URL('../', import.meta.url), modules, inlineHelpers);
