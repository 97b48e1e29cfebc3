const SERIES_END = 0.5;
/** Past this, erfc is below the least double. */
const UNDERFLOW = 27.3;
/** The trapezoidal rule's error is about exp(-(pi/STEP)^2) = 7e-18. */
const STEP = 0.5;
const WEIGHTS = Float64Array.from({ length: 14 }, (_, n) => Math.exp(-((n * STEP) ** 2)));

/** The Taylor series of erf, for |x| up to SERIES_END. */
function series(x: number): number {
  let sum = 0;
  for (let n = 13; n > 0; n--) sum = (-(x * x) / n) * (1 / (2 * n + 1) + sum);
  return (2 / Math.sqrt(Math.PI)) * (x + x * sum);
}

/** exp(-x^2). The square of a single-precision head is exact, so no rounding is amplified. */
function gaussian(x: number): number {
  const head = Math.fround(x);
  return Math.exp(-head * head) * Math.exp((head - x) * (head + x));
}

/**
 * erfc for x from SERIES_END on: the trapezoidal rule for (x/pi) exp(-x^2) times the integral of
 * exp(-s^2)/(s^2 + x^2) over all s, less the residue of the poles while they are near the axis.
 */
function tail(x: number): number {
  if (x > UNDERFLOW) return 0;
  let sum = 0;
  for (let n = WEIGHTS.length - 1; n > 0; n--) sum += WEIGHTS[n] / (n * n * STEP * STEP + x * x);
  const poles = x < Math.PI / STEP ? 2 / Math.expm1((2 * Math.PI * x) / STEP) : 0;
  return (STEP / Math.PI) * (1 / x + 2 * x * sum) * gaussian(x) - poles;
}

export function erf(x: number): number {
  return Math.abs(x) < SERIES_END ? series(x) : Math.sign(x) * (1 - tail(Math.abs(x)));
}

export function erfc(x: number): number {
  if (Math.abs(x) < SERIES_END) return 1 - series(x);
  return x > 0 ? tail(x) : 2 - tail(-x);
}
