import { withRoom } from '@fem/core/parts';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { readMesh } from '../read-mesh.js';
import type { MeshFile } from '../reading.js';
import { systemError, withAccess } from './access-error.js';

const MAX_FILE_BYTES = 2 ** 31 - 1;

/** Reads to the end. A pipe or a device does not say its size, and may never end. */
function readAll(descriptor: number): Uint8Array {
  const { size } = fstatSync(descriptor);
  let bytes = new Uint8Array(0);
  let length = 0;
  while (Math.max(size, length) < MAX_FILE_BYTES) {
    bytes = withRoom(bytes, Math.max(size, length, 1 << 16) + 1);
    const room = Math.min(bytes.length, MAX_FILE_BYTES) - length;
    const count = readSync(descriptor, bytes, length, room, null);
    if (count === 0) return bytes.subarray(0, length);
    length += count;
  }
  throw systemError('ERR_FS_FILE_TOO_LARGE');
}

/** The bytes of a file of under 2 GiB. Any failure is a `file-access` error in plain words. */
export function readFileBytes(path: string): Uint8Array {
  return withAccess('read', path, () => {
    const descriptor = openSync(path, 'r');
    try {
      return readAll(descriptor);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** Reads a Gmsh, VTU or legacy VTK file, as `readMesh` does. */
export function readMeshFile(path: string): MeshFile {
  return readMesh(readFileBytes(path), path);
}
