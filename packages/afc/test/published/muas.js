// John and Knobloch (2021), "On algebraically stabilized schemes for convection–diffusion–reaction
// problems", Example 3 (ε = 10). For 16, 32 and 64 squares a side: the L², H¹ and ‖·‖_h errors.
export const muasTables = [
  {
    table: 1,
    shift: 0.5,
    options: { limiter: 'kuzmin' },
    rows: ['5.636e-2 6.741e-1 2.626', '5.384e-2 5.908e-1 2.437', '5.332e-2 5.661e-1 2.380'],
  },
  {
    table: 2,
    shift: 0.5,
    options: { limiter: 'muas' },
    rows: ['2.206e-2 4.847e-1 1.581', '6.967e-3 2.505e-1 8.038e-1', '2.249e-3 1.263e-1 4.034e-1'],
  },
  {
    table: 3,
    shift: 0.5,
    options: { limiter: 'muas', muasWeights: 'kuzmin' },
    rows: ['7.677e-2 7.526e-1 3.019', '6.399e-2 6.382e-1 2.657', '5.806e-2 5.903e-1 2.488'],
  },
  {
    table: 4,
    shift: 0.8,
    options: { limiter: 'muas' },
    rows: ['4.589e-2 6.405e-1 2.303', '2.528e-2 3.834e-1 1.326', '1.714e-2 2.442e-1 8.316e-1'],
  },
];
