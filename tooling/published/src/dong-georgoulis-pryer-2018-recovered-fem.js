// Dong, Georgoulis and Pryer (2018), "Recovered finite element methods on polygonal and polyhedral
// meshes", print no tables. These figures come from an independent computation of their examples on
// other Lloyd-relaxed Voronoi meshes, so they give magnitudes only.

/** Degree, cells, the L² error of u in example 1, and the L² and H¹ errors of Eu in example 2. */
export const errorRows = [
  [1, 256, '5.0e-2', '1.5e-2', '2.2e-1'],
  [1, 1024, '1.3e-2', '2.4e-3', '9.6e-2'],
  [2, 64, '4.1e-3', '1.2e-3', '3.6e-2'],
  [2, 256, '3.8e-4', '9.9e-5', '8.2e-3'],
  [3, 64, '1.1e-4', '4.7e-5', '2.6e-3'],
  [3, 256, '8.3e-6', '2.8e-6', '2.9e-4'],
];

/** Example 3 on 1024 cells at degree 1: ε, and the least and the greatest value of Eu. */
export const layerRanges = [
  [1e-2, '-0.011', '0.960'],
  [1e-4, '-0.014', '0.940'],
  [1e-6, '-0.014', '0.970'],
];
