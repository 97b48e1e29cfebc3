// Heydari (2024), "Development and analysis of monotone numerical schemes", whose chapters are papers:
// I   Fuest, Heydari, Knobloch, Lankeit and Wick (2023), on a cancer invasion model with diffusion;
// II  Heydari, Knobloch and Wick (2024), on flux-corrected transport for it;
// IV  Fuest and Heydari (2024), on rival gangs;
// V   Mehdizadeh Khalsaraei, Shokri, Ramos and Heydari (2021), on influenza.

/** I, the captions of Figures 2, 8 and 10: the largest u at these times, by Galerkin on 32² squares. */
export const maximaTimes = [5, 15, 25, 35];
export const maxima = [
  { figure: 2, mu: 1e-10, chi: 0.01, values: ['0.3106', '0.1348', '0.08619', '0.06333'] },
  { figure: 8, mu: 0.01, chi: 0.25, values: ['0.1788', '0.07284', '0.04968', '0.03984'] },
  { figure: 10, mu: 0.01, chi: 0.75, values: ['0.1018', '0.03925', '0.02622', '0.02060'] },
];

/** I, the caption of Figure 12: the same at t = 5. */
export const oscillatingMaximum = { figure: 12, mu: 0.01, chi: 1.25, values: ['0.1067'] };

/** I, Table 1: the sweeps at t = 1 and t = 50. */
export const galerkinSweeps = [
  { mu: 1e-10, chi: 0.01, counts: [31, 24] },
  { mu: 0.5, chi: 0.01, counts: [31, 22] },
  { mu: 1, chi: 0.01, counts: [31, 22] },
  { mu: 0.01, chi: 0.25, counts: [30, 26] },
  { mu: 0.01, chi: 0.75, counts: [30, 26] },
  { mu: 1, chi: 1, counts: [32, 22] },
];

/**
 * II, Table 1: the means of c, p and u at t = 50, by squares a side. They are those of `low-order`;
 * but what is printed for 128 belongs to 64.
 */
export const means = {
  8: ['0.02362193', '0.02373726', '0.99999999'],
  16: ['0.02670467', '0.02685417', '0.99999998'],
  32: ['0.03284535', '0.03308441', '0.99999976'],
  64: ['0.03042843', '0.03062835', '0.99999943'],
  128: ['0.03680451', '0.03712137', '0.99999889'],
};

/** II, Table 2: c, p and u at (20, 20) and t = 50, by the step. They are those of `low-order` on 16². */
export const cornerValues = {
  1: ['0.03331', '0.03356', '1.00046'],
  0.1: ['0.03884', '0.03918', '1.00079'],
  0.01: ['0.03875', '0.03909', '1.00070'],
  0.001: ['0.03875', '0.03909', '1.00079'],
};

/** II, Table 3, of the same runs: one less than the sweeps at these times. */
export const iterationTimes = [1, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50];
export const iterationCounts = {
  1: [30, 31, 31, 32, 30, 23, 23, 22, 21, 21, 21],
  0.1: [25, 25, 26, 26, 26, 25, 21, 20, 19, 18, 18],
  0.01: [19, 20, 21, 21, 21, 20, 18, 16, 16, 15, 14],
  0.001: [15, 16, 18, 18, 18, 17, 14, 13, 12, 12, 11],
};

/** IV, section 6: the constant states, u = v and w = z, that Galerkin reaches for χ = 0.25. */
export const gangLimits = [
  { D: 0.25, time: 700, values: ['0.121817', '0.108588'] },
  { D: 3, time: 200, values: ['0.121818', '0.10858'] },
];

/** The endemic state (S, I, R, C) of V for β = 100, from an independent computation. */
export const endemicState = ['0.72178', '0.0012439', '0.10854', '0.16844'];
