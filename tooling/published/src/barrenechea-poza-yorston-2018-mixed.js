// Barrenechea, Poza and Yorston (2018), "A stabilised finite element method for the
// convection-diffusion-reaction equation in mixed form", plot their results. These figures come from
// an independent computation.

/** Example 5.1, ε = 1e-3: degree, squares, and the errors of p, of ∇p and of the flux. */
export const smoothErrors = [
  [1, 8, '5.86e-2', '0.786', '5.02e-2'],
  [1, 16, '1.29e-2', '0.371', '1.18e-2'],
  [1, 32, '2.34e-3', '0.179', '2.22e-3'],
  [2, 4, '2.71e-2', '0.403'],
  [2, 8, '2.82e-3', '0.107'],
  [2, 16, '2.99e-4', '0.0276'],
];

/**
 * Example 6.2, ε = 1e-4, degree 1 on 64² squares: the method, then min, max − 1, and the widths of the
 * inner and the outflow layer, with '-' where a width has no meaning.
 *
 * @type {[{ name: string } & Record<string, string | number>, string][]}
 */
export const skewRows = [
  [{ name: 'supg', tau: 'franca' }, '-0.071 0.026 0.048 0.017'],
  [{ name: 'mixed' }, '-0.068 0.027 0.055 0.041'],
  [{ name: 'mixed', delta: 0.1 }, '-0.753 0.024 0.040 0.008'],
  [{ name: 'mixed', delta: 10 }, '-0.042 0.024 0.091 0.431'],
  [{ name: 'masud-kwack' }, '-2.60 0.415 - 0.004'],
  [{ name: 'fosls' }, '-0.083 0.113 0.059 -'],
  [{ name: 'fosls', inflowWeight: 'plain' }, '-0.019 0.027 0.072 -'],
];

/** How far apart, as a part of a section, its evenly spaced values last pass 0.1 and 0.9. */
export function layerWidth(values) {
  const passing = (level) => {
    const k = values.findLastIndex((value) => value > level !== values.at(-1) > level);
    return k + (level - values[k]) / (values[k + 1] - values[k]);
  };
  return Math.abs(passing(0.9) - passing(0.1)) / (values.length - 1);
}
