import { FemError, type ErrorCode } from '@fem/core';
import { INSTALL_ADVICE, OLDEST_MINOR, type Library } from './find-library.js';
import { DataType, SIGNATURES, type FunctionName } from './signatures.js';

/** An object of PETSc or MPI. */
export type Handle = bigint;

/** An error inside PETSc or MPI. Other ranks may still be waiting in the call that failed. */
export class NativeError extends FemError {}

/** By the codes of petscerror.h. The rest mean that this build cannot do what was asked. */
const ERROR_CODES: Readonly<Record<number, ErrorCode>> = {
  55: 'out-of-memory',
  ...Object.fromEntries([62, 63, 75, 86, 95].map((code) => [code, 'invalid-input'])),
  ...Object.fromEntries([65, 66, 67].map((code) => [code, 'file-access'])),
  ...Object.fromEntries([71, 81].map((code) => [code, 'singular'])),
  ...Object.fromEntries([72, 76, 82, 91].map((code) => [code, 'not-converged'])),
  84: 'limit-exceeded',
};

/** Calls into a PETSc library, whose build it checks, and turns error codes into errors. */
export class Binding {
  readonly version: string;
  readonly integerBits: 32 | 64 = 32;
  /** The communicators of all ranks, and of this one alone. They exist after `start`. */
  world: Handle = 0n;
  self: Handle = 0n;
  private readonly functions = new Map<FunctionName, (...values: unknown[]) => number>();
  private readonly memcpy: (to: unknown, from: unknown, bytes: number) => void;

  constructor(private readonly library: Library) {
    // A zeroed 64-bit place reads the same whichever width is written to it.
    const numbers = [0, 1, 2].map(() => new BigUint64Array(1));
    this.call('PetscGetVersionNumber', ...numbers, null);
    const [major, minor] = numbers.map(([value]) => Number(value));
    this.version = numbers.join('.');
    if (major !== 3 || minor < OLDEST_MINOR)
      throw this.misfit(
        `is version ${this.version}, but 3.${OLDEST_MINOR} or a later 3.x is needed`,
      );
    const scalar = new Int32Array(1);
    this.call('PetscDataTypeFromString', 'scalar', scalar, new Int32Array(1));
    if (scalar[0] !== DataType.double) {
      const kind = scalar[0] === DataType.complex ? 'complex numbers' : 'another precision';
      throw this.misfit(`is built for ${kind}, but real numbers in double precision are needed`);
    }
    this.integerBits = this.result('PetscDataTypeGetSize', DataType.int) === 8n ? 64 : 32;
    this.memcpy = library.handle.func('memcpy', 'void', ['void *', 'void *', 'size_t']);
  }

  private misfit(fault: string): FemError {
    return new FemError(
      'unsupported',
      `The library ${this.library.path} ${fault}. ${INSTALL_ADVICE}`,
    );
  }

  private declared(name: FunctionName): (...values: unknown[]) => number {
    const types: Record<string, string> = {
      '*': 'void *',
      Handle: 'uint64',
      Int: `int${this.integerBits}`,
    };
    const parameters = SIGNATURES[name].split(' ').filter(Boolean);
    try {
      return this.library.handle.func(
        name,
        'int',
        parameters.map((type) => types[type] ?? type),
      );
    } catch {
      throw this.misfit(`has no function ${name}, so it is not PETSc as built with MPI`);
    }
  }

  call(name: FunctionName, ...values: unknown[]): void {
    if (!this.functions.has(name)) this.functions.set(name, this.declared(name));
    const code = this.functions.get(name)!(...values);
    if (code === 0) return;
    if (name.startsWith('MPI_'))
      throw new NativeError('unsupported', `MPI failed in ${name}, with the code ${code}.`);
    const [general, specific] = [new BigUint64Array(1), new BigUint64Array(1)];
    this.call('PetscErrorMessage', code, general, specific);
    const message = (this.textAt(specific) || this.textAt(general)).replace(/\s+/g, ' ').trim();
    throw new NativeError(
      ERROR_CODES[code] ?? 'unsupported',
      `PETSc failed in ${name}, with the code ${code}: ${message.replace(/\.$/, '')}.`,
    );
  }

  /** Calls a function whose last parameter receives a handle or a count, and returns that. */
  result(name: FunctionName, ...values: unknown[]): bigint {
    const place = new BigUint64Array(1);
    this.call(name, ...values, place);
    return place[0];
  }

  /** The same for an int or an enumeration, which may be negative. */
  integer(name: FunctionName, ...values: unknown[]): number {
    return Number(BigInt.asIntN(32, this.result(name, ...values)));
  }

  /** The same for a string. */
  text(name: FunctionName, ...values: unknown[]): string {
    return this.textAt(BigUint64Array.of(this.result(name, ...values)));
  }

  private textAt(place: BigUint64Array): string {
    return this.library.koffi.decode(place, 'str') ?? '';
  }

  destroy(name: FunctionName & `${string}Destroy`, object: Handle): void {
    this.call(name, BigUint64Array.of(object));
  }

  /** Starts PETSc and MPI. */
  start(): void {
    // Alone, Open MPI would start a daemon to talk to.
    process.env.OMPI_MCA_ess_singleton_isolated ??= '1';
    // Signals are Node's: WebAssembly checks its bounds by them.
    this.call('PetscOptionsSetValue', null, '-no_signal_handler', null);
    this.call('PetscInitializeNoArguments');
    this.call('PetscPushErrorHandler', this.symbol('PetscReturnErrorHandler'), null);
    // Standard output is for results, so monitors and views go with the warnings.
    this.memcpy(this.symbol('PETSC_STDOUT'), this.symbol('PETSC_STDERR'), 8);
    const place = new BigUint64Array(1);
    this.memcpy(place, this.symbol('PETSC_COMM_WORLD'), 8);
    [this.world] = place;
    // MPI_COMM_SELF is a macro, and differs from one MPI to the next.
    this.self = this.result(
      'MPI_Comm_split',
      this.world,
      this.integer('MPI_Comm_rank', this.world),
      0,
    );
  }

  /** The address of a function or a global variable. */
  private symbol(name: string): unknown {
    return this.library.handle.symbol(name, 'uint64');
  }

  /** Whole numbers as an array of PetscInt. */
  indices(values: Int32Array | Float64Array): Int32Array | BigInt64Array {
    if (this.integerBits === 64) return BigInt64Array.from(values, BigInt);
    return values instanceof Int32Array ? values : new Int32Array(values);
  }

  /** Copies this rank's entries of a vector, to PETSc or from it. */
  copy(values: Float64Array, direction: 'to' | 'from', vector: Handle): void {
    const place = BigUint64Array.of(this.result('VecGetArray', vector));
    const entries = this.library.koffi.decode(place, 'void *');
    if (values.length > 0 && direction === 'to') this.memcpy(entries, values, values.byteLength);
    else if (values.length > 0) this.memcpy(values, entries, values.byteLength);
    this.call('VecRestoreArray', vector, place);
  }
}
