// Jha and Ahmed, "Analysis of flux corrected transport schemes for evolutionary
// convection-diffusion-reaction equations", show plots only. These errors, L² and H¹ integrated
// over time, are from an independent computation of their examples: P1, backward Euler, half-step.

/** Example 2 with Δt = 1e-3: variant, squares a side, errors. */
export const spaceOrderErrors = [
  ['linear', 8, '2.171e-1', '2.647'],
  ['nonlinear', 8, '1.874e-1', '3.897'],
];

/** Example 1 on 64² squares, linear variant: step, errors. */
export const timeOrderErrors = [[0.05, '3.400e-2', '2.391e-1']];
