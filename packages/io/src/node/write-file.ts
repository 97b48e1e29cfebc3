import {
  accessSync,
  chmodSync,
  closeSync,
  openSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { systemError, withAccess } from './access-error.js';

interface Destination {
  /** Where the path leads, after symbolic links. */
  readonly target: string;
  readonly existing?: Stats;
  /** The folders to create, outermost first. */
  readonly missingFolders: readonly string[];
}

/** Follows links, even to a file that is not there yet. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** Finds where a file would go, and throws if it cannot go there. */
function findDestination(path: string): Destination {
  // This also refuses a loop of links, and a file in place of a folder.
  let existing: Stats | undefined;
  try {
    existing = statSync(path || '.');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
  if (existing?.isDirectory() || path.endsWith('/') || path.endsWith(sep)) {
    throw systemError('EISDIR');
  }
  if (existing) accessSync(path, constants.W_OK);
  if (existing && !existing.isFile()) return { target: path, existing, missingFolders: [] };

  const target = followLinks(path);
  const missingFolders: string[] = [];
  let folder = dirname(target);
  for (; !existsSync(folder) && folder !== dirname(folder); folder = dirname(folder)) {
    missingFolders.unshift(folder);
  }
  if ([target, ...missingFolders].some((name) => Buffer.byteLength(basename(name)) > 255)) {
    throw systemError('ENAMETOOLONG');
  }
  accessSync(folder, constants.W_OK | constants.X_OK);
  return { target, existing, missingFolders };
}

/** Runs a step of tidying up, whose failure must not hide the error that called for it. */
function tidy(step: () => void): void {
  try {
    step();
  } catch {
    // It was never created, or another program has put something in it.
  }
}

/** Bytes, text, or pieces that are made as they are written. */
export type FileContent = Uint8Array | string | Iterable<Uint8Array>;

function writeAll(path: string, content: FileContent, flags: string, mode?: number): void {
  const file = openSync(path, flags, mode);
  try {
    const isWhole = typeof content === 'string' || content instanceof Uint8Array;
    for (const piece of isWhole ? [content] : content) writeFileSync(file, piece);
  } finally {
    closeSync(file);
  }
}

function replace({ target, existing, missingFolders }: Destination, content: FileContent) {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const temporary = join(dirname(target), `.fem-${unique}.tmp`);
  try {
    // Another rank may make the same folder at the same moment.
    for (const folder of missingFolders) mkdirSync(folder, { recursive: true });
    writeAll(temporary, content, 'wx', existing?.mode);
    if (existing) chmodSync(temporary, existing.mode);
    renameSync(temporary, target);
  } catch (error) {
    tidy(() => rmSync(temporary));
    for (const folder of missingFolders.toReversed()) tidy(() => rmdirSync(folder));
    throw error;
  }
}

/** Throws the `file-access` error that writing to `path` would meet. It creates nothing. */
export function checkWritable(path: string): void {
  withAccess('write', path, () => findDestination(path));
}

/**
 * Writes a file under a temporary name and then renames it, so that a failure leaves the old file
 * whole and nothing new behind. It creates missing folders, keeps an old file's permissions, and
 * follows a symbolic link to its target.
 */
export function writeFileAtomic(path: string, content: FileContent): void {
  withAccess('write', path, () => {
    const destination = findDestination(path);
    // Renaming over a pipe or a device would destroy it.
    if (destination.existing?.isFile() === false) writeAll(path, content, 'w');
    else replace(destination, content);
  });
}
