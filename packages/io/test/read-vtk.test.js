import { maxDifference } from '@fem/testing';
import { describe, expect, it } from 'vitest';
import * as portable from '../src/bytes/zlib.js';
import { readMesh, readVtk, readVtu } from '../src/index.js';
import * as native from '../src/node/zlib.js';
import * as helpers from './helpers.js';

const { corners, failure, field, fixture, fixtureNames, fixtureText, summary, vertices } = helpers;

it.each(fixtureNames(/^vtk-/))('reads %s, with every number type', (name) => {
  const file = readMesh(fixture(name));
  const points = vertices(file.mesh);
  expect(summary(file.mesh)).toMatchObject({ nodes: 12, cells: 8, measure: 6 });
  expect(file.mesh.regions).toEqual([]);
  const expected = {
    'p <é> 100%': ([x, y]) => x + 2 * y,
    U: ([x, y]) => [y, 0 - x, 0.5],
    n: () => [0, 0, 1],
    K: ([x]) => Array(9).fill(x),
    uv: (point) => point,
    id: ([x]) => x,
    odd: ([x]) => x % 2,
  };
  for (const kind of ['SignedChar', 'Short', 'Int', 'LongLong']) {
    expected[kind] = ([x]) => 0 - x;
    expected[`Unsigned${kind.replace('Signed', '')}`] = ([x]) => 200 + x;
  }
  for (const [key, formula] of Object.entries(expected)) {
    expect([...field(file, key).values], key).toEqual(points.flatMap(formula));
  }
  expect([...field(file, 'material').values]).toEqual([0, 2, 3, 4, 5, 6, 6, 7]);
  expect(field(file, 'grey').values[0]).toBe(name.endsWith('vtu') ? 51 : 0.2);
  expect(file.data).toHaveLength(Object.keys(expected).length + 2);
});

it.each(fixtureNames(/^meshio-/))('reads %s, with groups by number', (name) => {
  const file = readMesh(fixture(name));
  const { regions, boundaries } = summary(file.mesh);
  expect(Object.values(regions)).toEqual([1, 2]);
  expect(Object.values(boundaries).sort()).toEqual([1, 1, 1, 1, 4]);
  const p = vertices(file.mesh).map(([x, y]) => x + 2 * y);
  const c = corners(file.mesh).map((points) => helpers.mean(points)[0]);
  expect(maxDifference(field(file, 'p').values, p)).toBe(0);
  expect(maxDifference(field(file, 'c').values, c)).toBeLessThan(1e-15);
});

const array = (name, values) =>
  `<DataArray type="Float64" Name="${name}" format="ascii">${values}</DataArray>`;

function piece(points, cells, type, data = '') {
  const ends = cells.map((cell, i) => cell.length * (i + 1));
  return `<Piece NumberOfPoints="${points.split(' ').length / 3}" NumberOfCells="${cells.length}">
<Points>${array('Points', points)}</Points><Cells>
${array('connectivity', cells.flat().join(' '))}
${array('offsets', ends.join(' '))}
${array('types', cells.map(() => type).join(' '))}
</Cells>${data}</Piece>`;
}

const vtu = (...pieces) =>
  `<VTKFile type='UnstructuredGrid'><UnstructuredGrid>\n${pieces.join('')}</UnstructuredGrid></VTKFile>`;

const LOWER = piece('0 0 0 1 0 0 1 1 0', [[0, 1, 2]], 5, `<CellData>${array('c', 7)}</CellData>`);

