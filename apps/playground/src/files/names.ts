/** A page has no folders, so files go by their own names. */
export const baseName = (path: string): string => path.split(/[/\\]/).at(-1)!;

export const stemOf = (path: string): string => baseName(path).replace(/\.[^.]*$/, '');

/** True if a problem's text has this file name, and not just a longer one that holds it. */
export function isNamedIn(text: string, name: string): boolean {
  const escaped = name.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return new RegExp(`(?<![\\w.-])${escaped}(?![\\w-])`).test(text);
}
