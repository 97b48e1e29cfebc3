import { readMesh, readPvd, type MeshFile, type SeriesEntry } from '@fem/io';
import type { Problem } from '../problem.js';
import { Fingerprint } from './fingerprint.js';

/** The mesh and data files of a problem. */
export class ProblemFiles {
  /** Of all that `mesh` and `series` have read, if the problem runs in time. */
  readonly fingerprint = new Fingerprint();
  private readonly meshes = new Map<string, MeshFile>();

  constructor(private readonly problem: Problem) {}

  private read(name: string): Uint8Array {
    const bytes = this.problem.readFile(name);
    if (this.problem.spec.time) this.fingerprint.add(bytes);
    return bytes;
  }

  /** Reads a file once, however often it is named. */
  mesh(name: string): MeshFile {
    if (!this.meshes.has(name)) this.meshes.set(name, readMesh(this.read(name), name));
    return this.meshes.get(name)!;
  }

  /** The entries of a PVD collection, with their names relative to the problem. */
  series(name: string): SeriesEntry[] {
    const folder = /^.*[/\\]/.exec(name)?.[0] ?? '';
    const isAbsolute = (file: string): boolean => /^([a-z]:)?[/\\]/i.test(file);
    return readPvd(this.read(name), name).map(({ time, file }) => ({
      time,
      file: isAbsolute(file) ? file : folder + file,
    }));
  }

  /** Reads a file of a series, and does not keep it. */
  frame(name: string): MeshFile {
    return readMesh(this.problem.readFile(name), name);
  }
}
