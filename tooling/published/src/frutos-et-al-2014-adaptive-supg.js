// De Frutos, García-Archilla, John and Novo (2014), "An adaptive SUPG method for evolutionary
// convection–diffusion equations".

/**
 * Example 2, which has a plot only. From an independent computation without the terms on facets:
 * ε, the shape, the squares a side, the effectivity of supg-norm and the error in its norm at t = 0.5.
 */
export const humpEffectivities = [
  [1e-3, 'quad', 32, '6.86', '0.0757'],
  [1e-3, 'quad', 64, '6.78', '0.0267'],
  [1e-3, 'triangle', 32, '6.84', '0.0892'],
  [1e-3, 'triangle', 64, '6.74', '0.0314'],
  [1e-6, 'quad', 32, '6.93', '2.136'],
  [1e-6, 'quad', 64, '6.93', '1.288'],
  [1e-6, 'triangle', 32, '6.93', '2.016'],
  [1e-6, 'triangle', 64, '6.93', '1.351'],
];

/** Examples 3 and 5: the cells of the adapted SUPG mesh, by time. They are orders of magnitude. */
export const growingLayersCells = { 0.6: 171931, 1.2: 222581 };
export const rotatingFrontCells = { 0.2: 99240, 0.6: 115948, 1: 122877, 1.4: 116690, 1.8: 1313316 };

/** Example 4 at t = 2π: cells, maximum and minimum. The last minimum but one is printed as −0.00613. */
export const rotatingBodies = {
  'supg-norm': [22250, '1.0509', '-0.0635'],
  'residual-h1': [23106, '1.0619', '-0.0597'],
  'residual-l2': [20600, '1.0688', '-0.0613'],
  'multiscale-l2': [42684, '1.0491', '-0.0519'],
};
