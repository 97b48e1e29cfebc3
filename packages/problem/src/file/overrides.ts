import { FemError } from '@fem/core';
import { readYaml } from './read-yaml.js';
import type { Path, Source } from './source.js';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Only lists, maps and quoted text must be valid YAML, so a formula needs no second pair of quotes. */
export function readValue(text: string, setting: string): unknown {
  const isStructured = /^\s*[[{"']/.test(text);
  if (isStructured) return readYaml(text, `--set ${setting}`).data;
  return /^\s*([-+]?[\d.]+(e[-+]?\d+)?|true|false|null|)\s*$/i.test(text)
    ? readYaml(text).data
    : text.trim();
}

/** A copy of `node` with the value at `path` replaced; null removes it. Aliases may share `node`. */
function withValue(
  node: unknown,
  path: Path,
  depth: number,
  value: unknown,
  source: Source,
): unknown {
  if (depth === path.length) return value;
  const part = path[depth];
  if (Array.isArray(node) || (node === undefined && typeof part === 'number')) {
    const list = node ?? [];
    if (typeof part !== 'number' || part > list.length) {
      throw source.error(
        path,
        `"${String(part)}" is no position in a list of ${list.length}; they count from 0.`,
      );
    }
    const entry = withValue(list[part], path, depth + 1, value, source);
    return entry === null ? list.toSpliced(part, 1) : list.toSpliced(part, 1, entry);
  }
  // `method: supg` is short for `method: { name: supg }`.
  const isShortMethod = depth === 1 && path[0] === 'method' && typeof node === 'string';
  const record = isShortMethod ? { name: node } : isRecord(node) ? node : {};
  const key = String(part);
  const entry = withValue(
    Object.hasOwn(record, key) ? record[key] : undefined,
    path,
    depth + 1,
    value,
    source,
  );
  const result = { ...record, [key]: entry };
  if (entry === null) delete result[key];
  return result;
}

/** Applies settings of the form `key.path=value`, in order. */
export function applyOverrides(
  data: unknown,
  settings: readonly string[],
  source: Source,
): unknown {
  return settings.reduce((changed, setting) => {
    const [, keys, text] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(setting) ?? [];
    const parts = keys?.replace(/\[(\d+)\]/g, '.$1').split('.') ?? [''];
    if (parts.length > 16 || parts.some((part) => part === '' || part === '__proto__')) {
      const example = '--set parameters.eps=1e-6 or --set boundary.0.dirichlet=2';
      throw new FemError(
        'invalid-input',
        `--set takes key.path=value, as in ${example}; not "${setting}".`,
      );
    }
    const path = parts.map((part) => (/^\d+$/.test(part) ? Number(part) : part));
    source.overridden.push(path);
    return withValue(changed, path, 0, readValue(text, keys), source);
  }, data);
}
