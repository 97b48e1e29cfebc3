// What `#zlib` stands for under Node: the functions of ../bytes/zlib.ts on native code.
import { deflateSync, inflateSync } from 'node:zlib';

export function deflate(bytes: Uint8Array): Uint8Array {
  return deflateSync(bytes, { level: 1 });
}

export function inflate(stream: Uint8Array, out: Uint8Array): boolean {
  try {
    const bytes = inflateSync(stream, { maxOutputLength: Math.max(out.length, 1) });
    out.set(bytes);
    return bytes.length === out.length;
  } catch {
    return false;
  }
}
