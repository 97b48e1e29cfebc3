// The part of a share link after "#". Version 1 is "v1." and then, in base64url, the deflated JSON
// of { name, text, rival?, mode? }. A link that has been given out must open for ever, so a change
// of meaning needs a new version beside this one.
import { isRecord, isTame } from '../problem/yaml-edit.js';
import { MODES, type Opening } from '../state/state.js';

const VERSION = 1;
const MOST_BYTES = 2 ** 20;
/** Deflate expands by at most about 1000, so a piece of this size stays near the limit. */
const PIECE_BYTES = 1024;
const MOST_NAME_LENGTH = 80;

const TOO_LARGE = 'A link holds at most 1 MB of text, and this problem has more. Use a file.';
const DAMAGED = 'This link is damaged. Perhaps it was cut short on its way.';

function toBase64Url(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Passes over what mail and prose add: breaks inside a link, and punctuation after it. */
function fromBase64Url(given: string): Uint8Array {
  const text = decodeURIComponent(given)
    .replace(/\s/g, '')
    .replace(/[.,;:!?)\]>'"]{1,8}$/, '');
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

/** The text that the bytes inflate to, or undefined as soon as that passes the limit. */
async function inflate(bytes: Uint8Array): Promise<string | undefined> {
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= bytes.length) controller.close();
      else controller.enqueue(bytes.slice(offset, (offset += PIECE_BYTES)));
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream('deflate')).getReader();
  const decoder = new TextDecoder();
  let text = '';
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > MOST_BYTES) return reader.cancel().then(() => undefined);
    text += decoder.decode(piece.value, { stream: true });
  }
  return text;
}

export async function encodeLink({ name, text, rival, mode }: Opening): Promise<string> {
  const content = new Blob([JSON.stringify({ name, text, rival, mode })]);
  if (content.size > MOST_BYTES) throw new Error(TOO_LARGE);
  const deflated = new Response(content.stream().pipeThrough(new CompressionStream('deflate')));
  return `v${VERSION}.${toBase64Url(new Uint8Array(await deflated.arrayBuffer()))}`;
}

async function readContent(encoded: string): Promise<unknown> {
  try {
    const json = await inflate(fromBase64Url(encoded));
    if (json !== undefined) return JSON.parse(json);
  } catch (cause) {
    throw new Error(DAMAGED, { cause });
  }
  throw new Error(TOO_LARGE);
}

/** Reads a link, and trusts nothing in it. Throws an error whose message is for the user. */
export async function decodeLink(fragment: string): Promise<Opening> {
  const [, version, encoded] = /^v(\d{1,6})\.(.*)$/s.exec(fragment) ?? [];
  if (version === undefined) throw new Error(DAMAGED);
  if (Number(version) !== VERSION)
    throw new Error(`This link is of version ${version}, and this page reads version ${VERSION}.`);
  const content = await readContent(encoded);
  if (!isRecord(content) || typeof content.text !== 'string' || !isTame(content))
    throw new Error(DAMAGED);
  const { name, text, rival, mode } = content;
  return {
    name: typeof name === 'string' && name ? name.slice(0, MOST_NAME_LENGTH) : 'problem',
    text,
    rival:
      isRecord(rival) && typeof rival.name === 'string'
        ? { ...rival, name: rival.name }
        : undefined,
    mode: MODES.find((known) => known === mode),
  };
}
