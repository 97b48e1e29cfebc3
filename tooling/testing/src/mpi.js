// Runs Node on several MPI ranks of this machine, over shared memory.
import { spawnSync } from 'node:child_process';

/** The variables that keep Open MPI on this machine. */
export const MPI_SETTINGS = {
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_pml: 'ob1',
  OMPI_MCA_btl: 'self,vader',
  OMPI_MCA_btl_vader_single_copy_mechanism: 'none',
  OMPI_MCA_oob_tcp_if_include: 'lo',
  // There may be more ranks than cores, and a waiting rank would otherwise spin.
  OMPI_MCA_mpi_yield_when_idle: '1',
};

const outputOf = (program, ...args) => spawnSync(program, args, { encoding: 'utf8' }).stdout ?? '';

/** Whether the system has a shared library whose name starts like this. */
export const hasLibrary = (name) => outputOf('/sbin/ldconfig', '-p').includes(`\t${name}`);

function mpiexec(count, args, options = {}) {
  const flags = ['--quiet', '--oversubscribe', '--bind-to', 'none', '-n', `${count}`];
  // A test that has started MPI in this process has left variables that mpiexec takes for a job round it.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(OMPI|ORTE|PMIX)_/.test(name),
  );
  return spawnSync('mpiexec', [...flags, process.execPath, ...args], {
    encoding: 'utf8',
    timeout: 280_000,
    maxBuffer: 2 ** 26,
    ...options,
    env: { ...Object.fromEntries(inherited), ...MPI_SETTINGS, ...options.env },
  });
}

/** A function like `spawnSync`, from a number of ranks and Node's arguments. Undefined, with a notice, without PETSc and Open MPI. */
export function petscRanks() {
  if (hasLibrary('libpetsc_real.so') && /Open/.test(outputOf('mpiexec', '--version')))
    return mpiexec;
  console.warn('Skipping the tests that need PETSc and Open MPI.');
  return undefined;
}
