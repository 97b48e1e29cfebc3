// Barrenechea, John and Knobloch (2017), "An algebraic flux correction scheme satisfying the discrete
// maximum principle and linearity preservation on general meshes", Example 1. For 16, 32 and 64
// squares a side: the L² and H¹ errors, d_h^½, and the ‖·‖_h error.
export const bjkTables = [
  {
    table: 1,
    eps: 1e-8,
    options: {},
    rows: ['2.722e-2 1.401 9.086e-2 7.428e-2', '1.035e-2 1.041 2.287e-2 2.563e-2'],
  },
  {
    table: 2,
    eps: 10,
    options: {},
    rows: [
      '1.786e-2 4.726e-1 9.284e-1 1.522',
      '4.218e-3 2.404e-1 3.035e-1 7.633e-1',
      '1.016e-3 1.213e-1 1.077e-1 3.841e-1',
    ],
  },
  {
    table: 3,
    eps: 10,
    options: { gammaScale: 0.25 },
    rows: [
      '4.543e-2 5.801e-1 2.753 2.051',
      '3.095e-2 3.939e-1 2.362 1.404',
      '2.622e-2 3.138e-1 2.199 1.127',
    ],
  },
];

/** The problem of that example, which the MUAS paper uses too: b = (3, 2), c = 1. */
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
