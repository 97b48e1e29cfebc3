// The controls read and write the text of the problem, which is all the state that it has.
import {
  isMap,
  isNode,
  isScalar,
  parseDocument,
  stringify,
  type Document,
  type Pair,
  type YAMLMap,
} from 'yaml';
import { memo } from '../memo.js';
import { typed } from '../numbers.js';

export type Data = Readonly<Record<string, unknown>>;

export const isRecord = (value: unknown): value is Data =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const MOST_DEPTH = 64;

/** False for data that the controls could not print: those that hold themselves, or hide `toString`. */
export function isTame(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (depth > MOST_DEPTH || Object.hasOwn(value, 'toString')) return false;
  return Object.values(value).every((entry) => isTame(entry, depth + 1));
}

/** The solver finds repeated keys; the library's own test takes quadratic time. */
const parse = (text: string): Document =>
  parseDocument(text, { uniqueKeys: false, merge: true, logLevel: 'silent' });

/** What a piece of YAML holds, or undefined if it is not valid. */
export function readYaml(text: string): unknown {
  try {
    const document = parse(text);
    if (document.errors.length > 0) return undefined;
    const data: unknown = document.toJS();
    return isTame(data) ? data : undefined;
  } catch {
    // Too deep, or too many aliases. The solver says which.
    return undefined;
  }
}

/** The keys of a problem, unchecked. Undefined while the text is no YAML map. */
export const problemData = memo((text: string): Data | undefined => {
  const data = readYaml(text);
  return isRecord(data) ? data : undefined;
});

/** A value on one line, in a form that may stand anywhere. */
export function inline(value: unknown): string {
  if (typeof value === 'number') return typed(value);
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (isRecord(value)) {
    const pairs = Object.entries(value).map(([key, entry]) => `${inline(key)}: ${inline(entry)}`);
    return `{ ${pairs.join(', ')} }`;
  }
  const isPlain =
    typeof value === 'string' &&
    !/[,:[\]{}\n]/.test(value) &&
    stringify(value, { lineWidth: 0 }) === `${value}\n`;
  return isPlain ? value : JSON.stringify(value);
}

/** Where a pair ends, without the line break that closes a block. */
function endOf(text: string, { key, value }: Pair): number {
  const last = isNode(value) ? value : key;
  return text.slice(0, isNode(last) ? last.range![1] : 0).trimEnd().length;
}

function withNewPair(text: string, map: YAMLMap, pair: string): string {
  const start = map.range![0];
  const last = map.items.at(-1);
  const insert = (at: number, addition: string): string =>
    text.slice(0, at) + addition + text.slice(at);
  if (!last) return insert(start + 1, ` ${pair} `);
  if (map.flow) return insert(endOf(text, last), `, ${pair}`);
  const indent = ' '.repeat(start - text.slice(0, start).lastIndexOf('\n') - 1);
  return insert(`${text}\n`.indexOf('\n', endOf(text, last)), `\n${indent}${pair}`);
}

function withValueIn(
  text: string,
  map: YAMLMap,
  [key, ...rest]: readonly string[],
  value: unknown,
): string {
  const pair = map.items.find((item) => isScalar(item.key) && String(item.key.value) === key);
  if (rest.length > 0 && isMap(pair?.value)) return withValueIn(text, pair.value, rest, value);
  const nested = inline(rest.reduceRight((inner, name) => ({ [name]: inner }), value));
  if (!pair || !isScalar(pair.key)) return withNewPair(text, map, `${inline(key)}: ${nested}`);
  return `${text.slice(0, pair.key.range![1])}: ${nested}${text.slice(endOf(text, pair))}`;
}

/** The text with the value at `path` replaced or added. Its comments and layout stay. */
export function withValue(text: string, path: readonly string[], value: unknown): string {
  if (!problemData(text)) return text;
  return withValueIn(text, parse(text).contents as YAMLMap, path, value);
}
