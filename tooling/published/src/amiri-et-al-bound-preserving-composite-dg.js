// Amiri, Barrenechea, Georgoulis and Pryer, "A nodally bound-preserving composite discontinuous
// Galerkin method on polytopic meshes". Their meshes, submeshes and penalty are not stated.

/** Tables 1 to 3, example 1, by degree and cells: the L² error, and √ε times the H¹ error. */
export const smoothErrors = {
  1: {
    8: '5.11e-1 1.80e-2',
    16: '5.22e-1 1.79e-2',
    32: '5.21e-1 1.80e-2',
    64: '3.98e-1 1.73e-2',
    128: '2.98e-1 1.48e-2',
    256: '1.73e-1 1.16e-2',
    512: '8.76e-2 8.41e-3',
    1024: '4.33e-2 5.97e-3',
  },
  2: {
    8: '5.17e-1 1.81e-2',
    16: '4.94e-1 1.80e-2',
    32: '4.20e-1 1.69e-2',
    64: '2.32e-1 1.28e-2',
    128: '1.12e-1 7.96e-3',
    256: '4.41e-2 4.45e-3',
    512: '1.34e-2 2.33e-3',
    1024: '4.67e-3 1.12e-3',
  },
  3: {
    8: '5.12e-1 1.82e-2',
    16: '4.44e-1 1.74e-2',
    32: '2.83e-1 1.32e-2',
    64: '1.04e-1 7.48e-3',
    128: '2.72e-2 2.85e-3',
    256: '6.52e-3 1.04e-3',
    512: '1.73e-3 3.61e-4',
    1024: '4.31e-4 1.27e-4',
  },
};

/** The ε of the columns of tables 4 and 5. */
export const layerDiffusions = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2];

/** Tables 4 and 5, by example and degree: Newton steps on 1024 cells. One is missing. */
export const newtonSteps = {
  2: { 1: [13, 14, 15, 16, 6, 7], 2: [14, 14, 14, 20, 7, 8] },
  3: { 1: [undefined, 14, 14, 17, 13, 7], 2: [9, 7, 21, 14, 13, 9] },
};

/**
 * From an independent computation of example 1 on Lloyd-relaxed Voronoi meshes: degree, cells, the L²
 * and the scaled H¹ error with the penalty `diameter`, and the L² error with `star-shaped`.
 */
export const independentErrors = [
  [1, 256, '1.16e-1', '1.06e-2', '4.78e-1'],
  [1, 1024, '3.05e-2', '5.66e-3', '3.96e-1'],
  [2, 256, '3.52e-2', '4.04e-3', '2.16e-1'],
  [3, 256, '7.60e-3', '1.06e-3', '2.77e-2'],
];
