// Barrenechea, Poza and Yorston (2018) print plots only. These come from an independent computation.

/** Example 5.1, ε = 1e-3: degree, squares, and the errors of p, of ∇p and of the flux. */
export const smoothErrors = [
  [1, 8, '5.86e-2', '0.786', '5.02e-2'],
  [1, 16, '1.29e-2', '0.371', '1.18e-2'],
  [1, 32, '2.34e-3', '0.179', '2.22e-3'],
  [2, 4, '2.71e-2', '0.403'],
  [2, 8, '2.82e-3', '0.107'],
  [2, 16, '2.99e-4', '0.0276'],
];

/** Example 6.2, ε = 1e-4, degree 1 on 64² squares: method, options, min, and max − 1. */
export const skewExtremes = [
  ['mixed', {}, '-0.068', '0.027'],
  ['mixed', { delta: 0.1 }, '-0.753', '0.024'],
  ['mixed', { delta: 10 }, '-0.042', '0.024'],
  ['masudKwack', {}, '-2.60', '0.415'],
  ['fosls', {}, '-0.083', '0.113'],
  ['fosls', { inflowWeight: 'plain' }, '-0.019', '0.027'],
];
