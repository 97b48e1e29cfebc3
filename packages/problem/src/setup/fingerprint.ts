/** The characters of a digest. */
export const DIGEST_LENGTH = 16;

/** A 64-bit digest, to tell changed or damaged data from the original. It is no defence against forgery. */
export class Fingerprint {
  private low = 0x811c9dc5;
  private high = 0x9e3779b9;

  add(content: Uint8Array | string): this {
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    let { low, high } = this;
    for (let k = 0; k < bytes.length; k++) {
      low = Math.imul(low ^ bytes[k], 0x01000193);
      high = Math.imul(high ^ (high >>> 15) ^ low, 0x85ebca6b);
    }
    [this.low, this.high] = [low, high];
    return this;
  }

  toString(): string {
    return [this.high, this.low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
  }
}

/** True if the bytes end in the digest of all before it. */
export function isIntact(bytes: Uint8Array): boolean {
  const stated = new TextDecoder().decode(bytes.subarray(-DIGEST_LENGTH));
  return stated === String(new Fingerprint().add(bytes.subarray(0, -DIGEST_LENGTH)));
}
