// Neither paper prints figures that can be met digit by digit. These come from an independent
// computation of their examples.

/** Barrenechea, Georgoulis, Pryer and Veeser, example 5.1: degree, squares, L² and H¹ errors. */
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

/** Burman and Ern (2017), test 2: degree, 1/h, diagonal, and the undershoot of GLS in per cent. */
export const glsUndershoots = [
  [1, 10, 'right', '18.9'],
  [1, 20, 'right', '15.4'],
  [1, 40, 'right', '14.3'],
  [1, 10, 'left', '17.2'],
  [1, 20, 'left', '16.7'],
  [1, 40, 'left', '14.8'],
  [2, 10, 'right', '18.8'],
  [2, 10, 'left', '22.8'],
  [2, 20, 'right', '13'],
  [2, 20, 'left', '13'],
];

/** Test 2 for degree 1 and h = 1/20: the bounds, and the L² error. */
export const pulseErrors = [
  [[null, null], '0.166'],
  [[0, null], '0.174'],
  [[0, 1], '0.182'],
];

/** Test 2 with the penalty: the largest violation at a node, by degree. */
export const pulseViolations = { 1: 1.2e-5, 2: 3.2e-5 };
