/** A way of storing numbers in a binary VTK array. */
export interface NumberType {
  /** In bytes. */
  readonly size: number;
  /** The numbers in a buffer that has this machine's byte order. */
  readonly view: (buffer: ArrayBuffer) => ArrayLike<number>;
}

/** Whether this machine stores the low byte of a number first. */
export function isLittleEndian(): boolean {
  return new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
}

function bits(buffer: ArrayBuffer): Uint8Array {
  const bytes = new Uint8Array(buffer);
  return new Uint8Array(8 * bytes.length).map((_, i) => (bytes[i >> 3] >> (7 - (i % 8))) & 1);
}

/** Converts 64-bit integers in place, by halves, since every BigInt would be an allocation. */
function longs(buffer: ArrayBuffer, isSigned: boolean): Float64Array {
  const halves = new Int32Array(buffer);
  const values = new Float64Array(buffer);
  const lowAt = isLittleEndian() ? 0 : 1;
  for (let i = 0; i < values.length; i++) {
    const high = halves[2 * i + 1 - lowAt];
    values[i] = (isSigned ? high : high >>> 0) * 2 ** 32 + (halves[2 * i + lowAt] >>> 0);
  }
  return values;
}

const TYPES: Record<string, NumberType> = {
  bit: { size: 1 / 8, view: bits },
  int8: { size: 1, view: (buffer) => new Int8Array(buffer) },
  uint8: { size: 1, view: (buffer) => new Uint8Array(buffer) },
  int16: { size: 2, view: (buffer) => new Int16Array(buffer) },
  uint16: { size: 2, view: (buffer) => new Uint16Array(buffer) },
  int32: { size: 4, view: (buffer) => new Int32Array(buffer) },
  uint32: { size: 4, view: (buffer) => new Uint32Array(buffer) },
  int64: { size: 8, view: (buffer) => longs(buffer, true) },
  uint64: { size: 8, view: (buffer) => longs(buffer, false) },
  float32: { size: 4, view: (buffer) => new Float32Array(buffer) },
  float64: { size: 8, view: (buffer) => new Float64Array(buffer) },
};

const LEGACY_NAMES: Record<string, string> = {
  char: 'int8',
  signed_char: 'int8',
  unsigned_char: 'uint8',
  short: 'int16',
  unsigned_short: 'uint16',
  int: 'int32',
  unsigned_int: 'uint32',
  long: 'int64',
  unsigned_long: 'uint64',
  float: 'float32',
  double: 'float64',
  // Legacy files hold ids in 32 bits, whatever their size in memory.
  vtkidtype: 'int32',
};

/** The type of this name in XML (`Float32`) or legacy (`float`, `vtktypeint64`) files, if any. */
export function numberType(name: string): NumberType | undefined {
  const word = name.toLowerCase().replace(/^vtktype/, '');
  const key = Object.hasOwn(LEGACY_NAMES, word) ? LEGACY_NAMES[word] : word;
  return Object.hasOwn(TYPES, key) ? TYPES[key] : undefined;
}

/** The first `count` numbers of `bytes`. */
export function decodeNumbers(
  bytes: Uint8Array,
  { size, view }: NumberType,
  count: number,
  littleEndian: boolean,
): Float64Array {
  const aligned = new Uint8Array(Math.ceil(count * size));
  if (size <= 1 || littleEndian === isLittleEndian()) {
    aligned.set(bytes.subarray(0, aligned.length));
  } else {
    for (let i = 0; i < aligned.length; i++) aligned[i] = bytes[i ^ (size - 1)];
  }
  const values = view(aligned.buffer);
  return values instanceof Float64Array ? values : new Float64Array(values).subarray(0, count);
}
