// John and Novo (2012), "On (essentially) non-oscillatory discretizations of evolutionary
// convection-diffusion equations".

// Rows are named by the difference scheme, or by the variant of FCT.

/** Table 1: the rotating bodies on 128² squares. The L² error at t = 3.14 and 6.28, and in L² of time. */
export const TABLE_1 = {
  upwind: '1.562136e-1 1.782738e-1 3.763692e-1',
  eno: '8.993286e-2 9.837932e-2 2.220209e-1',
  weno: '7.375359e-2 7.898270e-2 1.835204e-1',
  linear: '7.927153e-2 8.758556e-2 1.921963e-1',
  nonlinear: '5.844967e-2 6.106624e-2 1.408550e-1',
};

/** Table 3: that last error by the squares a side. The paper repeats the figure of Table 1 for 128. */
export const TABLE_3 = {
  upwind: { 64: '0.434', 256: '0.323' },
  eno: { 64: '0.290', 256: '0.164' },
  weno: { 64: '0.249', 256: '0.138' },
  linear: { 64: '0.260', 256: '0.140' },
  nonlinear: { 64: '0.201', 256: '0.102' },
};

/** Table 4: the same on 128² squares, by the time step. */
export const TABLE_4 = {
  upwind: { 0.005: '0.376', 0.01: '0.376' },
  eno: { 0.005: '0.219', 0.01: '0.218' },
  weno: { 0.005: '0.184', 0.01: '0.183' },
  linear: { 0.005: '0.195', 0.01: '0.198' },
  nonlinear: { 0.005: '0.145', 0.01: '0.155' },
};

/**
 * Example 1: u(1, 0.5) at some times. The paper has a plot only; these figures are from an
 * independent computation with its formulas.
 */
export const IMPULSE = {
  times: [0.95, 1, 1.05, 1.5],
  upwind: ['0.293', '0.512', '0.721', '1.000'],
  eno: ['0.016', '0.435', '0.957', '1.000'],
  weno: ['0.001', '0.457', '0.988', '1.000'],
  linear: ['0.000', '0.088', '0.209', '0.219'],
};
