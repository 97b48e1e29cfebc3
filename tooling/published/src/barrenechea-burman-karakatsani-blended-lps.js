// Barrenechea, Burman and Karakatsani (2017), "Blending low-order stabilised finite element methods:
// a positivity-preserving local projection method for the convection-diffusion equation".
const { sin, cos, PI } = Math;

/** Example 1. The bounds are 0 and 1. */
export const skewConvection = {
  diffusion: 1e-5,
  velocity: [cos(PI / 3), sin(PI / 3)],
  boundary: [{ on: 'all', dirichlet: (x) => (x === 0 ? 1 : 0) }],
};

/** Table 1, for Example 3: the undershoot on 0.4 ≤ x ≤ 0.6, and the range of u on x ≥ 0.8. */
export const twoLayersTable = {
  afc: '1.16e-8 0.2066',
  'edge-diffusion': '0.0 0.1248',
  'blended-lps': '0.0 0.1449',
  'Burman–Ern': '0.01017 0.2691',
  supg: '0.034 0.0580',
};

/** That range from an independent computation with the source integrated exactly. */
export const recomputedRanges = { afc: '0.1881', 'blended-lps': '0.1062' };
