// Allendes, Barrenechea and Rankin (2017), "Fully computable error estimation of a nonlinear,
// positivity-preserving discretization of the convection-diffusion-reaction equation".

/**
 * The paper has plots only. These effectivities are from an independent computation, for
 * u = x(1 − x)y(1 − y), b = (2, 1) and κ = 1, by ε. The columns: the BJK limiter on 8² and 32²
 * squares, and edge diffusion (C₀ = 3, p = 4) on the same.
 */
export const effectivities = [
  [1, ['1.62', '1.62', '1.56', '1.62']],
  [0.1, ['1.72', '1.62', '2.38', '1.61']],
  [1e-3, ['34.1', '10.5', '44.0', '23.4']],
];
