import { FemError } from '@fem/core';
import type { Mesh, MeshData } from '@fem/mesh';
import { narrowBytes } from './text.js';

/** What a mesh file holds. */
export interface MeshFile {
  readonly mesh: Mesh;
  /** The file's point and cell data, renumbered to match `mesh`. */
  readonly data: MeshData[];
}

/** The end of a message about a file that stops too soon. */
export const TRUNCATED = 'The file is truncated or damaged; save or copy it again.';

/** Runs a parser on a file's content, and puts the file's name before any complaint. */
export function parseNamed<T>(
  parse: (bytes: Uint8Array) => T,
  content: Uint8Array | string,
  name: string | undefined,
): T {
  try {
    return parse(narrowBytes(content));
  } catch (error) {
    if (name === undefined || !(error instanceof FemError)) throw error;
    throw new FemError(error.code, `${name}: ${error.message}`, { cause: error });
  }
}

const MAX_EXPANDED_NUMBERS = 2 ** 29;

/** Counts the numbers that compressed or sparse arrays expand to, before memory goes to them. */
export class ExpansionBudget {
  private spent = 0;

  spend(count: number): void {
    this.spent += count;
    if (this.spent <= MAX_EXPANDED_NUMBERS) return;
    throw new FemError(
      'limit-exceeded',
      `The file's arrays expand to more than the limit of ${MAX_EXPANDED_NUMBERS} numbers ` +
        '(4 GiB). Save it with fewer arrays or a coarser mesh.',
    );
  }
}
