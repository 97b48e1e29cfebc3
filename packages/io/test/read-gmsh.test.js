import { describe, expect, it } from 'vitest';
import { readGmsh, readMesh } from '../src/index.js';
import * as helpers from './helpers.js';

const { failure, field, fixture, fixtureNames, fixtureText, summary } = helpers;

it.each(fixtureNames(/^plate-/))('reads %s with all its groups', (name) => {
  expect(summary(readMesh(fixture(name)).mesh)).toEqual(helpers.PLATE);
});

describe('second-order cells', () => {
  // By their corners, the three cells of the ring span 30 degrees each.
  const measure = (3 * (3 ** 2 - 2 ** 2) * Math.sin(Math.PI / 6)) / 2;

  it.each(fixtureNames(/^bend-(tri|quad|tet|hex)/))('%s has each node in its place', (name) => {
    const { mesh } = readMesh(fixture(name));
    expect(summary(mesh).measure).toBeCloseTo(measure, 7);
    helpers.expectNodesInPlace(mesh);
  });

  it.each(fixtureNames(/^bend-(wedge|pyramid).*msh/))('%s is read by its corners', (name) => {
    const { measure: volume, boundaries } = summary(readMesh(fixture(name)).mesh);
    expect(boundaries.floor).toBeCloseTo(measure, 7);
    expect(volume).toBeCloseTo(measure, 7);
  });

  it.each(fixtureNames(/^bend-.*vtk/))('%s agrees with the Gmsh file', (name) => {
    const [vtk, gmsh] = [name, name.replace('vtk', 'msh')].map((it) => readMesh(fixture(it)).mesh);
    expect(summary(vtk).measure).toBe(summary(gmsh).measure);
    expect(vtk.curved).toEqual(gmsh.curved);
  });
});

const square = (tags = [1, 2, 3, 4]) => `$MeshFormat
2.2 0 8
$EndMeshFormat
$Nodes
4
${tags[0]} 0 0 0
${tags[1]} 1 0 0
${tags[2]} 1 1 0
${tags[3]} 0 1 0
$EndNodes
$Elements
2
10 2 2 5 1 ${tags[0]} ${tags[1]} ${tags[2]}
20 2 2 -5 1 ${tags[0]} ${tags[2]} ${tags[3]}
$EndElements
`;

describe('unusual but valid files', () => {
  const variants = {
    'huge scattered tags': square([2 ** 53 - 1, 2 ** 32 + 7, 7, 2 ** 33 + 7]),
    'tags from zero': square([0, 1, 2, 3]),
    'whole numbers written as reals': square(['1.0', '2.0', '3e0', '4.0']),
    comments: `# by hand\n$Comments\n$Nodes\n$EndCommentsNot\n$EndComments\n${square()}`,
    'repeated sections': square()
      .replace('4\n1 0', '1\n3 1 1 0\n$EndNodes\n$Nodes\n4\n1 0')
      .replace('2\n10', '1\n10')
      .replace('\n20', '\n$EndElements\n$Elements\n1\n20'),
    'version 2.000000': square().replace('2.2', '2.000000'),
  };

  it.each(Object.entries(variants))('%s', (_, text) => {
    expect(summary(readMesh(text).mesh)).toMatchObject({ nodes: 4, measure: 1, regions: { 5: 1 } });
  });

  it('a name in Windows-1252', () => {
    const bytes = Buffer.from(
      fixtureText('plate-41-ascii.msh').replace('seam', 'entrée'),
      'latin1',
    );
    expect(summary(readGmsh(bytes).mesh).boundaries).toHaveProperty('entrée', 1);
  });

  const layouts = [4, 8].flatMap((size) => ['LE', 'BE'].map((order) => [size, order]));
  it.each(layouts)('binary with %i-byte sizes, %s', (sizeBytes, order) => {
    const packer = (size, method, convert) => (values) => {
      const bytes = Buffer.alloc(size * values.length);
      values.forEach((value, i) => bytes[`write${method}${order}`](convert(value), size * i));
      return bytes;
    };
    const ints = packer(4, 'Int32', Number);
    const reals = packer(8, 'Double', Number);
    const sizes = sizeBytes === 4 ? packer(4, 'UInt32', Number) : packer(8, 'BigUInt64', BigInt);
    const far = sizeBytes === 4 ? 4e9 : 4e12;
    const parts = [
      [`$MeshFormat\n4.1 1 ${sizeBytes}\n`, ints([1]), '\n$EndMeshFormat\n$Nodes\n'],
      [sizes([1, 3, 1, far]), ints([2, 1, 0]), sizes([3, far, 1, 2])],
      [reals([0, 0, 0, 3, 0, 0, 0, 2, 0]), '\n$EndNodes\n$Elements\n'],
      [sizes([1, 1, 1, 1]), ints([2, 1, 2]), sizes([1, 9, far, 1, 2]), '\n$EndElements\n'],
      ['$ElementData\n1\n"c"\n0\n3\n0\n1\n1\n', ints([9]), reals([0.1]), '\n$EndElementData\n'],
    ];
    const file = readMesh(Buffer.concat(parts.flat().map((part) => Buffer.from(part))));
    expect(summary(file.mesh).measure).toBe(3);
    expect([...field(file, 'c').values]).toEqual([0.1]);
  });
});

