// Burman and Ern (2017), "A nonlinear consistent penalty method weakly enforcing positivity in the
// finite element approximation of the transport equation".

/**
 * Test 1, by the width of the layer; without a `rule` for the penalty the method is GLS. For the
 * levels 0 to 4: ‖e‖, ‖β·∇e‖, the undershoot, the overshoot, and the net flux through the boundary.
 */
export const annulusTables = [
  {
    table: 1,
    width: 0.1,
    degree: 1,
    rule: 'nodal',
    levels: [
      '1.13e-2 9.13e-2 0 1.09e-2 4.59e-3',
      '2.33e-3 2.65e-2 0 1.93e-3 1.49e-4',
      '9.57e-4 1.94e-2 0 9.20e-4 2.72e-5',
      '2.54e-4 9.92e-3 0 3.90e-4 8.59e-6',
      '6.35e-5 4.64e-3 0 1.6e-4 2.17e-6',
    ],
  },
  {
    table: 2,
    width: 0.1,
    degree: 1,
    levels: [
      '1.18e-2 9.69e-2 2.37e-2 1.09e-2 3.44e-4',
      '2.33e-3 2.65e-2 0 1.93e-3 1.45e-4',
      '9.57e-4 1.94e-2 0 9.20e-4 2.72e-5',
      '2.54e-4 9.92e-3 0 3.90e-4 8.59e-6',
      '6.35e-5 4.64e-3 0 1.60e-4 2.17e-6',
    ],
  },
  {
    table: 3,
    width: 0.01,
    degree: 1,
    rule: 'nodal',
    levels: [
      '7.24e-2 0.563 8.37e-6 8.20e-2 2.11e-3',
      '5.26e-2 0.490 0 1.14e-1 8.34e-4',
      '2.56e-2 0.653 0 6.70e-2 1.40e-3',
      '1.54e-2 0.627 0 5.97e-2 1.40e-3',
      '5.20e-3 0.297 0 2.04e-2 3.05e-4',
    ],
  },
  {
    table: 4,
    width: 0.01,
    degree: 1,
    levels: [
      '7.43e-2 0.564 9.94e-2 8.86e-2 5.68e-4',
      '5.23e-2 0.504 7.01e-2 1.13e-1 1.41e-4',
      '2.69e-2 0.667 6.41e-2 6.77e-2 1.84e-5',
      '1.59e-2 0.647 6.01e-2 5.88e-2 1.20e-5',
      '5.31e-3 0.295 1.94e-2 2.0e-2 2.01e-6',
    ],
  },
  {
    table: 5,
    width: 0.01,
    degree: 2,
    rule: 'degree-5',
    levels: [
      '5.60e-2 0.647 4.36e-3 7.58e-2 5.82e-3',
      '2.77e-2 0.717 5.25e-3 6.27e-2 2.47e-3',
      '1.05e-2 0.439 1.81e-4 3.91e-2 1.06e-3',
      '2.86e-3 0.190 4.07e-4 8.81e-3 1.10e-4',
      '3.96e-4 0.0407 2.31e-19 0 3.78e-9',
    ],
  },
  {
    table: 6,
    width: 0.01,
    degree: 2,
    rule: 'hybrid',
    levels: [
      '5.40e-2 0.627 9.35e-6 7.66e-2 7.47e-3',
      '2.60e-2 0.668 8.87e-6 6.21e-2 2.83e-3',
      '1.03e-2 0.450 0 3.80e-2 1.37e-3',
      '2.86e-3 0.190 0 8.82e-3 1.20e-4',
      '3.96e-4 0.0407 0 0 3.78e-9',
    ],
  },
  {
    table: 7,
    width: 0.01,
    degree: 2,
    levels: [
      '5.33e-2 0.658 9.26e-2 7.68e-2 3.34e-4',
      '2.56e-2 0.729 7.82e-2 6.22e-2 5.84e-5',
      '1.05e-2 0.470 4.17e-2 3.83e-2 2.07e-6',
      '2.93e-3 0.192 1.03e-2 8.82e-3 5.31e-8',
      '3.96e-4 0.0407 4.76e-18 0 3.78e-9',
    ],
  },
  {
    table: 8,
    width: 0.01,
    degree: 1,
    rule: 'nodal',
    isBalanced: true,
    levels: [
      '7.13e-2 0.557 0 8.17e-2 6.04e-4',
      '5.23e-2 0.490 0 1.13e-1 5.50e-4',
      '2.56e-2 0.653 0 6.70e-2 1.40e-3',
      '1.54e-2 0.627 0 5.97e-2 1.40e-3',
      '5.20e-3 0.297 0 2.04e-2 3.05e-4',
    ],
  },
  {
    table: 9,
    width: 0.01,
    degree: 2,
    rule: 'hybrid',
    isBalanced: true,
    levels: [
      '5.30e-2 0.656 0 7.68e-2 9.08e-3',
      '2.60e-2 0.730 0 6.21e-2 1.83e-3',
      '1.03e-2 0.463 0 3.80e-2 1.46e-3',
      '2.87e-3 0.198 0 8.82e-3 1.20e-4',
      '3.96e-4 0.0407 0 0 3.78e-9',
    ],
  },
];

// Test 2 has no table. The figures below come from an independent computation.

/** Test 2: degree, 1/h, diagonal, and the undershoot of GLS in per cent. */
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

/** Test 2 by the degree and 1/h: the most steps that it took to an increment of 1e-10. */
export const pulseSteps = { 1: { 10: 14, 20: 26, 40: 47 }, 2: { 10: 22 } };
