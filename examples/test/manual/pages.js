// The manual's pages, read as the steps that a reader takes.
import { readdirSync, readFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../../../', import.meta.url));
export const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const within = (folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);

const FENCE = /^ *```(.*)\n([^]*?)^ *```$/gm;
const FENCE_OR_SPAN = new RegExp(`${FENCE.source}|\`([^\`]+)\``, 'gm');

/** A command in a sentence counts if it is whole: it has an operand, and no placeholder in capitals. */
const isWholeCommand = (span) =>
  /^(fem \w+ [a-z]|node examples\/)/.test(span) && !/\b[A-Z]{3}|…/.test(span);

/** A script is one command. Otherwise each line is, without its comment. */
function commandsOf(code) {
  if (code.startsWith('#!')) return [code];
  const lines = code.replace(/ *\\\n */g, ' ').split('\n');
  return lines.map((line) => line.replace(/(^|\s+)# .*/, '').trim()).filter(Boolean);
}

/** Each step has a `kind`, which is the language of its block, its `code` and its `place`. */
function stepsOf(path, text) {
  const steps = [];
  for (const { 1: info, 2: code, 3: span, index } of text.matchAll(FENCE_OR_SPAN)) {
    const before = text.slice(0, index);
    const place = `${path}:${before.split('\n').length}`;
    if (span) {
      if (isWholeCommand(span)) steps.push({ kind: 'sh', code: span, place });
      else if (/^--set (?!key)/.test(span)) steps.push({ kind: 'flags', code: span, place });
      continue;
    }
    const [kind, source] = info.split(' from=');
    const file = /Save this as `([^`]+)`[^\n]*\n\n$/.exec(before)?.[1];
    if (kind === 'sh') steps.push(...commandsOf(code).map((code) => ({ kind, code, place })));
    else steps.push({ kind, code, place, source, file });
  }
  return steps;
}

export const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...within('docs').filter((path) => path.endsWith('.md')),
  ...[...within('packages'), ...within('apps')].map((folder) => `${folder}/README.md`),
]
  .filter((path) => existsSync(join(ROOT, path)))
  .map((path) => ({ path, steps: stepsOf(path, read(path)) }));

function filesUnder(folder) {
  return readdirSync(join(ROOT, folder), { withFileTypes: true })
    .filter(({ name }) => !/^(node_modules|test|out|\..*)$/.test(name))
    .flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      return entry.isDirectory() ? filesUnder(path) : [path];
    });
}

export const exampleFiles = filesUnder('examples');

/** An example's first comment lines are commands to paste. Those that a page has too are left to it. */
export function exampleHeads() {
  const inPages = new Set(pages.flatMap(({ steps }) => steps.map(({ code }) => code)));
  return exampleFiles
    .filter((path) => /\.(yaml|m?js)$/.test(path))
    .map((path) => {
      const head = /^((#|\/\/) (fem|node) .*\n)*/.exec(read(path))[0];
      const commands = commandsOf(head.replace(/^\S+ /gm, ''));
      const own = commands.filter((code) => !inPages.has(code));
      return { path, steps: own.map((code) => ({ kind: 'sh', code, place: path })) };
    })
    .filter(({ steps }) => steps.length > 0);
}

const prose = (path) => read(path).replace(FENCE, '');

/** The targets of a page's links and pictures. */
export const linksOf = (path) =>
  [...prose(path).matchAll(/`[^`]+`|\]\(([^)\s]+)\)/g)].flatMap(([, target]) => target ?? []);

/** The anchors that GitHub gives to a page's headings. */
export const anchorsOf = (path) =>
  [...prose(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
