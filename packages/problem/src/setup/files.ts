import { FemError } from '@fem/core';
import { readMesh, readPvd, type MeshFile, type SeriesEntry } from '@fem/io';
import { ranksOf } from '../distributed/cluster.js';
import { isPartsFile, readPart } from '../distributed/part-files.js';
import type { Problem } from '../problem.js';
import { Fingerprint } from './fingerprint.js';

/** The mesh and data files of a problem. */
export class ProblemFiles {
  /** Of all that `mesh` and `series` have read, if the problem runs in time. */
  readonly fingerprint = new Fingerprint();
  readonly warnings: string[] = [];
  private readonly meshes = new Map<string, MeshFile>();
  private cut = (file: MeshFile): MeshFile => file;

  constructor(private readonly problem: Problem) {}

  private read(name: string): Uint8Array {
    const bytes = this.problem.readFile(name);
    if (this.problem.spec.time) this.fingerprint.add(bytes);
    return bytes;
  }

  /** Reads a file once, however often it is named. */
  mesh(name: string): MeshFile {
    if (!this.meshes.has(name)) {
      const file = isPartsFile(name) ? this.part(name) : this.cut(readMesh(this.read(name), name));
      this.meshes.set(name, file);
    }
    return this.meshes.get(name)!;
  }

  private part(name: string): MeshFile {
    if (name !== this.problem.spec.mesh.file)
      throw new FemError('invalid-input', `Data can come from ${name} only if that is mesh.file.`);
    const part = readPart(name, (file) => this.read(file), ranksOf(this.problem));
    this.warnings.push(...part.warnings);
    return part;
  }

  /** On one of several ranks: keeps of each file, read or still to be read, what `cut` leaves. */
  keepOnly(cut: (file: MeshFile) => MeshFile): void {
    this.cut = cut;
    for (const [name, file] of this.meshes) this.meshes.set(name, cut(file));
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
    return this.cut(readMesh(this.problem.readFile(name), name));
  }
}
