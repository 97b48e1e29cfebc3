import { inflate } from '#zlib';
import type { ErrorCode, FemError } from '@fem/core';
import { decodeBase64 } from '../bytes/base64.js';
import { expandLz4 } from '../bytes/lz4.js';
import { Scanner } from '../bytes/scanner.js';
import { ExpansionBudget, TRUNCATED } from '../reading.js';
import { quoted } from '../text.js';
import { decodeNumbers, type NumberType, numberType } from './number-types.js';
import type { XmlElement } from './xml.js';

/** Returns the first `size` bytes of an array's header and data. */
type Source = (size: number) => Uint8Array;

const EXPANDERS = new Map([
  ['vtkZLibDataCompressor', inflate],
  ['vtkLZ4DataCompressor', expandLz4],
]);

/** Deflate cannot shrink data by more than 1032 to 1, and LZ4 by less. */
const MAX_RATIO = 1032;
const UNDERSCORE = 95;

/** Decodes the `DataArray` elements of one VTK XML file. */
export class DataArrays {
  private readonly budget = new ExpansionBudget();
  private readonly littleEndian: boolean;
  private readonly headerType: NumberType;
  private readonly compressor: string;
  private readonly appended?: { readonly bytes: Uint8Array; readonly isRaw: boolean };

  constructor(
    private readonly input: Scanner,
    { attributes, children }: XmlElement,
  ) {
    this.littleEndian = attributes.get('byte_order')?.toLowerCase() !== 'bigendian';
    const isWide = attributes.get('header_type')?.endsWith('64');
    this.headerType = numberType(isWide ? 'UInt64' : 'UInt32')!;
    this.compressor = attributes.get('compressor') ?? '';
    const section = children.find(({ name }) => name === 'AppendedData');
    const mark = section?.content[0]
      ? input.bytes.indexOf(UNDERSCORE, section.content[0].start)
      : -1;
    if (mark < 0) return;
    const isRaw = section?.attributes.get('encoding')?.toLowerCase() !== 'base64';
    this.appended = { bytes: input.bytes.subarray(mark + 1), isRaw };
  }

  /** The whole number in an attribute, which may be absent only if there is a `fallback`. */
  count(element: XmlElement, attribute: string, fallback?: number): number {
    const text = element.attributes.get(attribute)?.trim();
    if (!text && fallback !== undefined) return fallback;
    if (text && /^\d{1,15}$/.test(text)) return Number(text);
    const message = `<${element.name}> needs a whole number for ${attribute}. Export the file again.`;
    throw this.input.error(message, element.start);
  }

  /** The numbers of an array that must have `count` of them. */
  read(array: XmlElement, count: number): Float64Array {
    this.budget.spend(count);
    if (count === 0) return new Float64Array(0);
    const format = array.attributes.get('format')?.toLowerCase() ?? 'ascii';
    if (format === 'ascii') return this.readText(array, count);
    const typeName = array.attributes.get('type') ?? '';
    const type = numberType(typeName);
    if (!type) throw this.error(array, `has the unknown number type ${quoted(typeName)}.`);
    const source = this.sourceOf(array, format);
    const size = Math.ceil(count * type.size);
    const bytes = this.compressor
      ? this.readCompressed(array, source, size)
      : this.readPlain(array, source, size);
    return decodeNumbers(bytes, type, count, this.littleEndian);
  }

  error(array: XmlElement, fault: string, code?: ErrorCode): FemError {
    const name = array.attributes.get('Name');
    return this.input.error(
      `the array ${name ? `${quoted(name)} ` : ''}${fault}`,
      array.start,
      code,
    );
  }

  private readText(array: XmlElement, count: number): Float64Array {
    const room = array.content.reduce((sum, { start, end }) => sum + end - start, 0);
    const values = new Float64Array(Math.min(count + 1, room));
    let found = 0;
    for (const { start, end } of array.content) {
      const text = new Scanner(this.input.bytes.subarray(0, end), start);
      while (found <= count && text.skipBlanks()) text.decimals(values, found++, 1);
    }
    if (found === count) return values.subarray(0, count);
    const amount = found > count ? 'more' : found;
    throw this.error(array, `needs ${count} numbers but has ${amount}. Export the file again.`);
  }

  private sourceOf(array: XmlElement, format: string): Source {
    let bytes: Uint8Array;
    if (format === 'binary') {
      const { start = 0, end = 0 } = array.content[0] ?? {};
      bytes = this.input.bytes.subarray(start, end);
    } else if (format !== 'appended') {
      throw this.error(array, `has the format ${quoted(format)}, not ascii, binary or appended.`);
    } else if (this.appended) {
      bytes = this.appended.bytes.subarray(this.count(array, 'offset'));
    } else throw this.error(array, `refers to appended data, but there are none. ${TRUNCATED}`);

    const isRaw = format === 'appended' && this.appended?.isRaw;
    return (size) => {
      const part = isRaw ? bytes.subarray(0, size) : decodeBase64(bytes, size);
      if (part.length === size) return part;
      throw this.error(array, `ends too soon. ${TRUNCATED}`);
    };
  }

  private readHeader(source: Source, count: number): Float64Array {
    const { headerType, littleEndian } = this;
    return decodeNumbers(source(count * headerType.size), headerType, count, littleEndian);
  }

  private checkSize(array: XmlElement, stated: number, size: number): void {
    if (stated === size) return;
    throw this.error(array, `needs ${size} bytes but has ${stated}. Export the file again.`);
  }

  private readPlain(array: XmlElement, source: Source, size: number): Uint8Array {
    this.checkSize(array, this.readHeader(source, 1)[0], size);
    return source(this.headerType.size + size).subarray(this.headerType.size);
  }

  /** The header: the count of blocks, their size, the last's (0 if full), their packed sizes. */
  private readCompressed(array: XmlElement, source: Source, size: number): Uint8Array {
    const expand = EXPANDERS.get(this.compressor);
    if (!expand) {
      const advice = 'Save the file again with the compressor ZLib, LZ4 or none.';
      const fault = `is packed by ${quoted(this.compressor)}, which is not supported. ${advice}`;
      throw this.error(array, fault, 'unsupported');
    }
    const [blockCount, blockSize, lastSize] = this.readHeader(source, 3);
    this.checkSize(array, (blockCount - 1) * blockSize + (lastSize || blockSize), size);
    const packedSizes = this.readHeader(source, 3 + blockCount).subarray(3);
    const packedSize = packedSizes.reduce((sum, part) => sum + part, 0);
    let at = (3 + blockCount) * this.headerType.size;
    const packed = source(at + packedSize);
    const damaged = (): FemError => this.error(array, `cannot be decompressed. ${TRUNCATED}`);
    if (size > MAX_RATIO * packedSize) throw damaged();

    const bytes = new Uint8Array(size);
    packedSizes.forEach((length, block) => {
      const end = block + 1 < blockCount ? (block + 1) * blockSize : size;
      const out = bytes.subarray(block * blockSize, end);
      if (!expand(packed.subarray(at, (at += length)), out)) throw damaged();
    });
    return bytes;
  }
}
