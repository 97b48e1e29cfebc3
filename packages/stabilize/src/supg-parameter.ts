/** The functions ξ(Pe) that switch the stabilisation on as the Péclet number grows. */
export const upwindFunctions = {
  /** coth Pe − 1/Pe, which is nodally exact in 1D. */
  optimal(pe: number): number {
    // For small Pe the two terms cancel, so take the series of their difference.
    if (pe < 0.01) return pe * (1 / 3 - pe * pe * (1 / 45 - (2 * pe * pe) / 945));
    return (pe > 20 ? 1 : 1 / Math.tanh(pe)) - 1 / pe;
  },
  critical: (pe: number): number => Math.max(0, 1 - 1 / pe),
  'doubly-asymptotic': (pe: number): number => Math.min(1, pe / 3),
};

/** The names of the functions of the Péclet number that can scale τ. */
export type UpwindFunction = keyof typeof upwindFunctions;

/**
 * h/(2|b|) ξ(Pe) with Pe = |b|h/(2ε), and zero where nothing flows. For degree k, pass h/k.
 * John and Knobloch (2005), "A comparison of spurious oscillations at layers diminishing (SOLD)
 * methods for convection–diffusion equations", eqs. (4)–(8).
 */
export function supgParameter(
  h: number,
  speed: number,
  eps: number,
  xi = upwindFunctions.optimal,
): number {
  return speed === 0 ? 0 : (h / (2 * speed)) * xi((speed * h) / (2 * eps));
}
