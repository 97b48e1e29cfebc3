import { FemError } from '@fem/core';
import type Koffi from 'koffi';
import { createRequire } from 'node:module';
import { join } from 'node:path';

/** The releases of PETSc 3 that are looked for by name. */
export const OLDEST_MINOR = 18;
const NEWEST_MINOR = 26;

export const INSTALL_ADVICE =
  'On Debian 12: apt-get install libpetsc-real3.18 openmpi-bin. Elsewhere set PETSC_DIR and PETSC_ARCH, or FEM_PETSC_LIBRARY to the shared library.';

/** A shared library, with the module that calls into it. */
export interface Library {
  readonly koffi: typeof Koffi;
  readonly handle: Koffi.IKoffiLib;
  readonly path: string;
}

function loadKoffi(): typeof Koffi {
  try {
    return createRequire(import.meta.url)('koffi');
  } catch (cause) {
    throw new FemError(
      'unsupported',
      `PETSc is called through the package koffi, which cannot be loaded. Run "npm install koffi", and install PETSc. ${INSTALL_ADVICE}`,
      { cause },
    );
  }
}

function candidates(): string[] {
  const { FEM_PETSC_LIBRARY, PETSC_DIR, PETSC_ARCH = '' } = process.env;
  if (FEM_PETSC_LIBRARY) return [FEM_PETSC_LIBRARY];
  const plain = process.platform === 'darwin' ? 'libpetsc.dylib' : 'libpetsc.so';
  const minors = Array.from(
    { length: NEWEST_MINOR - OLDEST_MINOR + 1 },
    (_, k) => NEWEST_MINOR - k,
  );
  return [
    ...(PETSC_DIR ? [join(PETSC_DIR, PETSC_ARCH, 'lib', plain)] : []),
    ...minors.map((minor) => `libpetsc_real.so.3.${minor}`),
    plain,
    ...minors.map((minor) => `libpetsc.so.3.${minor}`),
  ];
}

/** Opens PETSc's library: the one that the environment names, or else the system's. */
export function findLibrary(): Library {
  const koffi = loadKoffi();
  const paths = candidates();
  let reason: string | undefined;
  for (const path of paths) {
    try {
      // MPI's own plug-ins look for its symbols in the global scope.
      return { koffi, handle: koffi.load(path, { global: true }), path };
    } catch (error) {
      if (paths.length === 1 || path.includes('/')) reason ??= (error as Error).message;
    }
  }
  throw new FemError(
    'unsupported',
    `The PETSc library was not found${reason ? ` (${reason})` : ''}. ${INSTALL_ADVICE}`,
  );
}
