/** A repeatable stream of numbers in [0, 1): Marsaglia's xorshift, from a scrambled seed. */
export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (Math.imul(state, 0x2545f491) >>> 0) / 2 ** 32;
  };
}

/** The least-squares slope of log(error) against log(size). */
export function fittedOrder(sizes, errors) {
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const x = sizes.map(Math.log);
  const y = errors.map(Math.log);
  const covariance = mean(x.map((xi, i) => xi * y[i])) - mean(x) * mean(y);
  return covariance / (mean(x.map((xi) => xi * xi)) - mean(x) ** 2);
}

/** The largest |a[i] - b[i]|. NaN if there is one, or if the lengths differ. */
export function maxDifference(a, b) {
  let largest = a.length === b.length ? 0 : NaN;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}

/** How far `value` lies from a printed figure such as '5.636e-2', in units of its last digit. */
export function lastDigitsOff(value, printed) {
  const [mantissa, exponent = 0] = printed.split('e');
  const unit = 10 ** (Number(exponent) - (mantissa.split('.')[1]?.length ?? 0));
  return Math.abs(Math.round(value / unit) - Math.round(Number(printed) / unit));
}
