// Frerichs and John (2020), "On reducing spurious oscillations in discontinuous Galerkin (DG) methods
// for steady-state convection-diffusion-reaction equations", print no tables. These figures come from
// an independent computation of their Example 1, with ε = 1e-8 on 32 × 32 squares.

/** Cells, degree, limiter, osc_max and osc_mean. */
export const oscillations = [
  ['triangle', 1, 'none', '0.492', '6.1e-3'],
  ['triangle', 1, 'lin-tria-reco', '0.492', '4.4e-3'],
  ['triangle', 1, 'const-tria-reco', '0.241', '2.6e-3'],
  ['triangle', 1, 'const-jump', '0.229', '3.9e-3'],
  ['triangle', 1, 'const-jump-mod', '0.092', '1.5e-3'],
  ['triangle', 2, 'none', '0.545', '6.0e-3'],
  ['triangle', 2, 'lin-tria-reco', '0.630', '3.5e-3'],
  ['triangle', 2, 'const-tria-reco', '0.260', '1.7e-3'],
  ['triangle', 2, 'const-jump', '0.260', '5.1e-3'],
  ['triangle', 2, 'const-jump-mod', '0.122', '1.1e-3'],
  ['quad', 1, 'none', '0.393', '9.6e-3'],
  ['quad', 1, 'lin-quad-reco', '0.393', '5.7e-3'],
  ['quad', 1, 'const-quad-reco', '0.307', '4.2e-3'],
  ['quad', 1, 'const-jump', '0.281', '7.8e-3'],
  ['quad', 1, 'const-jump-mod', '0.087', '2.2e-3'],
  ['quad', 1, 'lin-quad-deriv', '0.306', '4.0e-3'],
  ['quad', 1, 'const-quad-deriv', '0.087', '2.1e-3'],
  ['quad', 2, 'none', '0.443', '9.5e-3'],
  ['quad', 2, 'lin-quad-reco', '0.336', '3.2e-3'],
  ['quad', 2, 'const-quad-reco', '0.202', '2.2e-3'],
  ['quad', 2, 'const-jump', '0.260', '8.2e-3'],
  ['quad', 2, 'const-jump-mod', '0.078', '1.3e-3'],
  ['quad', 2, 'lin-quad-deriv', '0.306', '1.8e-3'],
  ['quad', 2, 'const-quad-deriv', '0.078', '8.7e-4'],
];
