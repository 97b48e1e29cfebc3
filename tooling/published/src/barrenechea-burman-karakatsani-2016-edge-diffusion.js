// Barrenechea, Burman and Karakatsani (2017), "Edge-based nonlinear diffusion for finite element
// approximations of convection–diffusion equations and its relation to algebraic flux-correction schemes".
const { sin, cos, PI } = Math;

/** Example 1, which the paper solves with gamma0 = 3 and p = 4. */
export function sineProblem(eps) {
  const exact = (x, y) => sin(2 * PI * x) * sin(2 * PI * y);
  const gradient = (x, y) => [
    2 * PI * cos(2 * PI * x) * sin(2 * PI * y),
    2 * PI * sin(2 * PI * x) * cos(2 * PI * y),
  ];
  const source = (x, y) => {
    const [ux, uy] = gradient(x, y);
    return (8 * PI * PI * eps + 1) * exact(x, y) + 2 * ux + uy;
  };
  const boundary = [{ on: 'all', dirichlet: 0 }];
  return {
    exact,
    gradient,
    equation: { diffusion: eps, velocity: [2, 1], reaction: 1, source, boundary },
  };
}

/** Example 1: the L², H¹ and ‖·‖_h errors at each level l, which has 2^(l−1) squares a side. */
export const edgeDiffusionTables = [
  {
    table: 1,
    eps: 1e-6,
    mesh: {},
    levels: {
      3: ['0.49391', '4.38896', '3.62380'],
      4: ['0.47965', '4.26871', '3.08479'],
      5: ['0.19110', '2.71665', '1.08371'],
      6: ['0.04080', '1.55469', '0.22671'],
      7: ['0.00683', '0.64692', '0.03904'],
      8: ['0.00119', '0.27480', '0.00689'],
    },
  },
  {
    table: 2,
    eps: 1,
    mesh: {},
    levels: {
      3: ['0.38594', '3.48242', '5.44504'],
      4: ['0.16557', '1.90920', '2.26966'],
      5: ['0.03268', '0.89029', '0.92785'],
      6: ['0.00612', '0.43637', '0.43912'],
      7: ['0.00141', '0.21800', '0.21818'],
      8: ['0.00035', '0.10903', '0.10904'],
    },
  },
  {
    table: 3,
    eps: 1e-6,
    mesh: { shift: 0.1 },
    levels: {
      3: ['0.48754', '4.33607', '5.06989'],
      4: ['0.45680', '4.11426', '2.93242'],
      5: ['0.17080', '3.15455', '1.05213'],
      6: ['0.04330', '2.23948', '0.26065'],
      7: ['0.01165', '1.72410', '0.05482'],
      8: ['0.00474', '1.63424', '0.02087'],
    },
  },
  {
    table: 4,
    eps: 1,
    mesh: { shift: 0.1 },
    levels: {
      3: ['0.38351', '3.52996', '5.57464'],
      4: ['0.16616', '2.00539', '2.41681'],
      5: ['0.04513', '0.98086', '1.03172'],
      6: ['0.01277', '0.48118', '0.48720'],
      7: ['0.00423', '0.23973', '0.24059'],
      8: ['0.00163', '0.11982', '0.11998'],
    },
  },
];

/** Table 5: for each p, the steps of the fixed point damped by 0.1, for ε = 1e-6 at level 5. */
export const edgeDiffusionSteps = {
  1: 224,
  2: 218,
  3: 261,
  4: 262,
  5: 278,
  6: 286,
  7: 211,
  8: 227,
  9: 197,
  10: 197,
  15: 218,
  20: 206,
};

/** The ‖·‖_h error of Example 1, with the exact derivative along each edge. `rule` is on [0, 1]. */
export function edgeEnergyError(system, u, eps, { l2, h1Semi }, rule) {
  const { gradient } = sineProblem(eps);
  const { rowStart, columns, values } = system.edgeWeights(u);
  const at = (i) => system.model.space.dofCoordinates.subarray(2 * i, 2 * i + 2);
  let squared = l2 ** 2 + eps * h1Semi ** 2;
  u.forEach((own, i) => {
    const [x, y] = at(i);
    for (let k = rowStart[i]; columns[k] < i; k++) {
      const [tx, ty] = [at(columns[k])[0] - x, at(columns[k])[1] - y];
      rule.points.forEach((s, q) => {
        const [ux, uy] = gradient(x + s * tx, y + s * ty);
        squared += values[k] * rule.weights[q] * (ux * tx + uy * ty - (u[columns[k]] - own)) ** 2;
      });
    }
  });
  return Math.sqrt(squared);
}
