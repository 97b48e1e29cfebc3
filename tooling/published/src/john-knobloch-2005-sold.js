// John and Knobloch (2005), "A comparison of spurious oscillations at layers diminishing (SOLD)
// methods for convection–diffusion equations: Part I": the examples, their measures and the tables.

const N = 64;
export const SAMPLING_STEP = 1e-5;
const inner = Array.from({ length: N - 1 }, (_, i) => i + 1);

/** Example 1. */
export const parabolicLayers = {
  diffusion: 1e-8,
  velocity: [1, 0],
  source: 1,
  boundary: [{ on: 'all', dirichlet: 0 }],
};

/** Example 2. */
export const skewInteriorLayer = {
  diffusion: 1e-8,
  velocity: [Math.cos(-Math.PI / 3), Math.sin(-Math.PI / 3)],
  boundary: [{ on: 'all', dirichlet: (x, y) => (x < 1 && y > 0.7 ? 1 : 0) }],
};

/** The nodal values as a function of the column and the row. */
function onGrid({ dofCoordinates: points }, u) {
  const grid = new Float64Array(u.length);
  u.forEach((value, k) => {
    grid[Math.round(N * points[2 * k]) + (N + 1) * Math.round(N * points[2 * k + 1])] = value;
  });
  return (i, j) => grid[i + (N + 1) * j];
}

function parabolicMeasures(space, u) {
  const at = onGrid(space, u);
  const rises = inner.map((j) => at(N / 2, j) - at(N / 2, N / 2));
  return { osc: Math.max(...rises), smear: Math.min(...rises) };
}

function skewMeasures(space, u) {
  const at = onGrid(space, u);
  const norm = (holds, part) =>
    Math.hypot(
      ...inner.flatMap((i) => inner.filter((j) => holds(i / N, j / N)).map((j) => part(at(i, j)))),
    );
  const over = (value) => Math.max(0, value - 1);
  // The first sample on y = 0.25 that reaches the level.
  const crossing = (level) => {
    const i = inner.find((column) => at(column, N / 4) >= level);
    const x = (i - (at(i, N / 4) - level) / (at(i, N / 4) - at(i - 1, N / 4))) / N;
    return Math.ceil(x / SAMPLING_STEP) * SAMPLING_STEP;
  };
  return {
    oscInt: norm(
      (x, y) => x <= 0.5 && y >= 0.1,
      (value) => Math.min(0, value) + over(value),
    ),
    oscExp: norm((x) => x >= 0.7, over),
    smearInt: crossing(0.9) - crossing(0.1),
    smearExp: norm(
      (x) => x >= 0.7,
      (value) => Math.min(0, value - 1),
    ),
  };
}

