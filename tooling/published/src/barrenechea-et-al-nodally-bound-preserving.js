// Barrenechea, Georgoulis, Pryer and Veeser, "A nodally bound-preserving finite element method",
// print no tables. These figures come from an independent computation of their examples.

/** Example 5.1: degree, squares, L² and H¹ errors. */
export const smoothErrors = [
  [1, 8, '2.96e-3', '0.240'],
  [1, 16, '6.97e-4', '0.117'],
  [1, 32, '1.72e-4', '0.0579'],
  [2, 4, '1.21e-3', '4.93e-2'],
  [2, 8, '1.60e-4', '1.20e-2'],
  [2, 16, '2.04e-5', '2.97e-3'],
];

/** On 50² squares: ε, Galerkin's maximum in example 5.3, and its minimum in example 5.4. */
export const galerkinExtremes = [
  [1e-5, '1.177', '-0.120'],
  [1e-6, '1.649', '-0.439'],
  [1e-7, '1.731', '-0.494'],
];

/** The same examples: α, ω, and the range of Richardson steps to an increment of 1e-12. */
export const richardsonSteps = [
  [1, 0.2, 71, 81],
  [0.25, 0.5, 63, 79],
  [0.125, 1, 66, 83],
];

/** Example 5.1 with α = 0.1 and ω = 1: the range of those steps over the meshes above. */
export const smoothSteps = [3, 49];

/** Example 5.6 on 45² squares with `diagonal: left`: Galerkin's minimum. */
export const holeMinimum = '-0.232';
