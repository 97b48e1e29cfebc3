import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { boxMesh, buildMesh, intervalMesh, rectangleMesh } from '@fem/mesh';
import { maxDifference, program, pythonWith } from '@fem/testing';
import { parseXml } from '@rgrove/parse-xml';
import { describe, expect, it } from 'vitest';
import { readMesh, writeGmsh, writeVtu } from '../src/index.js';
import * as helpers from './helpers.js';

const { corners, failure, field, fixture, fixtureNames, scratchFolder, summary, vertices } =
  helpers;

const meshes = {
  interval: intervalMesh({ cells: 3 }),
  tiny: rectangleMesh({ x: [0, 1e-12], y: [1e-12, 2e-12], cells: 3 }),
  tetrahedra: boxMesh({ cells: 2 }),
  hexahedra: boxMesh({ cells: 2, shape: 'hexahedron' }),
  bare: { ...rectangleMesh({ cells: 2 }), boundaries: [] },
  ...Object.fromEntries(
    fixtureNames(/^(plate-41-ascii|bend-(triangle6|quad9|tetrahedron10|hexahedron27))\.msh/).map(
      (name) => [name, readMesh(fixture(name)).mesh],
    ),
  ),
};

/** The first coordinate of each vertex, and the centre of each cell in space. */
function dataOn(mesh) {
  const x = vertices(mesh).map((point) => point[0]);
  const centres = corners(mesh).flatMap((points) => [...helpers.mean(points), 0, 0].slice(0, 3));
  return [
    { name: 'x', location: 'point', components: 1, values: Float64Array.from(x) },
    { name: 'the centre', location: 'cell', components: 3, values: Float64Array.from(centres) },
  ];
}

const numbers = (groups) => groups.map(({ name, number }) => [name, number]);

describe.each(Object.entries(meshes))('%s', (_, mesh) => {
  const data = dataOn(mesh);

  it('comes back from Gmsh with its groups, curves and data', () => {
    const copy = readMesh(writeGmsh(mesh, data));
    expect(corners(copy.mesh)).toEqual(corners(mesh));
    expect(summary(copy.mesh)).toEqual(summary(mesh));
    expect(copy.mesh.curved).toEqual(mesh.curved);
    expect(copy.data).toEqual(data);
    expect(numbers(copy.mesh.regions)).toEqual(numbers(mesh.regions));
  });

  it('comes back from VTU, curved if there are no point data', () => {
    const copy = readMesh(writeVtu(mesh, data));
    expect(corners(copy.mesh)).toEqual(corners(mesh));
    expect(copy.data).toEqual(data);
    expect(copy.mesh.curved).toBeUndefined();
    expect(readMesh(writeVtu(mesh, data.slice(1))).mesh.curved).toEqual(mesh.curved);
  });
});

it('keeps the numbers of groups, and leaves unnamed ones unnamed', () => {
  const mesh = meshes['plate-41-ascii.msh'];
  const text = Buffer.from(writeGmsh(mesh)).toString();
  expect(text).not.toContain('"7"');
  expect(numbers(readMesh(text).mesh.boundaries)).toEqual(numbers(mesh.boundaries));
});

it('keeps data with their cells when groups alternate over a large mesh', () => {
  const plain = rectangleMesh({ cells: 190 });
  const even = new Int32Array(plain.cellCount / 2).map((_, i) => 2 * i);
  const mesh = { ...plain, regions: [{ name: 'even', cells: even }] };
  const [, centres] = dataOn(mesh);
  const copy = readMesh(writeGmsh(mesh, [centres]));
  expect(summary(copy.mesh).regions).toEqual({ even: 0.5 });
  expect(maxDifference(copy.data[0].values, dataOn(copy.mesh)[1].values)).toBe(0);
  // This array takes several compressed blocks.
  expect(maxDifference(readMesh(writeVtu(mesh, [centres])).data[0].values, centres.values)).toBe(0);
});

const triangle = buildMesh({
  points: [0, 0, 1, 0, 0, 1],
  pointDimension: 2,
  blocks: [{ shape: 'triangle', nodesPerCell: 3, nodes: [0, 1, 2] }],
}).mesh;
const onCell = (name, ...values) => ({
  name,
  location: 'cell',
  components: values.length,
  values: Float64Array.from(values),
});