describe('VTU', () => {
  it('joins pieces where their points coincide', () => {
    const upper = piece('1 1 0 0 1 0 -0 0 0', [[0, 1, 2]], 5);
    const file = readVtu(vtu(LOWER, '<Piece NumberOfPoints="0" NumberOfCells="0"/>', upper));
    expect(summary(file.mesh)).toMatchObject({ nodes: 4, cells: 2, measure: 1 });
    expect([...field(file, 'c').values]).toEqual([7, NaN]);
  });

  it('keeps a slit within a piece', () => {
    const cells = [0, 3].map((first) => [first, first + 1, first + 2]);
    const slit = piece('5 0 0 6 0 0 6 1 0 6 1 0 5 1 0 5 0 0', cells, 5);
    expect(readVtu(vtu(LOWER, slit)).mesh.vertexCount).toBe(9);
  });

  it.each([
    [11, '0 0 0 2 0 0 0 1 0 2 1 0 0 0 3 2 0 3 0 1 3 2 1 3', 6],
    [14, '0 0 0 2 0 0 2 1 0 0 1 0 0 0 3', 2],
    [71, '0 0 0 2 0 0 0 1 0 0 0 3', 1],
  ])('measures a cell of type %i', (type, points, measure) => {
    const nodes = [...Array(points.split(' ').length / 3).keys()];
    expect(summary(readVtu(vtu(piece(points, [nodes], type))).mesh).measure).toBe(measure);
  });

  it('takes groups from CellEntityIds above zero', () => {
    const regions = (id) =>
      summary(readVtu(vtu(LOWER).replace('"c"', '"CellEntityIds"').replace('>7<', `>${id}<`)).mesh)
        .regions;
    expect([3, 0, -1, 1.5].map(regions)).toEqual([{ 3: 0.5 }, {}, {}, {}]);
  });

  it('reads around comments and within CDATA', () => {
    const text = vtu(LOWER).replace('0 1 2', '0 <!-- <a> 9 --> 1 <![CDATA[2]]>');
    expect(readVtu(text)).toEqual(readVtu(vtu(LOWER)));
  });

  it.each([
    ['0 1 2', '0 1 3', /invalid-mesh: Cell 0 uses point 3/],
    ['0 1 2', '0 1 x', /line 4, expected a number but found "x"/],
    ['0 1 2', '0 1', /line 4, the array "connectivity" needs 3 numbers but has 2/],
    ['>7<', '>7 8<', /"c" needs 1 numbers but has more/],
    ['>5<', '>41<', /unsupported: Cell 0 has VTK type 41.*Tetrahedralize/],
    ['>5<', '>42<', /invalid-file: .*no faceoffsets array/],
    ['>5<', '>9<', /Cell 0 has VTK type 9 with 3 points, but needs 4/],
    ['"offsets"', '"other"', /line 2, the piece has no offsets array/],
    ['</Cells>', '</Cell>', /line 7, the tag "Cell" closes before "Cells" of line 3/],
    ['Points="3"', 'Points="900000000"', /limit-exceeded/],
    ['<Points>', '<a>'.repeat(1e5), /limit-exceeded.*nest/],
    ['<VTKFile', '<!DOCTYPE a [<!ENTITY b "c">]><VTKFile', /DOCTYPE/],
    [/UnstructuredGrid/g, 'PolyData', /unsupported.*"PolyData"/],
    [/<Piece.*Piece>/s, '', /no cells/],
  ])('explains change %# (%s)', (before, after, message) => {
    expect(failure(() => readVtu(vtu(LOWER).replace(before, after)))).toMatch(message);
  });

  it('says how to save an LZMA file again', () => {
    const text = fixtureText('meshio-zlib.vtu').replace('ZLib', 'LZMA');
    expect(failure(() => readVtu(text))).toMatch(/unsupported.*LZMA.*again with/);
  });
});

describe('legacy VTK', () => {
  const text = `# vtk DataFile Version 2.0

ascii
dataset unstructured_grid
points 3 FLOAT
0 0 0 1 0 0 1 1 0
cells 1 4
3 0 1 2
cell_types 1
5
point_data 3
scalars two%20values int 2
1 2 3 4 5 6
scalars s float
lookup_table own
7 8 9
lookup_table own 2
0 0 0 1 1 1 1 1
`;

  it.each(['', 'ASCII', 'binary mesh'])('reads lower case and the title %j', (title) => {
    const file = readVtk(text.replace('\n\n', `\n${title}\n`));
    expect(field(file, 'two values').components).toBe(2);
    expect(file.data.flatMap(({ values }) => [...values])).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });

  it.each([
    ['unstructured_grid', 'POLYDATA', /unsupported.*"POLYDATA".*ParaView/],
    ['FLOAT', 'real', /line 5, "real" is no number type/],
    ['points 3', 'points 3000000000', /line 5, 9000000000 numbers are announced/],
    ['3 0 1 2', '4 0 1 2', /line 7, .*by cell 0/],
    ['3 0 1 2', '3 0 1 -1', /Cell 0 uses point -1/],
    ['types 1\n5', 'types 2\n5 5', /"CELL_TYPES" has 2 entries, but there are 1 cells/],
    ['point_data', 'cell_data', /"two values" has 3 entries/],
    ['7 8 9', '7 8 9 10', /line 16, expected a keyword/],
    [/cell_types.*/s, '', /without CELL_TYPES/],
  ])('explains %s changed to %j', (before, after, message) => {
    expect(failure(() => readVtk(text.replace(before, after)))).toMatch(message);
  });
});

it.each([
  ['fflate', portable, native],
  ['Node', native, portable],
])('zlib by %s takes sound streams of the right size only', (_, own, other) => {
  const bytes = new Uint8Array(fixture('vtk-ascii.vtu'));
  const stream = other.deflate(bytes);
  const out = new Uint8Array(bytes.length);
  expect(own.inflate(stream, out)).toBe(true);
  expect(out).toEqual(bytes);
  for (const size of [0, out.length - 1, out.length + 1]) {
    expect(own.inflate(stream, new Uint8Array(size))).toBe(false);
  }
  for (let at = 10; at < stream.length - 10; at += 37) {
    expect(own.inflate(Uint8Array.from(stream).with(at, ~stream[at]), out)).toBe(false);
    expect(own.inflate(stream.subarray(0, at), out)).toBe(false);
  }
});
