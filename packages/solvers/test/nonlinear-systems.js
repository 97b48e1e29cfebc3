// Small systems, made by hand, for the tests of the nonlinear solvers.
import { matrixFromTriplets, multiply } from '../src/index.js';

/** The matrix of the entries that `fill` adds. */
function matrixOf(size, fill) {
  const [rows, columns, values] = [[], [], []];
  fill((i, j, value) => {
    rows.push(i);
    columns.push(j);
    values.push(value);
  });
  return matrixFromTriplets(size, size, rows, columns, values);
}

function constraintsOf(size, valueAt) {
  const given = Array.from({ length: size }, (_, i) => valueAt(i));
  return {
    fixed: Uint8Array.from(given, (value) => value !== undefined),
    values: Float64Array.from(given, (value) => value ?? 0),
  };
}

/**
 * −(k(u) u′)′ + reaction · u = source(u, i) on `size` nodes a unit apart, with k taken at the
 * midpoints. The ends are held at 0, or with `isClosed` insulated.
 */
export function rod({
  size = 21,
  k = () => 1,
  dk = () => 0,
  source,
  dSource = () => 0,
  reaction = 0,
  isClosed = false,
}) {
  const matrixAt = (u, isTangent) =>
    matrixOf(size, (add) => {
      for (let i = 0; i < size; i++) {
        add(i, i, reaction - (isTangent ? dSource(u[i]) : 0));
        for (const j of [i - 1, i + 1].filter((other) => other >= 0 && other < size)) {
          const middle = (u[i] + u[j]) / 2;
          const slope = isTangent ? (dk(middle) * (u[i] - u[j])) / 2 : 0;
          add(i, i, slope + k(middle));
          add(i, j, slope - k(middle));
        }
      }
    });
  return {
    kind: 'nonlinear',
    constraints: constraintsOf(size, (i) => (!isClosed && i % (size - 1) === 0 ? 0 : undefined)),
    meanWeights: () => new Float64Array(size).fill(1),
    frozenMatrix: (u) => matrixAt(u, false),
    jacobian: (u) => matrixAt(u, true),
    residual(u, out) {
      for (let i = 0; i < size; i++) {
        const inflow = (j) => (j in u ? k((u[i] + u[j]) / 2) * (u[j] - u[i]) : 0);
        out[i] = source(u[i], i) - reaction * u[i] + inflow(i - 1) + inflow(i + 1);
      }
    },
  };
}

/** A rod with k = 1 + (u/scale)² and the source for which `exact` solves the discrete equations. */
export function rodSolvedBy(exact, { scale = 1, ...options } = {}) {
  const data = {
    ...options,
    size: exact.length,
    k: (u) => 1 + (u / scale) ** 2,
    dk: (u) => (2 * u) / scale ** 2,
  };
  const defect = new Float64Array(exact.length);
  rod({ ...data, source: () => 0 }).residual(exact, defect);
  return rod({ ...data, source: (_, i) => -defect[i] });
}

/** The linear system of a rod with a constant k. */
export function linearRod(options) {
  const { constraints, meanWeights, frozenMatrix } = rod(options);
  const load = constraints.values.map((_, i) => options.source(0, i));
  const matrix = frozenMatrix(constraints.values);
  return { kind: 'linear', constraints, meanWeights, matrix, load };
}

/**
 * Central differences for the velocity (1, 0.6) on a square grid, with upwind diffusion that a
 * switch turns on towards extrema. A jump enters on the left, and the solution lies in [0, 1].
 */
export function limitedTransport(side, diffusion = 1e-6) {
  const size = side * side;
  const constraints = constraintsOf(size, (i) => {
    const [x, y] = [i % side, Math.floor(i / side)];
    return x % (side - 1) === 0 || y % (side - 1) === 0 ? +(x === 0 && y > side / 4) : undefined;
  });
  const { fixed } = constraints;
  const links = [-side, -1, 1, side];
  const convection = [-0.3, -0.5, 0.5, 0.3];
  const switchAt = (u, i) => {
    if (fixed[i]) return 0;
    let [net, total] = [0, 0];
    for (const link of links) {
      net += u[i + link] - u[i];
      total += Math.abs(u[i + link] - u[i]);
    }
    return total && (net / total) ** 2;
  };
  const coupling = (m, share) => convection[m] - diffusion - share * Math.abs(convection[m]);
  const shareAt = (u) => (i, j) => Math.max(switchAt(u, i), switchAt(u, j));
  const matrixWith = (share) =>
    matrixOf(size, (add) => {
      for (let i = 0; i < size; i++) {
        if (fixed[i]) add(i, i, 1);
        for (let m = 0; m < 4 && !fixed[i]; m++) {
          const value = coupling(m, share(i, i + links[m]));
          add(i, i + links[m], value);
          add(i, i, -value);
        }
      }
    });
  const rowResidual = (u, i) =>
    links.reduce(
      (sum, link, m) => sum - coupling(m, shareAt(u)(i, i + link)) * (u[i + link] - u[i]),
      0,
    );
  const lowOrder = matrixWith(() => 1);
  const reach = new Set([0, ...links].flatMap((link) => links.map((other) => link + other)));
  return {
    kind: 'nonlinear',
    constraints,
    lowOrderMatrix: () => lowOrder,
    frozenMatrix: (u) => matrixWith(shareAt(u)),
    starts: () => [{ kind: 'linear', constraints, matrix: lowOrder, load: new Float64Array(size) }],
    residual: (u, out) => out.set(multiply(matrixWith(shareAt(u)), u).map((value) => -value)),
    partialResidual(u, rows, out) {
      for (const i of rows) out[i] = rowResidual(u, i);
    },
    jacobian: (u) =>
      matrixOf(size, (add) => {
        const moved = u.slice();
        for (let i = 0; i < size; i++) {
          if (fixed[i]) add(i, i, 1);
          for (const j of fixed[i] ? [] : [...reach].map((link) => i + link)) {
            if (!(j in u)) continue;
            moved[j] += 1e-9;
            add(i, j, (rowResidual(u, i) - rowResidual(moved, i)) / 1e-9);
            moved[j] = u[j];
          }
        }
      }),
  };
}

/** The system with a count of its calls. Partial residuals count by the share of rows. */
export function counted(system) {
  const calls = { residual: 0, partialResidual: 0, frozenMatrix: 0, jacobian: 0 };
  const wrapped = { ...system, calls };
  for (const name of Object.keys(calls).filter((key) => system[key])) {
    wrapped[name] = (u, ...rest) => {
      calls[name] += name === 'partialResidual' ? rest[0].length / u.length : 1;
      return system[name](u, ...rest);
    };
  }
  return wrapped;
}
