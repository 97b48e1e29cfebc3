// Barrenechea, John and Knobloch (2017), "An algebraic flux correction scheme satisfying the discrete
// maximum principle and linearity preservation on general meshes".

/** Example 1. By the squares a side: the L² and H¹ errors, d_h^½, and the ‖·‖_h error. */
export const bjkTables = [
  {
    table: 1,
    eps: 1e-8,
    options: {},
    rows: {
      16: '2.722e-2 1.401 9.086e-2 7.428e-2',
      32: '1.035e-2 1.041 2.287e-2 2.563e-2',
      64: '5.099e-3 8.907e-1 6.219e-3 1.113e-2',
      128: '2.555e-3 8.952e-1 2.308e-3 5.240e-3',
      256: '1.299e-3 8.991e-1 8.409e-4 2.538e-3',
    },
  },
  {
    table: 2,
    eps: 10,
    options: {},
    rows: {
      16: '1.786e-2 4.726e-1 9.284e-1 1.522',
      32: '4.218e-3 2.404e-1 3.035e-1 7.633e-1',
      64: '1.016e-3 1.213e-1 1.077e-1 3.841e-1',
      128: '2.545e-4 6.082e-2 3.816e-2 1.924e-1',
      256: '6.439e-5 3.045e-2 1.361e-2 9.632e-2',
      512: '1.628e-5 1.524e-2 4.896e-3 4.819e-2',
    },
  },
  {
    table: 3,
    eps: 10,
    options: { gammaScale: 0.25 },
    rows: {
      16: '4.543e-2 5.801e-1 2.753 2.051',
      32: '3.095e-2 3.939e-1 2.362 1.404',
      64: '2.622e-2 3.138e-1 2.199 1.127',
      128: '2.428e-2 2.826e-1 2.118 1.018',
      256: '2.341e-2 2.707e-1 2.078 9.756e-1',
      512: '2.301e-2 2.660e-1 2.059 9.582e-1',
    },
  },
];

/** Example 2: the nodal error of Kuzmin's limiter, from an independent computation. */
export const kuzminLinearError = '0.291';

/** The problem of Example 1, which the MUAS paper uses too: b = (3, 2), c = 1. */
export function polynomialProblem(eps) {
  const along = (x) => [
    x * x * (1 - x) ** 2,
    2 * x - 6 * x * x + 4 * x ** 3,
    2 - 12 * x + 12 * x * x,
  ];
  const across = (y) => [y * (1 - y) * (1 - 2 * y), 1 - 6 * y + 6 * y * y, 12 * y - 6];
  const source = (x, y) => {
    const [[f, f1, f2], [g, g1, g2]] = [along(x), across(y)];
    return 100 * (-eps * (f2 * g + f * g2) + 3 * f1 * g + 2 * f * g1 + f * g);
  };
  return {
    exact: (x, y) => 100 * along(x)[0] * across(y)[0],
    equation: {
      diffusion: eps,
      velocity: [3, 2],
      reaction: 1,
      source,
      boundary: [{ on: 'all', dirichlet: 0 }],
    },
  };
}
