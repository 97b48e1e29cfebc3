import { bindEquation, galerkin, galerkinTerm, assemble } from '@fem/assembly';
import { matrixFromTriplets } from '@fem/core';
import { boxMesh, rectangleMesh } from '@fem/mesh';
import { solveLinear, solveSystem } from '@fem/solvers';
import { lagrangeSpace } from '@fem/spaces';
import { supg } from '@fem/stabilize';
import { hasLibrary, maxDifference, petscRanks } from '@fem/testing';
import { spawnSync } from 'node:child_process';
import { describe, expect, test, vi } from 'vitest';
import { loadPetsc } from '../src/index.js';

const DIST = new URL('../dist/index.js', import.meta.url).href;
const square = lagrangeSpace(rectangleMesh({ cells: 24 }));
const boundary = [{ on: 'all', dirichlet: (x, y) => +(x < 1 && y > 0.7) }];
const layers = supg(square, { diffusion: 1e-8, velocity: [0.5, -0.866], boundary });

const solveWith = (system, options, tolerance) =>
  solveSystem(system, { linear: { solver: loadPetsc().solver(options), tolerance } });

/** What a process prints that loads this library and solves 2 x = 6. */
function withLibrary(library) {
  const input = `
    import { loadPetsc } from '${DIST}';
    try {
      const { integerBits, solver } = loadPetsc();
      const [rowStart, columns, values] = [Int32Array.of(0, 1), Int32Array.of(0), Float64Array.of(2)];
      const matrix = { rowCount: 1, columnCount: 1, rowStart, columns, values };
      console.log(integerBits, solver()(matrix, {}).solve(Float64Array.of(6)).x[0].toFixed(9));
    } catch (error) { console.log(error.code, error.message); }`;
  const env = { ...process.env, FEM_PETSC_LIBRARY: library };
  return spawnSync(process.execPath, ['--input-type=module'], { input, env, encoding: 'utf8' })
    .stdout;
}

test('without the library, the error says what to install', () => {
  expect(withLibrary('/no/such/libpetsc.so')).toMatch(
    /^unsupported .*not found.*libpetsc-real3.18 openmpi-bin/,
  );
});

