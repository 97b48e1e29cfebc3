import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { deflateSync, inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeLink, encodeLink } from '../src/share/link.js';

const linkOf = (json) => `v1.${deflateSync(json).toString('base64url')}`;
/** Never make this anew: links like it have been given out. */
const FIRST_LINK = readFileSync(new URL('fixtures/link-v1.txt', import.meta.url), 'utf8').trim();

test('a link of version 1 still opens', async () => {
  const { text, ...rest } = await decodeLink(FIRST_LINK);
  expect(rest).toEqual({
    name: 'first-link',
    rival: { name: 'afc', limiter: 'none' },
    mode: 'mesh',
  });
  expect(text).toMatch(/^title: A link of version 1, with ε and ∇\n.*method: supg\n$/s);
});

test.each([
  ['the end of a sentence', `${FIRST_LINK}).`],
  ['a line break', `${FIRST_LINK.slice(0, 70)}%0D%0A%20${FIRST_LINK.slice(70)}`],
  ['escaped padding', `${FIRST_LINK}%3D`],
])('a link opens with %s', async (_, link) => {
  expect(await decodeLink(link)).toEqual(await decodeLink(FIRST_LINK));
});

test('any text goes through a link, in the form that the manual states', async () => {
  const roundTrip = async (text) => {
    const link = await encodeLink({ name: 'a', text });
    expect(link).toMatch(/^v1\.[\w-]+$/);
    expect(JSON.parse(inflateSync(Buffer.from(link.slice(3), 'base64url'))).text).toBe(text);
    expect((await decodeLink(link)).text).toBe(text);
  };
  await fc.assert(fc.asyncProperty(fc.string({ unit: 'binary' }), roundTrip), {
    seed: 1,
    numRuns: 30,
  });
  await roundTrip(Array.from({ length: 30_000 }, (_, k) => `${Math.sin(k)}∇`).join(''));
});

test.each([
  ['is cut short', FIRST_LINK.slice(0, -9), /damaged/],
  ['has a changed letter', FIRST_LINK.slice(0, 99) + 'AA' + FIRST_LINK.slice(101), /damaged/],
  ['is no base64', 'v1.<>', /damaged/],
  ['has no version', 'hello', /damaged/],
  ['has no text', linkOf('{"text":7}'), /damaged/],
  [
    'nests without end',
    linkOf(`{"text":"","rival":${'['.repeat(1e5)}${']'.repeat(1e5)}}`),
    /damaged/,
  ],
  ['is of a later version', 'v2.abc', /of version 2/],
  ['inflates to 50 MB', linkOf(Buffer.alloc(5e7, ' ')), /at most 1 MB/],
])('a link that %s is refused', async (_, link, message) => {
  await expect(decodeLink(link)).rejects.toThrow(message);
});

test('parts of the wrong kind are left out', async () => {
  const link = linkOf(
    JSON.stringify({ text: 'a', name: {}, rival: ['afc'], mode: 'x', isSizeAccepted: true }),
  );
  expect(await decodeLink(link)).toEqual({ name: 'problem', text: 'a' });
});

test('a problem that no link can hold is refused when it is shared', async () => {
  await expect(encodeLink({ name: 'a', text: 'x'.repeat(2 ** 20) })).rejects.toThrow(
    /at most 1 MB/,
  );
});
