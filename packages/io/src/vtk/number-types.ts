/** A way of storing numbers in a binary VTK array. */
export interface NumberType {
  /** In bytes. */
  readonly size: number;
  /** Reads the number at byte `at`, which for bits has a fraction. */
  readonly get: (view: DataView, at: number, littleEndian: boolean) => number;
}

function int64(isSigned: boolean): NumberType['get'] {
  return (view, at, little) => {
    const high = view.getInt32(little ? at + 4 : at, little);
    return (isSigned ? high : high >>> 0) * 2 ** 32 + view.getUint32(little ? at : at + 4, little);
  };
}

const TYPES: Record<string, NumberType> = {
  bit: { size: 1 / 8, get: (view, at) => (view.getUint8(at) >> (7 - ((8 * at) % 8))) & 1 },
  int8: { size: 1, get: (view, at) => view.getInt8(at) },
  uint8: { size: 1, get: (view, at) => view.getUint8(at) },
  int16: { size: 2, get: (view, at, little) => view.getInt16(at, little) },
  uint16: { size: 2, get: (view, at, little) => view.getUint16(at, little) },
  int32: { size: 4, get: (view, at, little) => view.getInt32(at, little) },
  uint32: { size: 4, get: (view, at, little) => view.getUint32(at, little) },
  int64: { size: 8, get: int64(true) },
  uint64: { size: 8, get: int64(false) },
  float32: { size: 4, get: (view, at, little) => view.getFloat32(at, little) },
  float64: { size: 8, get: (view, at, little) => view.getFloat64(at, little) },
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
  { size, get }: NumberType,
  count: number,
  littleEndian: boolean,
): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = get(view, i * size, littleEndian);
  return values;
}
