/** A comma between digits, but not among a function's arguments or in a list without spaces, as in [0,1]. */
function hasDecimalComma(line: string): boolean {
  let rest = line;
  for (let before = ''; rest !== before;) {
    before = rest;
    rest = rest.replace(/\([^()]*\)|\[(?:[^[\],]|,(?=\S))*\]/g, '_');
  }
  return /(?<![\w.])\d+,\d/.test(rest);
}

/** The ways in which YAML surprises people: what a line looks like, and what to tell them. */
const TRAPS: [Pick<RegExp, 'test'>, string][] = [
  [/^```/, 'This line is a Markdown fence: remove it, and the one at the end.'],
  [
    /[^\S \t]/,
    'This line has a non-breaking or other special space, which YAML takes for text: use plain spaces.',
  ],
  [/^ *\t/, 'This line is indented with a tab, which YAML does not allow: use spaces.'],
  [/[“”‘’]/, 'This line has curly quotes, which YAML does not take for quotes: use " or \'.'],
  [
    /\?.*(\s:|:\s)/,
    'YAML reads the ":" of a formula such as c ? a : b as the start of a value: put the formula in quotes, "c ? a : b".',
  ],
  [
    /[[{].*\w\([^)]*,/,
    'Inside [ ] or { }, YAML splits at every comma, even the one in max(0, x): put the formula in quotes, ["max(0, x)", 1].',
  ],
  [{ test: hasDecimalComma }, 'If that is a decimal comma, write a point: 0.5, not 0,5.'],
  [/(^|[\s{,])[A-Za-z]\w*:[^\s:/\\]/, 'YAML needs a space after the ":" of a key.'],
  [/^[\s-]*[A-Za-z]\w*\s*=[^=]/, 'A key takes its value with ":", not "=".'],
];

const LONGEST_EXAMINED = 1000;

/** If a line that has caused an error holds a known trap, the sentence that explains it. */
export function trapHint(line: string): string | undefined {
  const unquoted = line
    .slice(0, LONGEST_EXAMINED)
    .replace(/"[^"]*"|'[^']*'/g, '""')
    .replace(/(^|\s)#.*/, '');
  return TRAPS.find(([pattern]) => pattern.test(unquoted))?.[1];
}
