// Just the XML that VTK files use. A general parser would need the whole file as one string, which
// raw appended data cannot be, and would copy every array. Here content stays where it is.
import type { Scanner } from '../bytes/scanner.js';
import { TRUNCATED } from '../reading.js';
import { quoted } from '../text.js';

export interface XmlElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  /** Where its tag starts. */
  readonly start: number;
  /** The stretches of its own content that are not blank. */
  readonly content: { readonly start: number; readonly end: number }[];
}

const MAX_DEPTH = 64;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Replaces the predefined and the numeric references. No other entity is ever expanded. */
function unescaped(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (all, name, digits) => {
    if (name) return ENTITIES[name];
    const code = Number(`0${digits}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : all;
  });
}

/** Moves past the next `marker`, and returns where it starts. */
function pass(input: Scanner, marker: string): number {
  if (!input.seek(marker)) throw input.error(`the XML ends inside a tag. ${TRUNCATED}`);
  return input.advance(marker.length);
}

/** Moves past `symbol` if it comes next. */
function take(input: Scanner, symbol: string): boolean {
  input.skipBlanks();
  if (!input.sees(symbol)) return false;
  input.advance(symbol.length);
  return true;
}

function readName(input: Scanner): string {
  input.skipBlanks();
  const { bytes, position: start } = input;
  let end = start;
  while (bytes[end] > 32 && !'<>/="\''.includes(String.fromCharCode(bytes[end]))) end++;
  if (end === start) throw input.expected('an XML name');
  input.position = end;
  return input.text(start, end);
}

/** Reads a start tag after its `<`, and says whether it also ends its element. */
function readStartTag(input: Scanner): { element: XmlElement; isEmpty: boolean } {
  const start = input.position;
  const attributes = new Map<string, string>();
  const element = { name: readName(input), attributes, children: [], start, content: [] };
  for (;;) {
    if (take(input, '>')) return { element, isEmpty: false };
    if (take(input, '/>')) return { element, isEmpty: true };
    const key = readName(input);
    if (!take(input, '=')) throw input.expected('"="');
    const mark = ['"', "'"].find((symbol) => take(input, symbol));
    if (mark === undefined) throw input.expected('a value in quotation marks');
    attributes.set(key, unescaped(input.text(input.position, pass(input, mark))));
  }
}

function readEndTag(input: Scanner, open: XmlElement): void {
  const name = readName(input);
  if (!take(input, '>')) throw input.expected('">"');
  if (name === open.name) return;
  const opened = `${quoted(open.name)} of ${input.place(open.start)}`;
  throw input.error(`the tag ${quoted(name)} closes before ${opened}. Export the file again.`);
}

/**
 * Parses up to the end of the root element, or up to an element named `rawName`, whose content is
 * taken to be the rest of the file. Returns the root.
 */
export function parseXml(input: Scanner, rawName: string): XmlElement {
  const open: XmlElement[] = [];
  while (input.skipBlanks()) {
    const parent = open.at(-1);
    const start = input.position;
    if (!input.sees('<')) {
      input.seek('<');
      parent?.content.push({ start, end: input.position });
    } else if (take(input, '<?')) pass(input, '?>');
    else if (take(input, '<!--')) pass(input, '-->');
    else if (parent && take(input, '<![CDATA[')) {
      parent.content.push({ start: input.position, end: pass(input, ']]>') });
    } else if (input.sees('<!')) {
      throw input.error('there is a DOCTYPE or other declaration. VTK files have none: remove it.');
    } else if (parent && take(input, '</')) {
      readEndTag(input, parent);
      if (open.length === 1) return parent;
      open.pop();
    } else {
      input.advance(1);
      const { element, isEmpty } = readStartTag(input);
      parent?.children.push(element);
      if (isEmpty && !parent) return element;
      if (!isEmpty && open.push(element) > MAX_DEPTH) {
        const message = `elements nest over ${MAX_DEPTH} deep, which no VTK file does.`;
        throw input.error(message, start, 'limit-exceeded');
      }
      if (!isEmpty && element.name === rawName) {
        element.content.push({ start: input.position, end: input.bytes.length });
        return open[0];
      }
    }
  }
  throw input.error(`the XML ends before its elements are closed. ${TRUNCATED}`);
}

/** Text for an attribute. What XML 1.0 cannot hold at all becomes the replacement character. */
export function escaped(text: string): string {
  return text
    .replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}
