import { dataFields, type Coefficients, type Field } from '@fem/assembly';
import { suggestion } from '@fem/core';
import type { MeshFile } from '@fem/io';
import { constantValue, dependsOn } from '@fem/expression';
import type { Mesh, MeshData } from '@fem/mesh';
import type { Path, Source } from '../file/source.js';
import type { Problem } from '../problem.js';
import type { CoefficientsSpec, DataFileSpec, ScalarSpec } from '../schema/equation.js';
import type { ProblemFiles } from './files.js';
import { formulaField } from './formula-field.js';
import { seriesFields } from './series-fields.js';

export const isDataFile = (spec: unknown): spec is DataFileSpec =>
  typeof spec === 'object' && spec !== null && 'file' in spec;

/** A component that the mesh has no axis for is worth a warning above this part of the largest value. */
const NOTICEABLE = 1e-6;

/** Where VTK keeps entry (a, b) of a symmetric tensor of six components: xx, yy, zz, xy, yz, xz. */
const vtkSymmetric = (a: number, b: number): number => (a === b ? a : [3, 5, 4][a + b - 1]);

/** Turns the coefficients of a problem file into fields that carry their key and line. */
export class CoefficientMaker {
  readonly warnings: string[] = [];

  protected readonly source: Source;

  constructor(
    private readonly mesh: Mesh,
    private readonly problem: Problem,
    private readonly files: ProblemFiles,
  ) {
    this.source = problem.source;
  }

  /** The components of the named data; of a PVD series, with `data` from its first frame. */
  private fromFile(spec: DataFileSpec, path: Path): { fields: Field[]; data: MeshData } {
    const reading = <T>(work: () => T): T => this.source.at([...path, 'file'], work);
    if (!/\.pvd$/i.test(spec.file))
      return this.pick(
        reading(() => this.files.mesh(spec.file)),
        spec,
        path,
      );
    const entries = reading(() => this.files.series(spec.file));
    const times = entries.map(({ time }) => time);
    const [first, last, end] = [
      times[0],
      times[times.length - 1],
      this.problem.spec.time?.end ?? 0,
    ];
    if (times.some((time, k) => time === times[k + 1])) {
      throw this.source.error(
        path,
        `${spec.file} has several parts for one time. Merge them into one file for each time.`,
        'unsupported',
      );
    }
    if (first < last && Math.max(first, end - last) > 1e-9 * (last - first)) {
      this.warnings.push(
        `${this.source.label(path)}: ${spec.file} covers only the times from ${first} to ${last}. Outside them its nearest frame holds.`,
      );
    }
    const load = (k: number) =>
      this.pick(
        reading(() => this.files.frame(entries[k].file)),
        { ...spec, file: entries[k].file },
        path,
      );
    const { fields, data } = load(0);
    const loadFields = (k: number): Field[] => {
      const frame = load(k).fields;
      if (frame.length === fields.length) return frame;
      throw this.wrongCount(
        path,
        spec,
        frame.length,
        `in the first frame of the series it has ${fields.length}`,
      );
    };
    return { fields: seriesFields(times, loadFields), data };
  }

  private pick(
    { mesh, data: all }: MeshFile,
    { file, name, component }: DataFileSpec,
    path: Path,
  ): { fields: Field[]; data: MeshData } {
    const named = all.filter((candidate) => candidate.name.normalize() === name.normalize());
    // Exporters often write a quantity both ways. The point data are continuous, so take those.
    const data = named.find(({ location }) => location === 'point') ?? named[0];
    if (!data) {
      const names = new Set(all.map((candidate) => candidate.name));
      throw this.source.error(
        [...path, 'name'],
        `${file} has no point or cell data "${name}". ${suggestion(name, names)}`,
      );
    }
    if (mesh.dimension !== this.mesh.dimension) {
      throw this.source.error(
        path,
        `${file} holds a ${mesh.dimension}D mesh, but the problem's is ${this.mesh.dimension}D.`,
      );
    }
    const fields = dataFields(
      mesh,
      data,
      `${this.source.coefficientLabel(path)} ("${name}" of ${file})`,
    );
    if (component === undefined) return { fields, data };
    if (component < fields.length) return { fields: [fields[component]], data };
    throw this.source.error(
      [...path, 'component'],
      `"${name}" has ${fields.length} components, counted from 0.`,
    );
  }

