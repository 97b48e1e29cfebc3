// Lamač (2017), "Adaptive methods for singularly perturbed partial differential equations".
// The rows of a table are its five meshes, from the coarsest, for each diffusion.

/** Example 1, on meshes with N = 3, 6, …, 48. */
export const radialSink = {
  levels: [3, 6, 12, 24, 48],
  cells: [36, 144, 576, 2304, 9216],
  /** Table 3.2, degree 1: the largest nodal error, and the H¹ error where the layers are resolved. */
  linear: {
    maxNodal: {
      '1e-2': ['1.451e-2', '9.730e-3', '5.075e-3', '2.766e-3', '1.499e-3'],
      '1e-3': ['6.233e-2', '1.344e-1', '1.350e-1', '7.929e-2', '4.524e-2'],
      '1e-4': ['1.274e-2', '2.948e-2', '6.944e-2', '1.337e-1', '2.200e-1'],
    },
    h1Semi: { '1e-2': ['2.406e-1', '1.636e-1', '9.671e-2', '5.145e-2', '2.629e-2'] },
  },
  /** Table 3.3, degree 2: the largest error over all nodes. */
  quadratic: {
    maxNodal: {
      '1e-2': ['1.591e-2', '7.542e-3', '2.387e-3', '1.098e-3', '5.452e-4'],
      '1e-3': ['1.170e-1', '1.195e-1', '5.156e-2', '1.610e-2', '4.643e-3'],
      '1e-4': ['7.832e-2', '5.238e-2', '1.061e-1', '1.803e-1', '1.769e-1'],
    },
  },
};

/** Example 2, on meshes with j = 3, 6, …, 48. */
export const rotatingBand = {
  levels: [3, 6, 12, 24, 48],
  cells: [72, 284, 1124, 4498, 17956],
  /** Table 3.4, degree 1: the largest nodal error, and the L² error. */
  linear: {
    maxNodal: {
      '1e-2': ['2.070e-2', '1.351e-2', '8.015e-3', '4.647e-3', '2.759e-3'],
      '1e-3': ['1.554e-2', '1.620e-2', '2.025e-2', '2.792e-2', '3.125e-2'],
      '1e-4': ['1.277e-3', '7.002e-3', '1.384e-2', '1.944e-2', '2.040e-2'],
    },
    l2: {
      '1e-3': ['1.099e-2', '7.533e-3', '4.619e-3', '2.665e-3', '1.490e-3'],
      '1e-4': ['1.170e-2', '8.333e-3', '5.980e-3', '4.228e-3', '2.912e-3'],
    },
  },
  /** Table 3.5, degree 2: the largest error over all nodes, and the norms of ξ = interpolant − u_h. */
  quadratic: {
    maxNodal: {
      '1e-2': ['1.053e-2', '3.724e-3', '1.428e-3', '9.872e-4', '9.112e-4'],
      '1e-3': ['1.438e-2', '1.850e-2', '1.732e-2', '1.834e-2', '1.039e-2'],
      '1e-4': ['9.013e-3', '1.950e-2', '1.773e-2', '2.030e-2', '1.832e-2'],
    },
    xiH1Semi: { '1e-3': ['8.459e-2', '1.049e-1', '1.316e-1', '1.555e-1', '1.086e-1'] },
    xiL2: { '1e-3': ['1.067e-3', '1.017e-3', '8.360e-4', '4.925e-4', '1.803e-4'] },
  },
};

/** Table 1.1: max |u_h − u_as| on the wedge, for the angles π/m. It includes the error of a DG solution. */
export const wedge = {
  m: [2, 3, 4, 6],
  gaps: {
    0.04: ['8.0211e-2', '9.5164e-2', '1.4183e-1', '2.6822e-1'],
    0.02: ['3.3935e-2', '4.6841e-2', '7.8396e-2', '1.4062e-1'],
    0.01: ['1.6045e-2', '2.1667e-2', '3.8123e-2', '7.7320e-2'],
    0.005: ['9.0778e-3', '1.1417e-2', '2.0733e-2', '4.2789e-2'],
  },
  /** The same with a converged u_h, from an independent computation. */
  independent: {
    0.04: ['2.43e-2', '7.03e-2', '1.20e-1', '1.58e-1'],
    0.02: ['1.21e-2', '3.65e-2', '7.06e-2', '1.39e-1'],
    0.01: ['6.1e-3', '1.83e-2', '3.64e-2', '8.47e-2'],
    0.005: ['3.1e-3', '9.2e-3', '1.82e-2', '4.43e-2'],
  },
};
