export interface Place {
  /** The keys that lead to the place. Lists add nothing to it. */
  readonly path: readonly string[];
  /** True if a key is due there, false if a value is. */
  readonly isKey: boolean;
}

/** A key whose value has begun and not ended, or an open bracket. */
interface Opener {
  readonly text: string;
  readonly column: number;
}

const isBracket = ({ text }: Opener): boolean => text === '{' || text === '[';

/**
 * Where the end of a piece of YAML lies, or undefined in a comment. Text that is being typed is
 * seldom valid, so this goes by indentation and brackets, and needs no parse.
 */
export function pathBefore(text: string): Place | undefined {
  const open: Opener[] = [];
  const closeWhile = (test: (opener: Opener) => boolean): void => {
    while (open.length > 0 && test(open.at(-1)!)) open.pop();
  };
  const lines = text.split('\n');
  let isKey = true;
  for (const [number, line] of lines.entries()) {
    const code = line.replace(/(^|\s)#.*/, '');
    const isLast = number === lines.length - 1;
    if (isLast && code !== line) return undefined;
    if (!isLast && code.trim() === '') continue;
    if (!open.some(isBracket)) {
      const indent = /^[\s-]*/.exec(code)![0].length;
      closeWhile(({ column }) => column >= indent);
      isKey = true;
    }
    for (const { 0: token, 1: key, index: column } of code.matchAll(
      /"[^"]*"|([\w$]+):(?= |$)|\w+|[{}[\],]/g,
    )) {
      if (key || '{['.includes(token)) open.push({ text: key ?? token, column });
      else if (',}]'.includes(token) && open.some(isBracket)) {
        closeWhile((opener) => !isBracket(opener));
        if (token !== ',') open.pop();
      }
      isKey = open.at(-1)?.text === '{';
    }
  }
  return { path: open.filter((opener) => !isBracket(opener)).map((opener) => opener.text), isKey };
}
