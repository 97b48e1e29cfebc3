import { expect, test } from 'vitest';
import { readPvd, writePvd } from '../src/index.js';

test('a collection comes back in the order of time, with its names whole', () => {
  const entries = [
    { time: 0.5, file: 'a "<b>" & é.vtu' },
    { time: 1e-9, file: 'sub/c.vtu' },
  ];
  expect(readPvd(writePvd(entries))).toEqual(entries.toReversed());
});

test.each([
  [
    '<VTKFile><Collection><DataSet timestep="soon" file="a"/></Collection></VTKFile>',
    /s.pvd: DataSet 1 needs/,
  ],
  ['<VTKFile><Collection><DataSet timestep="" file="a"/></Collection></VTKFile>', /DataSet 1/],
  [
    '<VTKFile><Collection><DataSet part="0" file="a"/><DataSet part="1" file="b"/></Collection></VTKFile>',
    /time 0 has several parts/,
  ],
  ['<VTKFile><UnstructuredGrid/></VTKFile>', /no PVD collection/],
])('%s is refused', (text, message) => {
  expect(() => readPvd(text, 's.pvd')).toThrow(message);
});
