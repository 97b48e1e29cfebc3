// Barrenechea, Burman and Karakatsani (2017), "Blending low-order stabilised finite element methods:
// a positivity-preserving local projection method for the convection-diffusion equation".
const { sin, cos, PI } = Math;

/** Example 1. The bounds are 0 and 1. */
export const skewConvection = {
  diffusion: 1e-5,
  velocity: [cos(PI / 3), sin(PI / 3)],
  boundary: [{ on: 'all', dirichlet: (x) => (x === 0 ? 1 : 0) }],
};

function profiles(x, y) {
  if (y > 0) return 0;
  if (x > 0.15 && x < 0.45) return 1;
  return x > 0.55 && x < 0.85 ? cos((10 * PI * (x - 0.7)) / 3) ** 2 : 0;
}

/** Example 2. */
export const rotatingProfiles = {
  diffusion: 1e-5,
  velocity: [(x, y) => -y, (x) => x],
  boundary: [{ on: ['bottom', 'right', 'top'], dirichlet: profiles }],
};

/** Example 3. */
export const twoInnerLayers = {
  diffusion: 1e-5,
  velocity: [1, 0],
  source: (x, y) => (Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) <= 0.25 ? 16 * (1 - 2 * x) : 0),
  boundary: [{ on: 'all', dirichlet: 0 }],
};

/** The paper's runs on squares cut in two. */
export const blendedRuns = [
  { example: 1, equation: skewConvection, cells: 64, options: { c0: 0.3 } },
  { example: 1, equation: skewConvection, cells: 40, options: { c0: 0.25, p: 15 } },
  { example: 2, equation: rotatingProfiles, cells: 80, options: { c0: 0.2, p: 10 } },
  { example: 3, equation: twoInnerLayers, cells: 64, options: { c0: 0.4, p: 8 } },
];

/**
 * The range of the solution of Example 3 for x ≥ 0.8. Table 1 has 0.1449, for data that the paper
 * does not fully state; an independent computation with the source integrated exactly gave this.
 */
export const twoInnerLayersRange = 0.1062;
