import { expect, test } from 'vitest';
import { kernelModule } from '../src/parts.js';

// The eight bytes that start every WebAssembly module, and nothing else.
const withKernels = kernelModule(btoa('\0asm\x01\0\0\0'));

test('the arrays of a kernel memory are aligned, and do not overlap', () => {
  const { arrays } = withKernels({ a: 3, b: 8190, empty: 0 }, { c: 5, d: 1 });
  const all = Object.values(arrays);
  expect(all.map(({ length }) => length)).toEqual([3, 8190, 0, 5, 1]);
  all.forEach((array, k) => array.fill(k + 1));
  all.forEach((array, k) => {
    expect(array.byteOffset % 16).toBe(0);
    expect(array.every((value) => value === k + 1)).toBe(true);
  });
});

test('more than WebAssembly can address is refused', () => {
  expect(() => withKernels({ a: 2 ** 29 }, {})).toThrow(/4\.0 GiB.*coarser mesh/);
});
