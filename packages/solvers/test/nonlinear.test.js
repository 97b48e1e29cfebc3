import { maxDifference } from '@fem/testing';
import { describe, expect, test } from 'vitest';
import {
  createDirectSolver,
  createIterativeSolver,
  createLinearSolver,
  createSolverWorkspace,
  residualOf,
  solveSystem,
} from '../src/index.js';
import { withCode } from './matrices.js';
import { counted, limitedTransport, linearRod, rod, rodSolvedBy } from './nonlinear-systems.js';

const SOLVERS = ['auto', 'fixed-point', 'anderson', 'newton'];
const sampled = (f) => Float64Array.from({ length: 21 }, (_, i) => f(i / 20));
const arch = sampled((x) => 6 * x * (1 - x));
const transport = limitedTransport(14);

function solved(system, nonlinear, options) {
  const solution = solveSystem(system, { ...options, nonlinear });
  expect(solution.converged).toBe(true);
  return solution;
}

/** The solution, and the progress reports of the iteration. */
function watched(system, nonlinear) {
  const reports = [];
  const onProgress = (progress) => reports.push(progress);
  return { ...solveSystem(system, { nonlinear, onProgress }), reports };
}

describe.each(SOLVERS)('%s', (solver) => {
  test.each([1, 1e-12, 1e12])('finds a known solution of size %d', (scale) => {
    const exact = arch.map((value) => scale * value);
    const { u } = solved(rodSolvedBy(exact, { scale }), { solver, tolerance: 1e-12 });
    expect(maxDifference(u, exact) / scale).toBeLessThan(1e-9);
  });

  test('finds the solution of zero mean where the level floats', () => {
    const exact = sampled((x) => Math.cos(Math.PI * x));
    const { u } = solved(rodSolvedBy(exact, { isClosed: true }), { solver, tolerance: 1e-12 });
    expect(maxDifference(u, exact)).toBeLessThan(1e-9);
  });

  test('solves a limited scheme like plain damped steps, within its bounds', () => {
    const plain = { solver: 'fixed-point', damping: 0.2, tolerance: 1e-12 };
    const { u } = solved(transport, { solver, tolerance: 1e-11 });
    expect(maxDifference(u, solved(transport, plain).u)).toBeLessThan(1e-8);
    expect(Math.max(...u.map((value) => Math.abs(value - 0.5)))).toBeLessThan(0.5 + 1e-9);
  });

  test.each(['residual', 'increment'])('meets the criterion %s', (criterion) => {
    for (const system of [rodSolvedBy(arch), transport]) {
      const { u, residual } = solved(system, { solver, criterion, tolerance: 1e-10 });
      const free = residualOf(system, u).filter((_, i) => !system.constraints.fixed[i]);
      expect(residual).toBeLessThanOrEqual(1e-10);
      expect(Math.hypot(...free)).toBeLessThan(criterion === 'residual' ? 1.001e-10 : 1e-8);
    }
  });

  test.each([1, 2, 7, 23])('stops after exactly %i iterations', (maxIterations) => {
    const solution = solveSystem(transport, {
      nonlinear: { solver, maxIterations, tolerance: 1e-15 },
    });
    expect(solution).toMatchObject({ converged: false, iterations: maxIterations });
    expect(solution.warnings[0]).toContain(`in ${maxIterations} iterations`);
  });

  test('gives up soon on a tolerance below rounding, with a good answer', () => {
    const system = counted(rodSolvedBy(arch));
    const { converged, u } = solveSystem(system, { nonlinear: { solver, tolerance: 1e-30 } });
    expect(converged).toBe(false);
    expect(maxDifference(u, arch)).toBeLessThan(1e-11);
    expect(system.calls.residual).toBeLessThan(200);
  });

  test('gives up at once on a residual that is not a number', () => {
    const system = counted(rod({ source: () => NaN }));
    const { converged, warnings } = solveSystem(system, { nonlinear: { solver } });
    expect(converged).toBe(false);
    expect(warnings[0]).toMatch(/not finite/);
    expect(system.calls.residual).toBe(1);
  });
});

test('Newton converges quadratically', () => {
  const initial = arch.map((value) => 1.3 * value);
  const { reports } = watched(rodSolvedBy(arch), { solver: 'newton', tolerance: 1e-13, initial });
  const sizes = reports.map(({ residual }) => residual).filter((size) => size > 1e-14);
  const [a, b, c] = sizes.slice(-3);
  expect(Math.log(c / b) / Math.log(b / a)).toBeGreaterThan(1.7);
  expect(reports.length).toBeLessThanOrEqual(6);
});

