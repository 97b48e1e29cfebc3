import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fem from '@fem/mesh';
import { polytopeCorners } from '@fem/mesh/parts';
import { maxDifference, pythonWith } from '@fem/testing';
import { describe, expect, it } from 'vitest';
import { readMesh, writeGmsh, writeVtu } from '../src/index.js';
import { failure, field, scratchFolder, summary, vertices } from './helpers.js';

const where = (x) => x < 0.5;
const meshes = {
  polygons: fem.voronoiMesh({ cells: 12 }),
  polyhedra: fem.voronoiMesh({ cells: 5, z: [0, 1] }),
  'hanging quads': fem.refineLocally(fem.rectangleMesh({ cells: 2, shape: 'quad' }), { where }),
  'hanging hexahedra': fem.refineLocally(fem.boxMesh({ cells: 2, shape: 'hexahedron' }), { where }),
  'merged triangles': fem.agglomerate(fem.rectangleMesh({ cells: 7 }), { cells: 5 }),
  'merged tetrahedra': fem.agglomerate(fem.boxMesh({ cells: 3 }), { cells: 5 }),
};

const counts = (mesh) => ({ ...summary(mesh), boundaries: {} });
const abscissae = (mesh) => Float64Array.from(vertices(mesh), ([x]) => x);
const sizes = (mesh) => {
  const { measures } = fem.polytopeGeometry(mesh);
  return Float64Array.from(mesh.polytopes.ofCell, (polytope) => measures[polytope]);
};
const dataOn = (mesh) => [
  { name: 'size', location: 'cell', components: 1, values: sizes(mesh) },
  { name: 'x', location: 'point', components: 1, values: abscissae(mesh) },
];

describe.each(Object.entries(meshes))('%s', (_, mesh) => {
  it.each([
    ['VTU', writeVtu, 1],
    ['VTU with point data', writeVtu, 2],
    ['Gmsh', writeGmsh, 2],
  ])('come back from %s', (_, write, fieldCount) => {
    const file = readMesh(write(mesh, dataOn(mesh).slice(0, fieldCount)));
    expect(counts(file.mesh)).toEqual(counts(mesh));
    expect(file.data).toHaveLength(fieldCount);
    for (const { name, values } of dataOn(file.mesh).slice(0, fieldCount)) {
      expect(maxDifference(field(file, name).values, values)).toBeLessThan(1e-12);
    }
  });
});

it('keeps cell data that vary within a polytope', () => {
  const mesh = meshes.polygons;
  const values = new Float64Array(mesh.cellCount).map((_, cell) => cell);
  const file = readMesh(writeVtu(mesh, [{ name: 'k', location: 'cell', components: 1, values }]));
  expect(field(file, 'k').values).toEqual(values);
  expect(file.mesh.polytopes.ofCell).toEqual(mesh.polytopes.ofCell);
});

it('refuses a field that would take the place of the polytopes', () => {
  const mesh = meshes.polygons;
  const field = { ...dataOn(mesh)[0], name: 'polytope' };
  expect(failure(() => writeGmsh(mesh, [field]))).toMatch(/invalid-input: .* rename it/);
});

it('reads a clockwise polygon that is not convex, beside a quad and a triangle', () => {
  const file = readMesh(`# vtk DataFile Version 2.0
mixed
ASCII
DATASET UNSTRUCTURED_GRID
POINTS 8 float
0 0 0  2 0 0  2 1 0  1 1 0  1 2 0  0 2 0  2 2 0  3 0 0
CELLS 3 16
4 3 2 6 4
6 5 4 3 2 1 0
3 1 7 2
CELL_TYPES 3
9 7 5
CELL_DATA 3
SCALARS size float
LOOKUP_TABLE default
1 3 0.5
`);
  expect(summary(file.mesh)).toMatchObject({ cells: 3, nodes: 8, measure: 4.5 });
  expect(field(file, 'size').values).toEqual(sizes(file.mesh));
});

