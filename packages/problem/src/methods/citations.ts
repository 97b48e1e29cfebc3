// The papers that rows in more than one file cite.

export const HEYDARI_2024 =
  'Heydari (2024), "Development and analysis of monotone numerical schemes"';

export const JOHN_KNOBLOCH_2005 =
  'John and Knobloch (2005), "A comparison of spurious oscillations at layers diminishing (SOLD) methods for convection–diffusion equations: Part I"';

export const JOHN_SCHMEYER_2008 =
  'John and Schmeyer (2008), "Finite element methods for time-dependent convection–diffusion–reaction equations with small diffusion"';

export const LAMAC_2017 =
  'Lamač (2017), "Adaptive methods for singularly perturbed partial differential equations"';
