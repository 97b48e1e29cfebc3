// Decimal to binary conversion without making a string. The digits and the power of ten are
// multiplied in double-double arithmetic (Dekker 1971, "A floating-point technique for extending
// the available precision"); the rare product too close to a tie to round goes to `Number`.

const [PLUS, MINUS, POINT, ZERO, LETTER_D, LETTER_E, LOWER_CASE] = [43, 45, 46, 48, 100, 101, 32];

/** Within this range of exponents no intermediate result overflows or underflows. */
const MAX_POWER = 250;

/** The high and low part of each power of ten, filled in as they are first needed. */
const powers = new Float64Array(2 * (2 * MAX_POWER + 1));

function fillPower(exponent: number, slot: number): void {
  const ten = 10n ** BigInt(Math.abs(exponent));
  const shift = exponent < 0 ? Math.ceil(-exponent * Math.log2(10)) + 120 : 0;
  const scaled = exponent < 0 ? (1n << BigInt(shift)) / ten : ten;
  const scale = Number(1n << BigInt(shift));
  const high = Number(scaled);
  powers[slot] = high / scale;
  powers[slot + 1] = Number(scaled - BigInt(high)) / scale;
}

/** The rounding error of `product`, which is a × b. */
function productError(a: number, b: number, product: number): number {
  const aSplit = 134217729 * a;
  const bSplit = 134217729 * b;
  const aHigh = aSplit - (aSplit - a);
  const bHigh = bSplit - (bSplit - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The first 15 digits, the next 15, and 10 to the count of those: passed here to stay unboxed. */
const digits = new Float64Array(3);

/** Stores `digits` × 10^exponent, and returns whether that is sure to be correctly rounded. */
function scaleDigits(exponent: number, out: Float64Array, index: number): boolean {
  if (exponent < -MAX_POWER || exponent > MAX_POWER) return false;
  const slot = 2 * (exponent + MAX_POWER);
  if (powers[slot] === 0) fillPower(exponent, slot);
  const shifted = digits[0] * digits[2];
  const high = shifted + digits[1];
  const low = digits[1] - (high - shifted) + productError(digits[0], digits[2], shifted);
  const power = powers[slot];
  const product = high * power;
  const rest = productError(high, power, product) + (high * powers[slot + 1] + low * power);
  const doubt = product * 1e-27;
  out[index] = product + (rest + doubt);
  return out[index] === product + (rest - doubt);
}

/** The slow way, which also knows the spellings of NaN and infinity. */
function parseWord(bytes: Uint8Array, start: number, out: Float64Array, index: number): number {
  let end = start;
  while (end < bytes.length && bytes[end] > 32) end++;
  if (end - start > 2000) return -1;
  const word = String.fromCharCode(...bytes.subarray(start, end)).toLowerCase();
  if (/^[+-]?nan(\(\w*\))?$/.test(word)) out[index] = NaN;
  else if (/^[+-]?inf(inity)?$/.test(word)) out[index] = word[0] === '-' ? -Infinity : Infinity;
  else if (/^[+-]?(\d+(\.\d*)?|\.\d+)([de][+-]?\d+)?$/.test(word)) {
    out[index] = Number(word.replace('d', 'e'));
  } else return -1;
  return end;
}

/**
 * Stores the number that starts at `start` in `out[index]`, correctly rounded. Returns where it
 * ends, or -1 if the word there is no number. Fortran's `1.5D3` is understood.
 */
export function parseDecimal(
  bytes: Uint8Array,
  start: number,
  out: Float64Array,
  index: number,
): number {
  const end = bytes.length;
  if (start >= end) return -1;
  const isNegative = bytes[start] === MINUS;
  const first = isNegative || bytes[start] === PLUS ? start + 1 : start;
  let at = first;
  let head = 0;
  let tail = 0;
  let tailScale = 1;
  let exponent = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) {
      if (bytes[at] !== POINT || point >= 0) break;
      point = at;
    } else if (head < 1e14) {
      head = head * 10 + digit;
    } else if (tailScale < 1e15) {
      tail = tail * 10 + digit;
      tailScale *= 10;
    } else {
      exponent++;
    }
  }
  let isPlain = at - first > (point < 0 ? 0 : 1);
  if (point >= 0) exponent -= at - point - 1;

  const letter = at < end ? bytes[at] | LOWER_CASE : 0;
  if (letter === LETTER_E || letter === LETTER_D) {
    const sign = bytes[++at];
    if (sign === MINUS || sign === PLUS) at++;
    const firstDigit = at;
    let written = 0;
    for (; at < end && at < firstDigit + 5 && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) {
      written = written * 10 + bytes[at] - ZERO;
    }
    isPlain &&= at > firstDigit;
    exponent += sign === MINUS ? -written : written;
  }
  isPlain &&= at >= end || bytes[at] <= 32;

  digits[0] = head;
  digits[1] = tail;
  digits[2] = tailScale;
  if (!isPlain || !scaleDigits(exponent, out, index)) return parseWord(bytes, start, out, index);
  if (isNegative) out[index] = -out[index];
  return at;
}
