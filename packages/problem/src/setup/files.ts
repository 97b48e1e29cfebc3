import { readMesh, type MeshFile } from '@fem/io';
import type { Problem } from '../problem.js';

/** Reads the mesh files of a problem, each once however often it is named. */
export function meshFileReader({ readFile }: Problem): (name: string) => MeshFile {
  const read = new Map<string, MeshFile>();
  return (name) => {
    if (!read.has(name)) read.set(name, readMesh(readFile(name), name));
    return read.get(name)!;
  };
}

export type MeshFileReader = ReturnType<typeof meshFileReader>;
