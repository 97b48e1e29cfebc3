import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LinearProblem, Rotation, Script } from './cases.js';
import { works } from './measure.js';
import { peerFile, PYTHON, type MeshFiles } from './mesh-files.js';

export interface Peer {
  readonly name: string;
  /** The Debian packages that provide it. */
  readonly packages: string;
  isInstalled(): boolean;
  /** A command for each of its solvers that suits the problem, the likely best first. */
  commands(problem: LinearProblem, folder: string, meshes?: MeshFiles): Record<string, string[]>;
  /** The command for its own, unstabilised, scheme on the rotating bodies. */
  rotation?(rotation: Rotation, folder: string): string[];
  /** The command for a case that brings a script in its language. */
  script?(script: Script, folder: string): Record<string, string[]>;
}

function freeFemCommand(name: string, macros: object, folder: string): string[] {
  const script = join(folder, name);
  const definitions = Object.entries(macros).map(
    ([macro, value]) => `macro ${macro}() ${value} // EOM\n`,
  );
  writeFileSync(script, definitions.join('') + readFileSync(peerFile(name), 'utf8'));
  return ['FreeFem++-nw', '-v', '0', '-ne', script];
}

const freeFem: Peer = {
  name: 'FreeFEM',
  packages: 'freefem++ libopenblas0-pthread',
  isInstalled: () => works(['sh', '-c', 'command -v FreeFem++-nw']),
  commands(
    { cells, degree, diffusion, velocity, velocityDegree, dirichlet, tau },
    folder,
    meshes,
  ): Record<string, string[]> {
    // UMFPACK is no contender in 3D at these sizes.
    if (velocity.length === 3) return {};
    const macros = {
      MESH: meshes ? `readmesh(${JSON.stringify(meshes.freeFem())})` : `square(${cells}, ${cells})`,
      ELEMENT: `P${degree}`,
      // The smallest rule that is exact; FreeFEM counts one above the degree.
      ORDER: velocityDegree + 2 * degree,
      EPS: diffusion,
      BX: velocity[0],
      BY: velocity[1],
      DIRICHLET: `(${dirichlet.replace(' and ', ' * ').replace('x < 1', 'x < 1 - 1e-12')})`,
      ...(tau && { TAU: tau }),
      ...(tau && degree > 1 && { SECOND: 1 }),
    };
    return { umfpack: freeFemCommand('freefem.edp', macros, folder) };
  },
  script: ({ file, macros }, folder) => ({ umfpack: freeFemCommand(file, macros, folder) }),
  rotation: ({ cells, steps, step }, folder) =>
    freeFemCommand('freefem-rotation.edp', { CELLS: cells, STEPS: steps, STEP: step }, folder),
};

const direct = (solver: string): object => ({
  ksp_type: 'preonly',
  pc_type: 'lu',
  pc_factor_mat_solver_type: solver,
});
const krylov = (method: string, preconditioner: string): object => ({
  ksp_type: method,
  pc_type: preconditioner,
  ksp_rtol: 1e-12,
  ksp_norm_type: 'unpreconditioned',
});

const dolfinx: Peer = {
  name: 'DOLFINx',
  packages: 'python3-dolfinx python3-meshio libopenblas0-pthread',
  isInstalled: () => works([PYTHON, '-c', 'import dolfinx, meshio']),
  commands(problem, _, meshes) {
    const method = problem.velocity.every((part) => part === '0') ? 'cg' : 'gmres';
    const multigrid = {
      [`${method}+hypre`]: krylov(method, 'hypre'),
      [`${method}+gamg`]: krylov(method, 'gamg'),
    };
    const ilu = { 'bcgs+ilu': krylov('bcgs', 'ilu') };
    const iterative = problem.tau ? { ...ilu, ...multigrid } : { ...multigrid, ...ilu };
    const factorising = { umfpack: direct('umfpack'), mumps: direct('mumps') };
    const solvers =
      problem.velocity.length === 2
        ? { ...factorising, ...iterative }
        : { ...iterative, mumps: factorising.mumps };
    const stated = JSON.stringify({ ...problem, meshFile: meshes?.xdmf() });
    const command = (options: object): string[] => [
      PYTHON,
      peerFile('solve_dolfinx.py'),
      stated,
      JSON.stringify(options),
    ];
    // A tiny run compiles the forms, so that no measured run pays for that.
    works(command(factorising.umfpack).with(2, JSON.stringify({ ...problem, cells: 2 })));
    return Object.fromEntries(
      Object.entries(solvers).map(([name, options]) => [name, command(options)]),
    );
  },
};

export const PEERS: readonly Peer[] = [freeFem, dolfinx];
