/** Expands one block of the LZ4 block format into `out`, and returns whether it fits exactly. */
export function expandLz4(block: Uint8Array, out: Uint8Array): boolean {
  let at = 0;
  let length = 0;
  const extended = (nibble: number): number => {
    let more = nibble === 15;
    for (; more && at < block.length; at++) {
      nibble += block[at];
      more = block[at] === 255;
    }
    return nibble;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = extended(token >> 4);
    if (at + literals > block.length || length + literals > out.length) return false;
    for (let i = 0; i < literals; i++) out[length++] = block[at++];
    if (at === block.length) break;

    const distance = block[at] | (block[at + 1] << 8);
    at += 2;
    const end = length + extended(token & 15) + 4;
    if (distance === 0 || distance > length || end > out.length) return false;
    for (; length < end; length++) out[length] = out[length - distance];
  }
  return length === out.length;
}
