// Dong and Georgoulis (2021), "Robust interior penalty discontinuous Galerkin methods", hal-03315088 v1.

/** Example 2: u = exp(−α r²) on 3 × 3 squares, with degree 30 in the centre. By table: α and the outer degree. */
export const gaussians = { 1: { alpha: 100, outer: 2 }, 2: { alpha: 1000, outer: 1 } };

/** Tables 1 and 2: table, penalty, largest interior σ, 1-norm condition number, and the L², H¹ and dG errors. */
export const tables = [
  [1, 'classical', '5580.0', '5.1229e6', '7.1923e-6', '1.9711e-4', '2.1681e-4'],
  [1, 'robust', '61.69', '5.1148e5', '6.5842e-6', '1.9169e-4', '2.1305e-4'],
  [2, 'classical', '5580.0', '3.2653e6', '0.0103', '0.8957', '0.9025'],
  [2, 'robust', '21.92', '3.6544e5', '0.0103', '0.8936', '0.8938'],
];

/** The errors of Table 1 from an independent computation with converged quadrature: penalty, L², H¹, dG. */
export const convergedErrors = [
  ['classical', '3.5198e-6', '2.0013e-4', '2.0263e-4'],
  ['robust', '2.3032e-6', '1.9548e-4', '2.1717e-4'],
];

/** Example 1, from the same computation: degree, the L² errors of classical and robust, and the ratio of their condition numbers. */
export const layerErrors = [
  [1, '5.30e-2', '5.40e-2', '1.29'],
  [3, '1.01e-2', '9.46e-3', '1.48'],
  [5, '1.68e-3', '1.37e-3', '1.33'],
  [7, '2.76e-4', '2.09e-4', '1.21'],
];