describe('a hexahedron beside a pyramid that is given as a polyhedron', () => {
  const points = '0 0 0 1 0 0 1 1 0 0 1 0 0 0 1 1 0 1 1 1 1 0 1 1 0.5 0.5 4';
  const stream = '5 4 4 5 6 7 3 4 5 8 3 5 6 8 3 6 7 8 3 7 4 8';
  const array = ([name, values]) => `<DataArray type="Int64" Name="${name}">${values}</DataArray>`;
  const vtu = (faces) => {
    const cells = { connectivity: '0 1 2 3 4 5 6 7 4 5 6 7 8', offsets: '8 13', types: '12 42' };
    return `<VTKFile type="UnstructuredGrid"><UnstructuredGrid>
      <Piece NumberOfPoints="9" NumberOfCells="2">
      <Points><DataArray type="Float64" NumberOfComponents="3">${points}</DataArray></Points>
      <Cells>${Object.entries({ ...cells, ...faces })
        .map(array)
        .join('')}</Cells>
      </Piece></UnstructuredGrid></VTKFile>`;
  };
  const indexed = {
    face_connectivity: '4 5 8 5 6 8 6 7 8 7 4 8 4 5 6 7',
    face_offsets: '3 6 9 12 16',
    polyhedron_to_faces: '4 0 1 2 3',
    polyhedron_offsets: '0 5',
  };
  const legacy = (cells) =>
    `# vtk DataFile Version 5.1\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 9 float\n${points}\n${cells}\nCELL_TYPES 2\n12 42\n`;

  it.each([
    ['faces and faceoffsets', vtu({ faces: stream, faceoffsets: '-1 22' })],
    ['a table of faces', vtu(indexed)],
    ['counted legacy cells', legacy(`CELLS 2 32\n8 0 1 2 3 4 5 6 7\n22 ${stream}`)],
    [
      'legacy offsets',
      legacy(`CELLS 3 30\nOFFSETS int\n0 8 30\nCONNECTIVITY int\n0 1 2 3 4 5 6 7 ${stream}`),
    ],
  ])('is read from %s', (_, text) => {
    const { mesh } = readMesh(text);
    expect(summary(mesh)).toMatchObject({ cells: 2, nodes: 9, measure: 2 });
    expect(fem.outerFacets(mesh).cells).toHaveLength(14);
    expect(polytopeCorners(mesh, 0)).toHaveLength(8);
  });

  it.each([
    [
      { faces: stream.replace('5', '6'), faceoffsets: '-1 22' },
      /invalid-file: Cell 1 is a polyhedron/,
    ],
    [{ faces: stream.replace('8', '9'), faceoffsets: '-1 22' }, /invalid-mesh: Cell 1 has a node/],
    [{ ...indexed, polyhedron_to_faces: '4 0 1 2 -3' }, /invalid-file: Cell 1 is a polyhedron/],
  ])('is refused if its faces are damaged (%#)', (faces, message) => {
    expect(failure(() => readMesh(vtu(faces)))).toMatch(message);
  });
});

const python = pythonWith('meshio');

it.skipIf(!python)('writes polytopes that meshio reads, and reads what it writes', () => {
  const folder = scratchFolder();
  const names = ['polygons', 'polyhedra', 'hanging hexahedra'];
  const paths = names.map((name) => join(folder, `${name}.vtu`));
  paths.forEach((path, i) =>
    writeFileSync(path, writeVtu(meshes[names[i]], dataOn(meshes[names[i]]))),
  );
  const script = `import meshio, sys
for path in sys.argv[1:]:
    mesh = meshio.read(path)
    print(sum(len(block.data) for block in mesh.cells), mesh.cells[0].type[:7])
    meshio.write(path, mesh)`;
  const printed = execFileSync(python, ['-c', script, ...paths], { encoding: 'utf8' });
  expect(printed.trim().split('\n')).toEqual(['12 polygon', '5 polyhed', '36 polyhed']);
  paths.forEach((path, i) => {
    const file = readMesh(readFileSync(path));
    expect(counts(file.mesh)).toEqual(counts(meshes[names[i]]));
    for (const { name, values } of dataOn(file.mesh)) {
      expect(maxDifference(field(file, name).values, values)).toBeLessThan(1e-12);
    }
  });
});
