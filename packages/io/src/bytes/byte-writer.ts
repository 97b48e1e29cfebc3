import { withRoom } from '@fem/core/parts';

/** Collects a file's bytes. It is not bound by the longest string that JavaScript can hold. */
export class ByteWriter {
  private bytes = new Uint8Array(1 << 12);
  private length = 0;
  private readonly encoder = new TextEncoder();

  /** Adds `size` bytes for the caller to fill at once. */
  reserve(size: number): Uint8Array {
    this.bytes = withRoom(this.bytes, this.length + size);
    return this.bytes.subarray(this.length, (this.length += size));
  }

  text(text: string): void {
    const bytes = (this.bytes = withRoom(this.bytes, this.length + 3 * text.length));
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 128) {
        this.length += this.encoder.encodeInto(text.slice(i), bytes.subarray(this.length)).written;
        return;
      }
      bytes[this.length++] = code;
    }
  }

  /** Writes the shortest digits that read back as `value`, and then the ASCII character `end`. */
  number(value: number, end: string): void {
    if (value >= 0 && value === (value | 0)) this.whole(value | 0);
    else this.text(String(value));
    this.bytes = withRoom(this.bytes, this.length + 1);
    this.bytes[this.length++] = end.charCodeAt(0);
  }

  private whole(value: number): void {
    const bytes = (this.bytes = withRoom(this.bytes, this.length + 10));
    let size = 1;
    for (let bound = 10; bound <= value; bound *= 10) size++;
    for (let at = this.length + size - 1; at >= this.length; at--) {
      bytes[at] = 48 + (value % 10);
      value = (value / 10) | 0;
    }
    this.length += size;
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }
}
