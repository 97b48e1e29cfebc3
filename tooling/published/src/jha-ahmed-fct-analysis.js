// Jha and Ahmed, "Analysis of flux corrected transport schemes for evolutionary
// convection-diffusion-reaction equations", show plots only. These errors, L² and H¹ integrated
// over time, are from an independent computation of their examples: P1, backward Euler, half-step.

/** Example 2 with Δt = 1e-3, by the variant and the squares a side. */
export const spaceOrderErrors = {
  linear: {
    8: ['2.171e-1', '2.647'],
    16: ['3.237e-2', '1.061'],
    32: ['7.628e-3', '4.921e-1'],
    64: ['1.969e-3', '2.337e-1'],
  },
  nonlinear: {
    8: ['1.874e-1', '3.897'],
    16: ['4.542e-2', '2.003'],
    32: ['6.917e-3', '7.576e-1'],
  },
};

/** Example 1 on 64² squares with the linear variant, by the steps to t = 1. */
export const timeOrderErrors = {
  20: ['3.400e-2', '2.391e-1'],
  40: ['1.692e-2', '1.211e-1'],
  80: ['8.614e-3', '6.480e-2'],
  160: ['4.371e-3', '3.689e-2'],
  320: ['2.217e-3', '2.170e-2'],
  640: ['1.119e-3', '1.252e-2'],
};
