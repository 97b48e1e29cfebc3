// Barrenechea, John and Knobloch (2013), "A local projection stabilization finite element method with
// nonlinear crosswind diffusion for convection-diffusion-reaction equations".
const f = (x) => 100 * x * x * (1 - x) ** 2;
const df = (x) => 200 * x * (1 - x) * (1 - 2 * x);
const g = (y) => y * (1 - y) * (1 - 2 * y);
const dg = (y) => 1 - 6 * y + 6 * y * y;
const laplacian = (x, y) => 200 * dg(x) * g(y) + f(x) * (12 * y - 6);

/** Example 1, which the paper solves with tau0 = 0.02 and beta = 0.1. */
export const smoothPolynomial = {
  exact: (x, y) => f(x) * g(y),
  gradient: (x, y) => [df(x) * g(y), f(x) * dg(y)],
  equation: {
    diffusion: 1e-8,
    velocity: [3, 2],
    reaction: 2,
    source: (x, y) =>
      -1e-8 * laplacian(x, y) + 3 * df(x) * g(y) + 2 * f(x) * dg(y) + 2 * f(x) * g(y),
    boundary: [{ on: 'all', dirichlet: 0 }],
  },
};

/** Table 1: for each number of squares a side, the errors in the LPS norm, L², H¹ and at the vertices. */
export const lpsTable = {
  global: {
    16: '4.74e-2 1.83e-2 4.20e-1 6.46e-2',
    32: '1.48e-2 3.54e-3 1.88e-1 1.52e-2',
    64: '5.02e-3 7.24e-4 9.02e-2 3.40e-3',
    128: '1.76e-3 1.58e-4 4.45e-2 7.63e-4',
    256: '6.19e-4 3.63e-5 2.21e-2 1.77e-4',
  },
  local: {
    16: '4.30e-2 1.47e-2 4.00e-1 5.04e-2',
    32: '1.41e-2 2.93e-3 1.84e-1 1.13e-2',
    64: '4.93e-3 6.57e-4 8.96e-2 2.44e-3',
    128: '1.75e-3 1.57e-4 4.44e-2 5.57e-4',
    256: '6.18e-4 3.83e-5 2.21e-2 1.44e-4',
  },
};

/** On coarse meshes an independent computation finds lower errors at the vertices than the table has. */
export const recomputedVertexErrors = {
  global: { 16: '6.06e-2', 32: '1.47e-2', 64: '3.37e-3', 128: '7.61e-4' },
  local: { 16: '4.50e-2', 32: '1.08e-2', 64: '2.40e-3', 128: '5.54e-4' },
};

/** Example 2, on 32 squares a side. */
export const rotatingPulse = {
  diffusion: 1e-8,
  velocity: [(x, y) => -y, (x) => x],
  boundary: [
    {
      on: ['bottom', 'right', 'top'],
      dirichlet: (x, y) => (y === 0 && x > 1 / 3 && x < 2 / 3 ? 1 : 0),
    },
  ],
};

/** Table 2: the fixed-point steps for Example 2, by the damping, for each of these β. */
export const stepBetas = [0.01, 0.03, 0.06, 0.1];
export const stepTable = {
  global: {
    1: [82, 163, 305, 494],
    0.9: [42, 58, 68, 73],
    0.8: [25, 30, 32, 33],
    0.7: [16, 17, 18, 20],
    0.6: [20, 20, 20, 20],
    0.5: [27, 27, 27, 27],
  },
  local: {
    1: [16, 27, 39, 51],
    0.9: [12, 18, 24, 29],
    0.8: [12, 13, 16, 19],
    0.7: [16, 16, 16, 16],
    0.6: [21, 21, 21, 21],
    0.5: [27, 27, 27, 27],
  },
};

/** The range of Example 2. The paper only plots them; these are from an independent computation. */
export const rotatingPulseRanges = [
  { options: {}, range: [-0.199, 1.181] },
  { options: { crosswind: 'local', beta: 0.03 }, range: [-0.057, 1.055] },
  { options: { crosswind: 'local', beta: 0.1 }, range: [-0.06, 1.076] },
  { options: { crosswind: 'global', beta: 0.03 }, range: [-0.099, 1.094] },
  { options: { crosswind: 'global', beta: 0.1 }, range: [-0.125, 1.126] },
  { options: { crosswind: 'linear', beta: 0.025 }, range: [-0.076, 1.063] },
  { options: { crosswind: 'linear', beta: 0.06 }, range: [-0.079, 1.097] },
];

/** Example 3, semi-implicit with local scaling: the final L² error, from an independent computation. */
export const transientErrors = { 8: '8.4e-2', 16: '1.29e-2', 32: '4.9e-3' };

/**
 * The LPS norm of an error for the coefficients of Examples 1 and 3, on linear triangles, with the
 * exact `gradient` in its stabilising part. `rule` is on the reference triangle.
 */
export function lpsNorm({ cellDofs, dofCoordinates }, u, gradient, { l2, h1Semi }, rule) {
  const at = (i) => [dofCoordinates[2 * i], dofCoordinates[2 * i + 1]];
  const patches = Array.from(u, () => ({ nodes: new Set(), area: 0, first: 0, second: 0 }));
  for (let start = 0; start < cellDofs.length; start += 3) {
    const nodes = [...cellDofs.subarray(start, start + 3)];
    const [x, y] = at(nodes[0]);
    const [[ax, ay, au], [bx, by, bu]] = nodes
      .slice(1)
      .map((i) => [at(i)[0] - x, at(i)[1] - y, u[i] - u[nodes[0]]]);
    const determinant = ax * by - ay * bx;
    const discrete = (3 * (au * by - bu * ay) + 2 * (bu * ax - au * bx)) / determinant;
    rule.weights.forEach((weight, q) => {
      const [r, s] = [rule.points[2 * q], rule.points[2 * q + 1]];
      const [ux, uy] = gradient(x + r * ax + s * bx, y + r * ay + s * by);
      const [along, dx] = [3 * ux + 2 * uy - discrete, weight * Math.abs(determinant)];
      for (const i of nodes) {
        patches[i].area += dx;
        patches[i].first += along * dx;
        patches[i].second += along * along * dx;
      }
    });
    for (const i of nodes) for (const j of nodes) patches[i].nodes.add(j);
  }
  let squared = 1e-8 * h1Semi ** 2 + 2 * l2 ** 2;
  patches.forEach(({ nodes, area, first, second }, i) => {
    if (at(i).some((x) => x === 0 || x === 1)) return;
    const points = [...nodes].map(at);
    const h = Math.max(
      ...points.flatMap((a) => points.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1]))),
    );
    squared += ((0.02 * h) / Math.hypot(3, 2)) * (second - first ** 2 / area);
  });
  return Math.sqrt(squared);
}

/** Squares cut in two, with the diagonal flipped in the two corners where a triangle has no inner vertex. */
export function withCornersFlipped(mesh) {
  const n = Math.sqrt(mesh.cellCount / 2);
  const cellVertices = mesh.cellVertices.slice();
  for (const square of [n - 1, n * (n - 1)]) {
    const [a, b, c, d] = [...new Set(cellVertices.subarray(6 * square, 6 * square + 6))].sort(
      (i, j) => i - j,
    );
    cellVertices.set([a, b, c, b, d, c], 6 * square);
  }
  return { ...mesh, cellVertices, boundaries: [] };
}
