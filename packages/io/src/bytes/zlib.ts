// What `#zlib` stands for outside Node.
import { unzlibSync, zlibSync } from 'fflate';

/** Compresses to a zlib stream, with speed before size. */
export function deflate(bytes: Uint8Array): Uint8Array {
  return zlibSync(bytes, { level: 1 });
}

/** The checksum of RFC 1950, which fflate does not verify. */
function adler32(bytes: Uint8Array): number {
  let a = 1;
  let b = 0;
  for (let i = 0; i < bytes.length; i++) {
    a = (a + bytes[i]) % 65521;
    b = (b + a) % 65521;
  }
  return b * 65536 + a;
}

/** Expands a zlib stream into `out`, and returns whether it is sound and fits exactly. */
export function inflate(stream: Uint8Array, out: Uint8Array): boolean {
  try {
    const checksum = stream.subarray(-4).reduce((sum, byte) => sum * 256 + byte, 0);
    return unzlibSync(stream, { out }).length === out.length && adler32(out) === checksum;
  } catch {
    return false;
  }
}
