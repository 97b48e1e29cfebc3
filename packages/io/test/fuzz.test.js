import { seededRandom } from '@fem/testing';
import { expect, it } from 'vitest';
import { readMatrixMarket, readMesh } from '../src/index.js';
import { failure, fixture, fixtureNames } from './helpers.js';

const ROUNDS = Number(process.env.FEM_FUZZ_ROUNDS ?? 150);
const WORDS = ['-1', '0', '1e999', 'nan', '0.5', '4294967296', '99999999999999999999', '', '\n'];

function mutated(bytes, random) {
  const pick = (count) => Math.floor(count * random());
  const text = bytes.toString('latin1');
  const at = pick(text.length);
  const splice = (count, insert) => text.slice(0, at) + insert + text.slice(at + count);
  const mutations = [
    () => text.slice(0, at),
    () => splice(1, String.fromCharCode(pick(256))),
    () => splice(1, String(pick(10))),
    () => splice(4, '\xff\xff\xff\x7f'),
    () => splice(pick(40), ''),
    () => splice(0, text.slice(pick(text.length)).slice(0, pick(200))),
    () => text.slice(0, at) + text.slice(at).replace(/[\d.]+/, WORDS[pick(WORDS.length)]),
  ];
  return Buffer.from(mutations[pick(mutations.length)](), 'latin1');
}

const matrix = (text) => [text, Buffer.from(`%%MatrixMarket matrix ${text}`), readMatrixMarket];

it.each([
  ...fixtureNames(/^(plate-|meshio-|vtk-|bend-(wedge15|quad8))/).map((name) => [
    name,
    fixture(name),
    readMesh,
  ]),
  matrix('coordinate real symmetric\n3 3 3\n1 1 2.5\n3 1 -1\n3 3 4\n'),
  matrix('array integer general\n2 2\n1\n2\n3\n4\n'),
])('damage to %j gives a result or a FemError', (name, bytes, read) => {
  const random = seededRandom(bytes.length);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const once = mutated(bytes, random);
    const damaged = round % 3 ? once : mutated(once, random);
    if (failure(() => read(damaged)) !== 'no error') refused++;
  }
  expect(refused).toBeGreaterThan(ROUNDS / 4);
});

it.each(['plate-22-ascii.msh', 'plate-41-binary.msh', 'meshio-zlib.vtu'])(
  '%s is refused wherever it is cut',
  (name) => {
    const bytes = fixture(name);
    for (let length = 0; length < bytes.length - 1; length++) {
      expect(failure(() => readMesh(bytes.subarray(0, length)))).toMatch(/^(invalid-file|unsupp)/);
    }
  },
);