  private wrongCount(path: Path, { name }: DataFileSpec, count: number, wanted: string): Error {
    return this.source.error(
      path,
      `"${name}" has ${count} ${count === 1 ? 'component' : 'components'}, but ${wanted}.`,
    );
  }

  scalar(spec: ScalarSpec, path: Path): Field {
    if (!isDataFile(spec)) {
      if (!this.problem.spec.time && dependsOn(spec, 't')) {
        const label = this.source.label(path);
        this.warnings.push(`${label}: t is taken as 0, since the problem has no "time" key.`);
      }
      return formulaField(spec, this.source.coefficientLabel(path));
    }
    const { fields } = this.fromFile(spec, path);
    if (fields.length === 1) return fields[0];
    throw this.wrongCount(
      path,
      spec,
      fields.length,
      'a scalar is needed. Pick one with component: 0',
    );
  }

  private list(specs: readonly ScalarSpec[], path: Path): Field[] {
    const { dimension } = this.mesh;
    if (specs.length !== dimension) {
      throw this.source.error(
        path,
        `Expected a list of ${dimension}, since the mesh is ${dimension}D, but found ${specs.length}.`,
      );
    }
    return specs.map((spec, m) => this.scalar(spec, [...path, m]));
  }

  private velocity(spec: NonNullable<CoefficientsSpec['velocity']>, path: Path): Field[] {
    const { dimension } = this.mesh;
    if (Array.isArray(spec)) return this.list(spec, path);
    if (!isDataFile(spec))
      return this.list(Array(constantValue(spec) === 0 ? dimension : 1).fill(spec), path);
    const { fields, data } = this.fromFile(spec, path);
    if (fields.length < dimension || fields.length > 3) {
      throw this.wrongCount(path, spec, fields.length, `the velocity needs ${dimension}`);
    }
    const largest = (keep: (component: number) => boolean): number =>
      data.values.reduce(
        (most, value, k) =>
          keep(k % data.components) && Math.abs(value) > most ? Math.abs(value) : most,
        0,
      );
    if (
      fields.length > dimension &&
      largest((m) => m >= dimension) > NOTICEABLE * largest(() => true)
    ) {
      this.warnings.push(
        `${this.source.label(path)}: "${spec.name}" has a component that points out of the ${dimension}D mesh. It is ignored.`,
      );
    }
    return fields.slice(0, dimension);
  }

  private diffusion(
    spec: NonNullable<CoefficientsSpec['diffusion']>,
    path: Path,
  ): Field | Field[][] {
    const { dimension } = this.mesh;
    if (Array.isArray(spec)) {
      if (spec.length === dimension) return spec.map((row, a) => this.list(row, [...path, a]));
      throw this.source.error(
        path,
        `Expected ${dimension} rows, since the mesh is ${dimension}D, but found ${spec.length}.`,
      );
    }
    if (!isDataFile(spec)) return this.scalar(spec, path);
    const { fields } = this.fromFile(spec, path);
    if (fields.length === 1) return fields[0];
    const side = Math.sqrt(fields.length);
    if (fields.length !== 6 && side !== 3 && side !== dimension) {
      throw this.wrongCount(
        path,
        spec,
        fields.length,
        'diffusion is a scalar, or a tensor of 6 or 9',
      );
    }
    const axes = Array.from({ length: dimension }, (_, a) => a);
    return axes.map((a) =>
      axes.map((b) => fields[fields.length === 6 ? vtkSymmetric(a, b) : a * side + b]),
    );
  }

  /** The coefficients that `spec` gives. A manufactured source must have been derived already. */
  coefficients(spec: CoefficientsSpec, path: Path): Coefficients {
    const at = (key: string): Path => [...path, key];
    const scalar = (key: 'reaction' | 'source' | 'capacity'): Field | undefined =>
      spec[key] && this.scalar(spec[key] as ScalarSpec, at(key));
    const capacity = scalar('capacity');
    if (capacity?.constant !== undefined && !(capacity.constant > 0)) {
      throw this.source.error(
        at('capacity'),
        `The capacity must be positive, not ${capacity.constant}.`,
      );
    }
    return {
      diffusion: spec.diffusion && this.diffusion(spec.diffusion, at('diffusion')),
      velocity: spec.velocity && this.velocity(spec.velocity, at('velocity')),
      reaction: scalar('reaction'),
      source: scalar('source'),
      capacity,
    };
  }
}
