/** A page has no folders, so files go by their own names. */
export const baseName = (path: string): string => path.split(/[/\\]/).at(-1)!;

export const stemOf = (path: string): string => baseName(path).replace(/\.[^.]*$/, '');
