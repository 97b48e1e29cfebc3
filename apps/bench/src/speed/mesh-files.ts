import { readMeshFile } from '@fem/io/node';
import { outerFacets, referenceCells, Shape, type Mesh } from '@fem/mesh';
import { execFileSync } from 'node:child_process';
import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { works } from './measure.js';

/** Debian's Python packages go with this interpreter. */
export const PYTHON = '/usr/bin/python3';

export const peerFile = (name: string): string =>
  fileURLToPath(new URL(`../peers/${name}`, import.meta.url));

/** One Gmsh mesh. The peers get it in their own formats, converted before any clock starts. */
export interface MeshFiles {
  readonly gmsh: string;
  freeFem(): string;
  xdmf(): string;
}

function freeFemText(mesh: Mesh): string {
  const { vertexCount, cellCount, coordinates, cellVertices } = mesh;
  const { cells, sides } = outerFacets(mesh);
  const numbers = (cell: number, corners: readonly number[]): string =>
    corners.map((corner) => cellVertices[3 * cell + corner] + 1).join(' ');
  const lines = [`${vertexCount} ${cellCount} ${cells.length}`];
  for (let v = 0; v < vertexCount; v++)
    lines.push(`${coordinates[2 * v]} ${coordinates[2 * v + 1]} 0`);
  for (let cell = 0; cell < cellCount; cell++) lines.push(`${numbers(cell, [0, 1, 2])} 0`);
  cells.forEach((cell, f) =>
    lines.push(`${numbers(cell, referenceCells[Shape.triangle].facets[sides[f]])} 1`),
  );
  return `${lines.join('\n')}\n`;
}

const TO_XDMF = `
import meshio, sys
mesh = meshio.read(sys.argv[1])
triangles = meshio.Mesh(mesh.points[:, :2], [("triangle", mesh.cells_dict["triangle"])])
meshio.xdmf.write(sys.argv[2], triangles, compression=None)`;

/** Meshes the unit square, unless an earlier run has. Undefined if Gmsh is not installed. */
export function unstructuredSquare(cells: number, folder: string): MeshFiles | undefined {
  const made = (ending: string, make: (path: string) => unknown): string => {
    const path = join(folder, `square-${cells}${ending}`);
    if (!existsSync(path)) make(path);
    return path;
  };
  if (!works(['gmsh', '--version'])) return undefined;
  const gmsh = made('.msh', (path) => {
    execFileSync('gmsh', [
      '-2',
      '-v',
      '0',
      '-setnumber',
      'n',
      `${cells}`,
      peerFile('square.geo'),
      '-format',
      'msh41',
      '-o',
      `${path}.part`,
    ]);
    renameSync(`${path}.part`, path);
  });
  return {
    gmsh,
    freeFem: () =>
      made('-freefem.msh', (path) => writeFileSync(path, freeFemText(readMeshFile(gmsh).mesh))),
    xdmf: () => made('.xdmf', (path) => execFileSync(PYTHON, ['-c', TO_XDMF, gmsh, path])),
  };
}