describe('data', () => {
  const view = (kind, name, step, rows) =>
    `$${kind}Data\n1\n"${name}"\n1\n0.5\n3\n${step}\n${rows[0].length - 1}\n${rows.length}\n` +
    `${rows.map((row) => row.join(' ')).join('\n')}\n$End${kind}Data\n`;

  it('finds values given for the last copy of an element that is in several groups', () => {
    const copies = '11 2 2 6 1 1 3 2\n12 2 2 7 1 1 2 3\n20';
    const text = square().replace('2\n10', '4\n10').replace('20', copies);
    const file = readGmsh(
      text + view('Element', 'c', 0, [[12, 1]]) + view('Element', 'c', 0, [[20, 2]]),
    );
    expect([...field(file, 'c').values]).toEqual([1, 2]);
  });

  it('keeps the last step, joins its parts, and leaves NaN in the gaps', () => {
    const file = readGmsh(
      square([40, 30, 20, 1e12]) +
        view('Node', 'T in K', 0, [[20, -1]]) +
        view('Node', 'T in K', 2, [[1e12, 4]]) +
        view('Node', 'T in K', 2, [[40, 1]]) +
        view('Node', 'T in K', 1, [[30, -1]]) +
        view('Element', 'U', 0, [[20, 1, 2, 3]]),
    );
    expect([...field(file, 'T in K').values]).toEqual([1, NaN, NaN, 4]);
    expect(field(file, 'U')).toMatchObject({ location: 'cell', components: 3 });
    expect([...field(file, 'U').values]).toEqual([NaN, NaN, NaN, 1, 2, 3]);
  });
});

it.each([
  ['2.2 0 8', '4 0 8', /unsupported.*version "4".*-format msh41/],
  [/^.*?\$Nodes/s, '$NOD', /unsupported.*version "1"/],
  [/^.*?\$Nodes/s, '$Nodes', /before any \$MeshFormat/],
  ['2 1 0 0', '2 1,5 0 0', /invalid-file: m\.msh: At line 7, .*"1,5".*decimal point/],
  ['2 1 0 0', '2 1 0', /line 7, node 2 has too many or too few/],
  ['2 1 0 0', '1 1 0 0', /line 7, node 1 is defined again/],
  ['2 1 0 0', '2 nan 0 0', /invalid-mesh.*Node 2 /],
  ['4\n1 0', '4000000000000\n1 0', /line 5, 4000000000000 nodes are announced/],
  ['4\n1 0', '3\n1 0', /line 9, expected \$EndNodes/],
  ['1 3 4', '1 3 99', /invalid-mesh.*line 14, element 20 uses node 99/],
  ['1 3 4', '1 3 3', /invalid-mesh.*Cell 20,/],
  ['1 1 2 3', '1 1 2', /line 13, element 10 has too many or too few/],
  ['20 2 2', '20 21 2', /unsupported.*line 14, element type 21/],
  [/ 4\n\$EndElements\n/, '', /line 14, .*truncated/],
  [/\$Elements.*/s, '', /without any elements/],
  ['$Elements', '$Notes', /line 11, the section "\$Notes" never ends/],
])('explains %s changed to %j', (before, after, message) => {
  const text = square().replace(before, () => after);
  expect(failure(() => readMesh(text, 'm.msh'))).toMatch(message);
});

it('gives a byte offset in a binary file', () => {
  const bytes = fixture('plate-41-binary.msh').subarray(0, -30);
  expect(failure(() => readGmsh(bytes))).toMatch(/At byte \d+, .*truncated/);
});
