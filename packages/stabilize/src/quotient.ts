/** n/d, and zero where d is. */
export const quotient = (n: number, d: number): number => (d === 0 ? 0 : n / d);
