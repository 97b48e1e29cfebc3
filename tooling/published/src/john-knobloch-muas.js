// John and Knobloch (2021), "On algebraically stabilized schemes for convection–diffusion–reaction
// problems".

/** Example 3, with ε = 10. By the squares a side: the L², H¹ and ‖·‖_h errors. */
export const muasTables = [
  {
    table: 1,
    shift: 0.5,
    options: { limiter: 'kuzmin' },
    rows: {
      16: '5.636e-2 6.741e-1 2.626',
      32: '5.384e-2 5.908e-1 2.437',
      64: '5.332e-2 5.661e-1 2.380',
      128: '5.321e-2 5.593e-1 2.363',
      256: '5.319e-2 5.575e-1 2.358',
      512: '5.320e-2 5.570e-1 2.356',
      1024: '5.321e-2 5.568e-1 2.356',
    },
  },
  {
    table: 2,
    shift: 0.5,
    options: { limiter: 'muas' },
    rows: {
      16: '2.206e-2 4.847e-1 1.581',
      32: '6.967e-3 2.505e-1 8.038e-1',
      64: '2.249e-3 1.263e-1 4.034e-1',
      128: '7.770e-4 6.287e-2 2.003e-1',
      256: '2.471e-4 3.115e-2 9.904e-2',
      512: '7.108e-5 1.544e-2 4.901e-2',
      1024: '1.915e-5 7.677e-3 2.433e-2',
    },
  },
  {
    table: 3,
    shift: 0.5,
    options: { limiter: 'muas', muasWeights: 'kuzmin' },
    rows: {
      16: '7.677e-2 7.526e-1 3.019',
      32: '6.399e-2 6.382e-1 2.657',
      64: '5.806e-2 5.903e-1 2.488',
      128: '5.543e-2 5.711e-1 2.415',
      256: '5.426e-2 5.632e-1 2.383',
      512: '5.372e-2 5.598e-1 2.369',
      1024: '5.346e-2 5.582e-1 2.362',
    },
  },
  {
    table: 4,
    shift: 0.8,
    options: { limiter: 'muas' },
    rows: {
      16: '4.589e-2 6.405e-1 2.303',
      32: '2.528e-2 3.834e-1 1.326',
      64: '1.714e-2 2.442e-1 8.316e-1',
      128: '1.347e-2 1.758e-1 5.948e-1',
      256: '1.178e-2 1.468e-1 4.956e-1',
      512: '1.100e-2 1.355e-1 4.576e-1',
      1024: '1.062e-2 1.311e-1 4.428e-1',
    },
  },
];

// Examples 1 and 2 have pictures only. These figures are from an independent computation.

/** Example 1: the maximum, and the value at (0.5, 0.05). */
export const reactionExample = [
  { options: { limiter: 'kuzmin' }, row: '1.132 1.049' },
  { options: { limiter: 'kuzmin', lumpReaction: true }, row: '1.000 0.882' },
  { options: { limiter: 'muas' }, row: '1.000 1.000' },
];

/** Example 2: the maximum, by the limiter. */
export const convectionExample = { kuzmin: '1.114', muas: '1.000' };

/** Σ_edges w_E (v_i − v_j)² */
function edgeEnergy({ rowStart, columns, values }, v) {
  let sum = 0;
  v.forEach((own, i) => {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      sum += (values[k] * (own - v[columns[k]]) ** 2) / 2;
  });
  return sum;
}

/** d_h^½ of the exact nodal values, and the ‖·‖_h error for a reaction of 1. */
export function limiterErrors(weights, u, nodal, eps, { l2, h1Semi }) {
  const error = nodal.map((value, i) => value - u[i]);
  return {
    consistency: Math.sqrt(edgeEnergy(weights, nodal)),
    energy: Math.sqrt(eps * h1Semi ** 2 + l2 ** 2 + edgeEnergy(weights, error)),
  };
}
