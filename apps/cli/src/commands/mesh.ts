import { decodeText, readMesh, writeGmsh, writeVtu, type MeshFile } from '@fem/io';
import { readFileBytes, writeFileAtomic } from '@fem/io/node';
import {
  boundingBox,
  describeMesh,
  type FlowAlignment,
  type Group,
  type Mesh,
  type MeshData,
} from '@fem/mesh';
import { FemError } from '@fem/core';
import { plotMesh, toPng, toSvg } from '@fem/plot';
import { outputEnding, problemAlignment, problemMesh, type Problem } from '@fem/problem';
import { loadProblem } from '@fem/problem/node';
import { basename } from 'node:path';
import { alignmentLine, figure, meshLine, table } from '../format.js';
import { Inputs } from '../inputs.js';
import { partsPath, writeParts } from '../partition.js';
import { printResult, type Flags } from '../terminal.js';

/** VTU has no groups, so the regions become cell data: each cell's group number, or 0. */
function regionData({ regions, cellCount }: Mesh, data: readonly MeshData[]): MeshData[] {
  if (regions.length === 0 || data.some(({ name }) => name === 'region')) return [];
  const values = new Float64Array(cellCount);
  regions.forEach(({ cells, number }, r) =>
    cells.forEach((cell) => (values[cell] = number ?? r + 1)),
  );
  return [{ name: 'region', location: 'cell', components: 1, values }];
}

const WRITERS: Record<string, (file: MeshFile, title: string) => Uint8Array | string> = {
  '.msh': ({ mesh, data }) => writeGmsh(mesh, data),
  '.vtu': ({ mesh, data }) => writeVtu(mesh, [...data, ...regionData(mesh, data)]),
  '.png': ({ mesh }, title) => toPng(plotMesh(mesh, { title })),
  '.svg': ({ mesh }, title) => toSvg(plotMesh(mesh, { title })),
};

/** By its ending; failing that, by whether it has the key `mesh` near its start. */
function isProblemFile(path: string): boolean {
  if (/\.(ya?ml|json)$/i.test(path)) return true;
  return (
    !/\.(msh|vtu|vtk)$/i.test(path) &&
    /^["'{\s]*mesh["']?\s*:/m.test(decodeText(readFileBytes(path).subarray(0, 16_384)))
  );
}

function load(
  path: string,
  { set }: Flags,
  onRead: (path: string) => void,
): MeshFile & { problem?: Problem } {
  if (isProblemFile(path)) {
    const problem = loadProblem(path, { set, onRead });
    return { mesh: problemMesh(problem), data: [], problem };
  }
  if (set)
    throw new FemError('invalid-input', `--set changes a problem file, and ${path} is a mesh.`);
  onRead(path);
  return readMesh(readFileBytes(path), path);
}

/** The mesh is worth describing even while the problem's velocity is at fault. */
function alignmentOf(problem: Problem, mesh: Mesh): { alignment?: FlowAlignment; fault?: string } {
  try {
    return { alignment: problemAlignment(problem, mesh) };
  } catch (error) {
    if (error instanceof FemError) return { fault: error.message };
    throw error;
  }
}

export function meshCommand(path: string, flags: Flags & { partition?: number }): void {
  const parts = partsPath(path, flags.output ?? [], flags.partition);
  const output = (flags.output ?? []).filter((name) => name !== parts);
  const writers = output.map((name) => WRITERS[outputEnding(name, Object.keys(WRITERS))]);
  const whole = load(path, flags, new Inputs(output).note);
  const file = parts ? writeParts(whole, flags.partition!, parts) : whole;
  writers
    .map((writer) => writer(file, basename(path)))
    .forEach((content, k) => writeFileAtomic(output[k], content));
  const { mesh, data, problem } = whole;
  const { alignment, fault } = problem ? alignmentOf(problem, mesh) : {};
  printResult({ ...describeMesh(file.mesh), alignment }, flags, (description) => {
    const { min, max } = boundingBox(mesh);
    const groupRows = (
      heading: string,
      groups: readonly Group[],
      measures: Record<string, number>,
    ): string[][] =>
      groups.map(({ name, number }) => {
        const alias = number === undefined || name === String(number) ? '' : ` (${number})`;
        return [heading, `${name}${alias}: ${figure(measures[name])}`];
      });
    return table([
      ['Mesh', meshLine(description) + (mesh.curved ? ', some cells curved' : '')],
      ['Extent', min.map((low, m) => `${'xyz'[m]} ${figure(low)} to ${figure(max[m])}`).join(', ')],
      ['Measure', figure(description.measure, 10)],
      ['Alignment', fault ? `unknown. ${fault}` : alignmentLine(alignment)],
      ...groupRows('Boundary', mesh.boundaries, description.boundaries),
      ...groupRows('Region', mesh.regions, description.regions),
      ...data.map(({ name, location, components }) => [
        'Data',
        `${name}: ${components} for each ${location}`,
      ]),
      [
        'Parts',
        parts ? `${parts}: name it as mesh.file, and solve with mpiexec -n ${flags.partition}` : '',
      ],
      ['Wrote', output.join(', ')],
    ]);
  });
}
