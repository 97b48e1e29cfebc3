import {
  Composer,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
  visit,
} from 'yaml';
import type { CST, Document } from 'yaml';
import { Source, type Path, type Place } from './source.js';

/** Limits on a problem file, all far above real use. */
const MAX_LENGTH = 2_000_000;
const MAX_NESTING = 64;
const MAX_ALIASES = 1000;

type Refuse = (offset: number, message: string, isLimit?: boolean) => never;

/** Parses step by step, so that deep nesting is refused before anything recurses into it. */
function tokenize(text: string, lines: LineCounter, refuse: Refuse): CST.Token[] {
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > MAX_NESTING) {
      refuse(parser.offset, `Lists and keys are nested more than ${MAX_NESTING} deep.`, true);
    }
  }
  return [...tokens, ...parser.end()];
}

const startOf = (node: unknown): number => (isNode(node) && node.range?.[0]) || 0;

function checkNodes(document: Document, refuse: Refuse): void {
  let aliases = 0;
  visit(document, {
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        if (!isScalar(key)) refuse(startOf(key) || startOf(map), 'A key must be a plain word.');
        const word = String((key as { value: unknown }).value);
        if (seen.has(word)) refuse(startOf(key), `The key "${word}" is given twice.`);
        if (word === '__proto__') refuse(startOf(key), 'A key cannot be called "__proto__".');
        seen.add(word);
      }
    },
    Alias(_, alias) {
      if (++aliases > MAX_ALIASES)
        refuse(startOf(alias), `There are more than ${MAX_ALIASES} aliases.`, true);
      if (!alias.resolve(document))
        refuse(startOf(alias), `No anchor "&${alias.source}" comes before "*${alias.source}".`);
    },
  });
}

/** Where the key or entry at `path` is, or the nearest one above it that the file has. */
function placeOf(document: Document, path: Path, lineAt: (offset: number) => number): Place {
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (const part of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(part))
      : undefined;
    const marker = isSeq(node) ? node.items[Number(part)] : pair?.key;
    if (!marker) break;
    offset = startOf(marker);
    node = pair ? pair.value : marker;
  }
  if (offset === undefined) return {};
  return { line: lineAt(offset), valueLine: isScalar(node) ? lineAt(startOf(node)) : undefined };
}

/** Reads YAML 1.2, and so JSON, keeping what is needed to name the line of any value. */
export function readYaml(text: string, name?: string): { data: unknown; source: Source } {
  const lines = new LineCounter();
  const lineAt = (offset: number): number =>
    Math.max(1, lines.linePos(Math.min(offset, text.trimEnd().length)).line);
  const refuse: Refuse = (offset, message, isLimit) => {
    throw new Source(name, text).error([], message, isLimit ? 'limit-exceeded' : 'invalid-file', {
      line: lineAt(offset),
    });
  };
  if (text.length > MAX_LENGTH) {
    const message = `A problem file may have ${MAX_LENGTH} characters, and this has ${text.length}. Is it a mesh or another file?`;
    throw new Source(name).error([], message, 'limit-exceeded');
  }
  // The library's own test for repeated keys takes quadratic time.
  const composer = new Composer({
    schema: 'core',
    merge: true,
    uniqueKeys: false,
    logLevel: 'silent',
  });
  const documents = [...composer.compose(tokenize(text, lines, refuse), true, text.length)];
  for (const { errors, warnings } of documents) {
    const [first] = [...errors, ...warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
    if (first)
      refuse(
        first.pos[0],
        `This is not valid YAML: ${first.message.replace(/\s+/g, ' ').slice(0, 200)}.`,
      );
  }
  const [document = documents[0], second] = documents.filter(
    ({ contents }) => contents && !(isScalar(contents) && contents.value === null),
  );
  if (second)
    refuse(second.range[0], 'A second document starts here, but a file holds one problem.');
  checkNodes(document, refuse);

  const source = new Source(name, text, (path) => placeOf(document, path, lineAt));
  try {
    return { data: document.toJS({ maxAliasCount: MAX_ALIASES }), source };
  } catch (error) {
    if (error instanceof ReferenceError || error instanceof RangeError) {
      throw source.error(
        [],
        `The aliases expand more than ${MAX_ALIASES} times.`,
        'limit-exceeded',
      );
    }
    throw source.error([], `This is not valid YAML: ${(error as Error).message}.`, 'invalid-file');
  }
}