it('escapes names in VTU, and refuses those that Gmsh cannot hold', () => {
  const name = "\"/><a> & 'é'\n𝜀";
  const bytes = writeVtu(triangle, [onCell(name, 1), onCell('\0\ud800', 2)]);
  expect(parseXml(Buffer.from(bytes).toString()).root.name).toBe('VTKFile');
  expect(readMesh(bytes).data.map((item) => item.name)).toEqual([name, '\ufffd\ufffd']);
  expect(failure(() => writeGmsh(triangle, [onCell(name, 1)]))).toMatch(/cannot hold the name/);
});

describe.each([writeVtu, writeGmsh])('%o', (write) => {
  it('pads plane vectors, and keeps values that are not finite', () => {
    const copy = readMesh(write(triangle, [onCell('U', NaN, -Infinity)]));
    expect([...field(copy, 'U').values]).toEqual([NaN, -Infinity, 0]);
  });

  it('refuses data that do not fit', () => {
    const u = onCell('u', 1);
    expect(failure(() => write(triangle, [{ ...u, location: 'point' }]))).toMatch(
      /each of 3 points/,
    );
    expect(failure(() => write(triangle, [u, u]))).toMatch(/"u" is given twice/);
  });
});

const MESHIO_REPORT = `
import json, sys, meshio
def report(path):
    mesh = meshio.read(path)
    return dict(x=mesh.point_data["x"].tolist(), points=mesh.points.tolist(), names=list(mesh.field_data),
                cells=[cell for block in mesh.cells for cell in block.data.tolist()],
                centres=[c for block in mesh.cell_data["the centre"] for c in block.ravel().tolist()])
print(json.dumps([report(path) for path in sys.argv[1:]]))`;

const python = pythonWith('meshio');
it.skipIf(!python)('meshio reads what we write', () => {
  const folder = scratchFolder();
  const cases = Object.values(meshes).flatMap((mesh, i) =>
    Object.entries({ vtu: writeVtu, msh: writeGmsh }).map(([extension, write]) => {
      const path = join(folder, `${i}.${extension}`);
      writeFileSync(path, write(mesh, dataOn(mesh)));
      return { mesh, path };
    }),
  );
  const output = execFileSync(python, ['-c', MESHIO_REPORT, ...cases.map(({ path }) => path)]);
  JSON.parse(output).forEach(({ x, points, cells, centres, names }, i) => {
    const { mesh, path } = cases[i];
    const [ownX, ownCentres] = dataOn(mesh);
    const read = cells.slice(-mesh.cellCount).map((nodes, cell) => {
      const own = nodes.slice(0, mesh.cellStart[cell + 1] - mesh.cellStart[cell]);
      return own.map((node) => points[node].slice(0, mesh.dimension));
    });
    expect(read).toEqual(corners(mesh));
    expect(x.slice(0, mesh.vertexCount)).toEqual([...ownX.values]);
    expect(centres.slice(-3 * mesh.cellCount)).toEqual([...ownCentres.values]);
    const named = [...mesh.boundaries, ...mesh.regions].filter(({ name }) => name !== '7');
    if (path.endsWith('msh')) expect(names).toEqual(named.map(({ name }) => name));
  });
});

const gmsh = program('gmsh');
it.skipIf(!gmsh)('Gmsh reads what we write, and saves the same mesh and data', () => {
  const folder = scratchFolder();
  const script = Object.values(meshes).map((mesh, i) => {
    writeFileSync(join(folder, `${i}.msh`), writeGmsh(mesh, dataOn(mesh)));
    return `Delete All; Merge "${i}.msh"; Save "mesh-${i}.msh"; Save View[0] "view-${i}.msh";\n`;
  });
  writeFileSync(join(folder, 'copy.geo'), script.join(''));
  const log = execFileSync(gmsh, ['copy.geo', '-parse_and_exit', '-v', '2'], { cwd: folder });
  expect(log.toString()).toBe('');
  Object.values(meshes).forEach((mesh, i) => {
    const [copy, view] = ['mesh', 'view'].map((kind) =>
      readMesh(readFileSync(join(folder, `${kind}-${i}.msh`))),
    );
    expect(summary(copy.mesh)).toEqual(summary(mesh));
    if (mesh.curved) helpers.expectNodesInPlace(copy.mesh);
    expect(maxDifference(field(view, 'x').values, dataOn(view.mesh)[0].values)).toBeLessThan(1e-15);
  });
});
