import { FemError } from '@fem/core';

const NO_PERMISSION = 'you do not have permission. Change the permissions or use another path';
const NO_SPACE = 'the disk or your quota is full. Free some space';
const NOT_A_FOLDER = 'a part of its path is a file, not a folder. Check the path';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  EISDIR: 'it is a folder. Give the name of a file',
  ENOTDIR: NOT_A_FOLDER,
  EEXIST: NOT_A_FOLDER,
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  EROFS: 'the disk is read-only. Use another folder',
  ENOSPC: NO_SPACE,
  EDQUOT: NO_SPACE,
  EBUSY: 'another program is using it. Close it there',
  ELOOP: 'its symbolic links form a loop. Check the links',
  ENAMETOOLONG: 'the name is too long. Use a shorter one',
  ERR_FS_FILE_TOO_LARGE: 'it is over the limit of 2 GiB. Save it in a binary or compressed form',
  ERR_INVALID_ARG_VALUE: 'that is not a valid path',
};

/** An error like those of the system, for `withAccess` to explain. */
export function systemError(code: string): Error {
  return Object.assign(new Error(code), { code });
}

/** Runs `action`, and puts what the system objects to into plain words. */
export function withAccess<T>(verb: 'read' | 'write', path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    // Content that is made while it is written may fail for reasons of its own.
    if (error instanceof FemError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    const text = `Cannot ${verb} "${path}": ${REASONS[code] ?? message}.`;
    throw new FemError('file-access', text, { cause: error });
  }
}
