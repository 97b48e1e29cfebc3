// John and Novo (2012), "On (essentially) non-oscillatory discretizations of evolutionary
// convection-diffusion equations".

/** Table 4: the rotating bodies on 128² squares with a step of 0.01, error in L²(0, 6.28; L²). */
export const TABLE_4 = { upwind: '0.376', eno: '0.218', weno: '0.183' };

/**
 * Example 1: u(1, 0.5) at some times. The paper has a plot only; these figures are from an
 * independent computation with its formulas.
 */
export const IMPULSE = {
  times: [0.95, 1, 1.05, 1.5],
  upwind: ['0.293', '0.512', '0.721', '1.000'],
  eno: ['0.016', '0.435', '0.957', '1.000'],
  weno: ['0.001', '0.457', '0.988', '1.000'],
};