/** By table number. A row holds the printed figures, in the order of `measures(space, u)`. */
export const soldTables = {
  2: {
    mesh: { cells: N, diagonal: 'left' },
    equation: parabolicLayers,
    measures: parabolicMeasures,
    rows: {
      supg: '1.340e-1',
      'mizukami-hughes': '0 -5.280e-6',
      hmm86: '8.737e-2 -1.141e-2',
      'tp86-1': '1.150e-1',
      'tp86-2': '1.312e-1',
      jsw87: '1.479e-6 -2.743e-1',
      gdc88: '2.179e-3 -4.860e-2',
      dcg91: '5.992e-4 -4.515e-2',
      dca03: '1.316e-2 -4.387e-2',
      as97: '4.742e-4 -4.494e-2',
      c93: '7.816e-2 -8.076e-4',
      'klr02-1': '9.654e-2 -2.383e-2',
      'klr02-2': '2.469e-4 -3.680e-2',
      'klr02-4': '1.241e-1',
      j90: '5.465e-2 -1.299e-2',
      'be02-1': '1.528e-2 -9.184e-2',
      'be02-2': '6.942e-4 -4.729e-2',
      bh04: '2.477e-3 -2.168e-1',
      'be05-1': '6.765e-3 -7.212e-2',
      'be05-2': '2.826e-3 -1.489e-1',
    },
  },
  4: {
    mesh: { cells: N, diagonal: 'left' },
    equation: skewInteriorLayer,
    measures: skewMeasures,
    rows: {
      supg: '5.891e-1 2.124 3.747e-2 5.666e-1',
      'mizukami-hughes': '6.081e-13 0 5.792e-2 1.083e-5',
      hmm86: '1.185e-1 3.010e-2 5.927e-2 2.921e-3',
      gdc88: '1.185e-1 3.010e-2 5.927e-2 2.921e-3',
      'tp86-1': '2.038e-1 2.581e-6 4.020e-2 5.445e-1',
      'tp86-2': '4.700e-1 5.972e-2 3.852e-2 4.768e-1',
      jsw87: '5.440e-11 1.007e-4 1.473e-1 2.656e-1',
      dcg91: '1.248e-5 1.482e-10 7.090e-2 6.479e-1',
      as97: '1.248e-5 1.482e-10 7.090e-2 6.479e-1',
      dca03: '1.299e-1 3.019e-2 6.074e-2 3.220e-3',
      c93: '4.278e-3 1.959e-5 6.677e-2 9.042e-1',
      'klr02-2': '4.278e-3 1.959e-5 6.677e-2 9.042e-1',
      'klr02-1': '2.990e-1 6.240e-1 4.247e-2 2.292e-1',
      'klr02-4': '5.256e-1 1.589 3.852e-2 4.118e-1',
      j90: '1.276e-1 1.325e-1 5.106e-2 2.108',
      'be02-1': '1.083e-2 9.488e-4 7.527e-2 2.274',
      'be02-2': '2.470e-8 2.546e-5 7.132e-2 6.723e-1',
      bh04: '1.754e-2 5.063e-1 7.106e-2 3.793e-1',
      'be05-1': '4.906e-3 1.904 9.685e-2 4.520e-1',
      'be05-2': '4.580e-3 1.648e-4 7.930e-2 3.867',
    },
  },
  5: {
    mesh: { cells: N, diagonal: 'right' },
    equation: skewInteriorLayer,
    measures: skewMeasures,
    rows: {
      supg: '6.925e-1 3.847 6.206e-2 1.698',
      'mizukami-hughes': '0 0 1.024e-1 1.161e-5',
      hmm86: '2.176e-1 1.279e-1 1.037e-1 2.480e-3',
      gdc88: '2.176e-1 1.279e-1 1.037e-1 2.480e-3',
      'tp86-1': '2.719e-1 6.713e-1 7.424e-2 4.586e-2',
      'tp86-2': '5.509e-1 5.489e-1 6.498e-2 1.952e-1',
      jsw87: '2.444e-1 2.133 1.117e-1 5.005e-1',
      dcg91: '2.971e-1 1.406 8.544e-2 2.114e-1',
      as97: '2.971e-1 1.406 8.544e-2 2.114e-1',
      dca03: '2.204e-1 1.279e-1 1.060e-1 2.527e-3',
      c93: '1.386e-1 3.606e-1 9.750e-2 3.126e-2',
      'klr02-2': '1.386e-1 3.606e-1 9.750e-2 3.126e-2',
      'klr02-1': '5.125e-1 1.773 6.671e-2 5.941e-1',
      'klr02-4': '6.629e-1 2.681 6.309e-2 1.080',
      j90: '3.911e-1 3.053e-1 7.241e-2 1.601',
      'be02-1': '1.496e-1 4.306e-1 1.034e-1 3.651e-1',
      'be02-2': '2.214e-1 1.396 8.634e-2 2.102e-1',
      bh04: '9.224e-2 1.548 9.966e-2 1.408e-1',
      'be05-1': '6.153e-3 3.514 1.528e-1 1.402',
      'be05-2': '6.470e-3 2.163e-3 1.435e-1 3.411',
    },
  },
};

/**
 * Table 3: Example 1 on 3312 unstructured triangles. The two measures of oscillation at the parabolic
 * layers, that at the exponential layer, and the smearing. Two methods did not converge there.
 */
export const unstructuredRows = {
  supg: '1.545e-1 7.883 4.972 8.550e-1',
  'tp86-1': '9.225e-2 3.612 2.771 9.164e-1',
  'tp86-2': '1.291e-1 6.369 2.968 9.125e-1',
  jsw87: '6.167e-4 2.002e-2 2.250 4.247',
  gdc88: '7.103e-3 2.679e-1 2.702 1.711',
  dcg91: '7.048e-3 2.746e-1 2.675 1.846',
  dca03: '1.191e-2 5.550e-1 2.695 1.720',
  as97: '8.961e-3 4.336e-1 2.876 1.849',
  c93: '2.416e-2 8.591e-1 2.823 1.131',
  'klr02-1': '9.862e-2 4.741 2.420 1.047',
  'klr02-2': '2.829e-3 1.112e-1 2.823 1.549',
  'klr02-4': '1.313e-1 6.786 4.563 9.508e-1',
  j90: '5.759e-2 2.128 1.183 2.253',
  'be02-1': '5.336e-3 2.189e-1 3.224 2.177',
  'be02-2': '2.604e-3 1.030e-1 2.320 1.826',
  bh04: '8.941e-3 3.549e-1 1.086 2.309',
  'be05-1': '5.431e-3 1.998e-1 1.075 2.211',
  'be05-2': '8.367e-3 3.417e-1 1.080 2.013',
};
