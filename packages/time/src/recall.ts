/** `make`, with its results kept for the last `count` lists of arguments, compared by identity. */
export function recall<Arguments extends unknown[], Result>(
  make: (...given: Arguments) => Result,
  count = 1,
): (...given: Arguments) => Result {
  let kept: { given: Arguments; result: Result }[] = [];
  return (...given) => {
    const known = kept.find((entry) => entry.given.every((value, k) => value === given[k]));
    const entry = known ?? { given, result: make(...given) };
    if (entry !== kept[0]) kept = [entry, ...kept.filter((old) => old !== entry)].slice(0, count);
    return entry.result;
  };
}
