/**
 * The C functions that are called, with their parameters. Each returns an error code. `Int` is
 * PetscInt, of the width that the library was built with. `Handle` is an object, or a handle of MPI:
 * a pointer in Open MPI, and in MPICH an int, which travels in the same register. `*` is an array,
 * or a place for a result.
 */
export const SIGNATURES = {
  PetscGetVersionNumber: '* * * *',
  PetscDataTypeFromString: 'str * *',
  PetscDataTypeGetSize: 'int *',
  PetscDataTypeToMPIDataType: 'int *',
  PetscInitializeNoArguments: '',
  PetscFinalize: '',
  PetscPushErrorHandler: '* *',
  PetscErrorMessage: 'int * *',
  PetscHasExternalPackage: 'str *',
  PetscLogDefaultBegin: '',
  PetscOptionsSetValue: '* str str',
  PetscOptionsClearValue: '* str',
  PetscOptionsUsed: '* str *',

  MPI_Comm_rank: 'Handle *',
  MPI_Comm_size: 'Handle *',
  MPI_Comm_split: 'Handle int int *',
  MPI_Iallgather: '* int Handle * int Handle Handle *',
  MPI_Allgatherv: '* int Handle * * * Handle Handle',
  MPI_Gatherv: '* int Handle * * * Handle int Handle',
  MPI_Wait: '* *',
  MPI_Test: '* * *',
  MPI_Abort: 'Handle int',

  VecCreate: 'Handle *',
  VecSetSizes: 'Handle Int Int',
  VecSetType: 'Handle str',
  VecGetArray: 'Handle *',
  VecRestoreArray: 'Handle *',
  VecDestroy: '*',
  ISCreateGeneral: 'Handle Int * int *',
  ISDestroy: '*',
  VecScatterCreate: 'Handle Handle Handle * *',
  VecScatterBegin: 'Handle Handle Handle int int',
  VecScatterEnd: 'Handle Handle Handle int int',
  VecScatterDestroy: '*',

  MatCreate: 'Handle *',
  MatSetSizes: 'Handle Int Int Int Int',
  MatSetType: 'Handle str',
  MatSeqAIJSetPreallocationCSR: 'Handle * * *',
  MatMPIAIJSetPreallocationCSR: 'Handle * * *',
  MatDestroy: '*',

  KSPCreate: 'Handle *',
  KSPSetOperators: 'Handle Handle Handle',
  KSPSetFromOptions: 'Handle',
  KSPGetTolerances: 'Handle * * * *',
  KSPSetTolerances: 'Handle double double double Int',
  KSPSolve: 'Handle Handle Handle',
  KSPGetConvergedReason: 'Handle *',
  KSPGetConvergedReasonString: 'Handle *',
  KSPGetIterationNumber: 'Handle *',
  KSPGetType: 'Handle *',
  KSPGetPC: 'Handle *',
  KSPDestroy: '*',
  PCGetType: 'Handle *',
  PCGetFailedReason: 'Handle *',
} as const;

export type FunctionName = keyof typeof SIGNATURES;

/** From petscsys.h, petscsystypes.h and petscvec.h. */
export const PETSC_DETERMINE = -1;
export const PETSC_COPY_VALUES = 0;
export const INSERT_VALUES = 1;
export const SCATTER_FORWARD = 0;
export const DataType = { double: 1, complex: 2, char: 6, int: 16 } as const;
