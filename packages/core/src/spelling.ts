/** Edits (insert, delete, replace, swap neighbours) that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, swapped ? older[j - 2] + 1 : replace);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function nearestWord(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.slice(0, 100).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const known = candidate.slice(0, 100).toLowerCase();
    const distance = editDistance(typed, known);
    const isShortForm = typed.length >= 3 && known.startsWith(typed);
    const isClose = isShortForm || 2 * distance <= Math.max(typed.length, known.length);
    if (isClose && distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}

const MOST_LISTED = 50;

/** The end of an error message about an unknown word: the nearest valid one, and the choices. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  const all = [...candidates];
  if (all.length === 0) return 'There are none to choose from.';
  const nearest = nearestWord(word, all);
  const listed = all.slice(0, MOST_LISTED).join(', ') + (all.length > MOST_LISTED ? ', …' : '');
  return `${nearest === undefined ? '' : `Did you mean "${nearest}"? `}The choices are: ${listed}.`;
}