describe('auto', () => {
  /** Bratu's problem, which has a solution for λ up to 3.51. */
  const bratu = (lambda) => {
    const source = (u) => (lambda / 400) * Math.exp(u);
    return counted(rod({ source, dSource: source }));
  };

  test('solves a problem near its fold, and gives up beyond it', () => {
    expect(solved(bratu(3.5)).u[10]).toBeCloseTo(1.1, 1);
    const hopeless = bratu(4);
    const { converged, warnings } = solveSystem(hopeless);
    expect(converged).toBe(false);
    expect(warnings[0]).toMatch(/stalled/);
    expect(hopeless.calls.residual).toBeLessThan(1500);
  });

  test('keeps a frozen matrix for many steps', () => {
    const system = counted({ ...rodSolvedBy(arch, { scale: 3 }), jacobian: undefined });
    const { iterations } = solved(system, { tolerance: 1e-12 });
    // Two of the matrices only give the scale of the residual.
    expect(system.calls.frozenMatrix - 2).toBeLessThan(iterations / 4);
  });

  test('spends little on a useless Jacobian', () => {
    const sound = rodSolvedBy(arch);
    const uphill = (u) => {
      const matrix = sound.jacobian(u);
      return { ...matrix, values: matrix.values.map((value) => -value) };
    };
    const system = counted({ ...sound, jacobian: uphill });
    expect(maxDifference(solved(system).u, arch)).toBeLessThan(1e-5);
    expect(system.calls.jacobian).toBeLessThanOrEqual(2);
  });

  test('sweeps where the flow dominates, and solves where diffusion does', () => {
    expect(solved(transport).algorithm).toMatch(/^sweeps/);
    expect(solved(limitedTransport(14, 10)).algorithm).toBe('anderson');
  });

  test('reports progress every few sweeps, and can be cancelled', () => {
    const { reports, iterations } = watched(transport);
    const counts = [0, ...reports.map(({ iteration }) => iteration)];
    expect(counts.at(-1)).toBe(iterations);
    expect(Math.max(...counts.slice(1).map((count, k) => count - counts[k]))).toBeLessThan(32);
    const signal = { aborted: false };
    const onProgress = () => (signal.aborted = true);
    expect(() => solveSystem(transport, { signal, onProgress })).toThrow(withCode('cancelled'));
  });

  test('takes no step from a solution, and leaves the caller’s start alone', () => {
    const initial = solved(transport, { tolerance: 1e-10 }).u;
    const again = solved(transport, { initial });
    expect(again.iterations).toBe(0);
    expect(again.u).not.toBe(initial);
  });
});

test('a floating system whose sources do not balance is refused', () => {
  for (const make of [rod, linearRod])
    expect(() => solveSystem(make({ source: () => 1, isClosed: true }))).toThrow(/incompatible/);
});

test.each([
  [{ solver: 'picard' }, /picard/],
  [{ depth: 5 }, /option of solver: anderson/],
  [{ solver: 'anderson', damping: 'dynamic' }, /damping/],
  [{ solver: 'fixed-point', damping: 1.5 }, /damping/],
  [{ tolerance: 0 }, /tolerance/],
  [{ maxIterations: 2.5 }, /whole number/],
  [{ initial: new Float64Array(3) }, /3 values/],
  [{ solver: 'newton' }, /no Jacobian/],
])('refuses the options %o', (nonlinear, message) => {
  const system = { ...rodSolvedBy(arch), jacobian: undefined };
  expect(() => solveSystem(system, { nonlinear })).toThrow(message);
});

describe('a workspace', () => {
  const wave = (_, i) => Math.cos((Math.PI * i) / 20);

  test('factorises only when the values change, even in place', () => {
    const workspace = createSolverWorkspace();
    const factorises = (system) => {
      const phases = [];
      const { u } = solveSystem(system, {
        workspace,
        onProgress: ({ phase }) => phases.push(phase),
      });
      expect(maxDifference(u, solveSystem(system).u)).toBeLessThan(1e-10);
      return phases.includes('factorising');
    };
    const system = linearRod({ source: wave });
    expect(factorises(system)).toBe(true);
    expect(factorises({ ...system, load: arch })).toBe(false);
    expect(factorises(linearRod({ source: wave }))).toBe(false);
    system.matrix.values.forEach((value, k, values) => (values[k] = 2 * value));
    expect(factorises(system)).toBe(true);
  });

  test('lets any system follow any other, a singular one too', () => {
    const workspace = createSolverWorkspace();
    const systems = [
      linearRod({ source: wave, isClosed: true }),
      linearRod({ source: wave, isClosed: true, reaction: 1 }),
      linearRod({ source: wave, reaction: 1 }),
      transport,
      limitedTransport(14, 0.01),
      rodSolvedBy(arch),
    ];
    const singular = { ...systems[0], meanWeights: undefined };
    for (const system of [...systems, ...systems.toReversed()]) {
      const { u } = solved(system, {}, { workspace });
      expect(maxDifference(u, solveSystem(system).u)).toBeLessThan(1e-6);
      if (system === transport)
        expect(() => solveSystem(singular, { workspace })).toThrow(withCode('singular'));
    }
  });

  test('must come from createSolverWorkspace', () => {
    expect(() => solveSystem(transport, { workspace: {} })).toThrow(withCode('invalid-input'));
  });
});

describe('solveSystem refuses', () => {
  const system = linearRod({ source: (x) => x });
  const { fixed, values } = system.constraints;
  const bounds = { lower: values.map(() => -9), upper: values.map(() => 9) };
  test.each([
    [{}, { tolerance: 1e-3 }, /Unknown key "tolerance" in the options of solveSystem/],
    [{}, { linear: { method: 'cg' } }, /Unknown key "method" in the linear options/],
    [{ kind: undefined }, {}, /Unknown kind of system/],
    [{ constraints: undefined }, {}, /needs constraints/],
    [{ constraints: { fixed: fixed.subarray(1), values } }, {}, /constraints.fixed has the size/],
    [{ load: Float64Array.of(...system.load, 1) }, {}, /load has the size/],
    [{ bounds, sharing: { count: 2 } }, {}, /several ranks/],
  ])('bad input %#', (change, options, message) => {
    expect(() => solveSystem({ ...system, ...change }, options)).toThrow(message);
  });

  test.each([createLinearSolver, createDirectSolver, createIterativeSolver])(
    'a misspelt option, as does linear solver %#',
    (create) => {
      expect(() => create(system.matrix, { tolerence: 1e-3 })).toThrow(/Did you mean "tolerance"/);
    },
  );
});
