// Knobloch (2007), "On the choice of the SUPG parameter at outflow boundary layers".
const eps = 1e-7;
const layers = (x, y) => [Math.exp((2 * (x - 1)) / eps), Math.exp((3 * (y - 1)) / eps)];

/** Example 6. */
export function exact(x, y) {
  const [e1, e2] = layers(x, y);
  return (x - e1) * (y * y - e2);
}

export const equation = {
  diffusion: eps,
  velocity: [2, 3],
  source(x, y) {
    const [e1, e2] = layers(x, y);
    return 2 * y * y + 6 * x * y - 2 * eps * x + (2 * eps - 6 * y) * e1 - 2 * e2;
  },
  boundary: [{ on: 'all', dirichlet: exact }],
};

/**
 * Table 1, by squares a side: the largest nodal error for `standard` and `outflow`, and the same
 * in [0, 0.8]². It is met with the source replaced by its cubic interpolant in each cell.
 */
export const table1 = {
  20: ['5.08e-1', '5.48e-2', '9.37e-3', '2.45e-3'],
  40: ['5.70e-1', '2.90e-2', '2.32e-4', '6.28e-5'],
  80: ['6.02e-1', '1.49e-2', '7.06e-6', '6.97e-6'],
  160: ['6.18e-1', '7.54e-3', '1.74e-6', '1.74e-6'],
  320: ['6.27e-1', '3.80e-3', '4.35e-7', '4.35e-7'],
};

/** The same from an independent code whose rule, like ours, has no point in the source's layers. */
export const withInteriorRule = {
  20: ['5.059e-1', '6.596e-2', '9.282e-3', '2.955e-3'],
  40: ['5.684e-1', '3.480e-2', '2.312e-4', '7.046e-5'],
  80: ['6.012e-1', '1.786e-2', '7.055e-6', '6.968e-6'],
  160: ['6.180e-1', '9.045e-3', '1.740e-6', '1.740e-6'],
  320: ['6.264e-1', '4.552e-3', '4.346e-7', '4.346e-7'],
};

/** Examples 1 to 4 on 20² squares have pictures only. From that code, for `standard` and `outflow`: */
export const otherExamples = {
  /** Example 1 on the chessboard mesh: the largest nodal error. */
  periodic: ['0.274', '1.30e-3'],
  /** Example 2: the maximum. */
  twoLayers: ['1.635', '1.000'],
  /** Example 3: the largest nodal distance from the sine. */
  sine: ['0.457', '0.0357'],
  /** Example 4: the maximum. */
  variableFlow: ['0.3674', '0.3067'],
};

/** The interpolant of f in a space on triangles, as a coefficient. `basisAt` tabulates its element. */
export function interpolatedField({ cellDofs, dofCoordinates }, basisAt, f) {
  const nodal = Array.from({ length: dofCoordinates.length / 2 }, (_, i) =>
    f(dofCoordinates[2 * i], dofCoordinates[2 * i + 1]),
  );
  const tables = new WeakMap();
  return {
    evaluate({ cell, count, reference }, out) {
      if (!tables.has(reference)) tables.set(reference, basisAt(reference));
      const basis = tables.get(reference);
      const size = basis.length / count;
      out.fill(0);
      for (let q = 0; q < count; q++)
        for (let i = 0; i < size; i++)
          out[q] += basis[size * q + i] * nodal[cellDofs[size * cell + i]];
    },
  };
}