describe.skipIf(!petscRanks())('PETSc', () => {
  test.for([
    ['libm.so.6', /^unsupported .*has no function PetscGetVersionNumber/],
    ['libpetsc_complex.so.3.18', /^unsupported .*is built for complex numbers/],
    ['libpetsc64_real.so.3.18', /^64 3.000000000/],
  ])('tells what %s is', ([library, expected], { skip }) => {
    skip(!hasLibrary(library), `${library} is not installed`);
    expect(withLibrary(library)).toMatch(expected);
  });

  test.each([
    [{}, 'bcgs+bjacobi'],
    [{ solver: 'direct' }, 'preonly+lu'],
    [{ options: '-pc_type lu -pc_factor_mat_solver_type mumps' }, 'gmres+lu'],
    [{ options: '-ksp_type fgmres -pc_type asm -pc_asm_overlap 2 -sub_pc_type lu' }, 'fgmres+asm'],
    [{ options: '-ksp_type gmres -ksp_rtol 1e-3 -pc_type ilu' }, 'gmres+ilu'],
  ])('solves a problem with layers to the true tolerance, with %j', (options, name) => {
    const { u, residual, algorithm } = solveWith(layers, options);
    expect(algorithm).toBe(`petsc ${name}`);
    expect(residual).toBeLessThan(1e-12);
    expect(maxDifference(u, solveSystem(layers).u)).toBeLessThan(1e-9);
  });

  test('keeps ILU stable along a flow that is hundreds of cells long', () => {
    const space = lagrangeSpace(rectangleMesh({ cells: 250 }));
    const system = supg(space, { diffusion: 1e-8, velocity: [0.5, -0.866], boundary });
    expect(solveWith(system, { options: '-ksp_max_it 100' }).algorithm).toBe('petsc bcgs+bjacobi');
  });

  test('takes multigrid for diffusion, whatever the scale of the data', () => {
    const space = lagrangeSpace(boxMesh({ cells: 15 }));
    for (const scale of [1e-120, 1, 1e120]) {
      const exact = (x, y, z) => scale * (1 + x - 2 * y + z);
      const system = galerkin(space, {
        diffusion: 1e-9,
        boundary: [{ on: 'all', dirichlet: exact }],
      });
      const { u, algorithm } = solveWith(system);
      expect(algorithm).toMatch(/hypre|gamg/);
      expect(maxDifference(u, solveSystem(system).u) / scale).toBeLessThan(1e-9);
    }
  });

  test('falls back where ILU fails, unless it is told what to use', () => {
    const system = galerkin(square, {
      diffusion: 1e-7,
      velocity: [(x, y) => 0.5 - y, (x) => x - 0.5],
      source: 1,
      boundary,
    });
    const { u, algorithm } = solveWith(system);
    const expected = solveSystem(system).u;
    expect(algorithm).not.toBe('petsc bcgs+bjacobi');
    expect(maxDifference(u, expected) / Math.max(...expected)).toBeLessThan(1e-7);
    expect(() => solveWith(system, { options: '-pc_type none -ksp_max_it 3' })).toThrow(
      expect.objectContaining({
        code: 'not-converged',
        message: expect.stringMatching(/DIVERGED_ITS.*after 3 iterations/),
      }),
    );
  });

  test.each([
    ['-pc_type nothing', 'invalid-input', /Unable to find requested PC type nothing/],
    ['-pc_tpye lu', 'invalid-input', /did not use -pc_tpye/],
    ['-ksp_max_it many', 'invalid-input', /many/],
    ['pc_type lu', 'invalid-input', /"pc_type" follows no name/],
    [
      '-pc_type lu -pc_factor_mat_solver_type none',
      'unsupported',
      /Could not locate solver type none/,
    ],
  ])('refuses "%s", and works afterwards', (options, code, message) => {
    expect(() => solveWith(layers, { options })).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
    expect(solveWith(layers).residual).toBeLessThan(1e-12);
  });

  test('takes a matrix that has no diagonal, and options from PETSC_OPTIONS', () => {
    const swap = matrixFromTriplets(2, 2, [0, 1], [1, 0], [2, 4]);
    const b = Float64Array.of(2, 8);
    expect(
      maxDifference(solveLinear(swap, b, { solver: loadPetsc().solver() }).x, [2, 1]),
    ).toBeLessThan(1e-11);
    vi.stubEnv('PETSC_OPTIONS', '-ksp_type lgmres -pc_type none -pc_gamg_threshold 0.1');
    const solver = loadPetsc().solver();
    vi.unstubAllEnvs();
    expect(solveLinear(swap, b, { solver }).algorithm).toBe('petsc lgmres+none');
  });

  test('calls a singular matrix singular', () => {
    const { matrix } = assemble(bindEquation(square, { diffusion: 1 }), [galerkinTerm()]);
    const ones = matrixFromTriplets(2, 2, [0, 0, 1, 1], [0, 1, 0, 1], [1, 1, 1, 1]);
    for (const singular of [matrix, ones]) {
      const b = new Float64Array(singular.rowCount).fill(1, 1);
      expect(() => solveLinear(singular, b, { solver: loadPetsc().solver() })).toThrow(
        expect.objectContaining({ code: 'singular' }),
      );
    }
  });

  test('keeps working with more solvers than it holds at once', () => {
    const diagonal = (value) => matrixFromTriplets(1, 1, [0], [0], [value]);
    const solvers = [1, 2, 3, 4, 5, 6].map((value) => loadPetsc().solver()(diagonal(value), {}));
    for (let round = 0; round < 2; round++)
      solvers.forEach((solver, k) =>
        expect(solver.solve(Float64Array.of(k + 1)).x[0]).toBeCloseTo(1, 12),
      );
  });
});
