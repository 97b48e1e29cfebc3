export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export const euclidean = (x: Float64Array): number => Math.sqrt(dot(x, x));

/** The product of x with each of `others`. They go in pairs, as one sum alone waits on its own additions. */
export function dots(x: Float64Array, others: readonly Float64Array[]): number[] {
  const products: number[] = [];
  for (let m = 0; m + 1 < others.length; m += 2) {
    const y = others[m];
    const z = others[m + 1];
    let withY = 0;
    let withZ = 0;
    for (let i = 0; i < x.length; i++) {
      withY += x[i] * y[i];
      withZ += x[i] * z[i];
    }
    products.push(withY, withZ);
  }
  if (others.length % 2 === 1) products.push(dot(x, others[others.length - 1]));
  return products;
}

/** y += factor x. */
export function addMultiple(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

/** y += factor x, and then the product of the new y with `other`, in one pass over memory. */
export function addMultipleThenDot(
  y: Float64Array,
  factor: number,
  x: Float64Array,
  other: Float64Array,
): number {
  let sum = 0;
  for (let i = 0; i < y.length; i++) {
    y[i] += factor * x[i];
    sum += y[i] * other[i];
  }
  return sum;
}

/** out = factor x. They may be the same array. */
export function setMultiple(out: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = factor * x[i];
}

/** x += length z and r -= length Az. Returns the new |r|². */
export function advance(
  x: Float64Array,
  r: Float64Array,
  length: number,
  z: Float64Array,
  product: Float64Array,
): number {
  let squares = 0;
  for (let i = 0; i < x.length; i++) {
    x[i] += length * z[i];
    r[i] -= length * product[i];
    squares += r[i] * r[i];
  }
  return squares;
}

export function weightedDot(weights: Float64Array, x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += weights[i] * x[i] * y[i];
  return sum;
}
