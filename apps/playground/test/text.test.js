// The parts that read and write the text of a problem.
import { parseProblem } from '@fem/problem';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { pathBefore } from '../src/editor/path.js';
import { isNamedIn } from '../src/files/names.js';
import { readNumber } from '../src/numbers.js';
import { knobsOf } from '../src/problem/knobs.js';
import { movedTo, starterProblem } from '../src/problem/starter.js';
import { inline, problemData, withValue } from '../src/problem/yaml-edit.js';

describe('writing a value', () => {
  test.each([
    ['a: { b: 1, c: 2 } # note\n', ['a', 'b'], 1e-8, 'a: { b: 1e-8, c: 2 } # note\n'],
    ['a: { b: 1 }\n', ['a', 'c'], [1, 2], 'a: { b: 1, c: [1, 2] }\n'],
    ['a: {}\n', ['a', 'c'], 2, 'a: { c: 2 }\n'],
    ['a:\n  b: 1 # note\nd: 3', ['a', 'c'], 2, 'a:\n  b: 1 # note\n  c: 2\nd: 3'],
    ['a:\n  b: 1\n  c: 2\nd: 3\n', ['a'], 'supg', 'a: supg\nd: 3\n'],
    ['a:\nd: 3\n', ['a'], 'supg', 'a: supg\nd: 3\n'],
    ['a:\n  - 1\n\n# end\n', ['m'], { name: 'afc' }, 'a:\n  - 1\nm: { name: afc }\n\n# end\n'],
    ['a: 1', ['b', 'c'], 2, 'a: 1\nb: { c: 2 }'],
    ['{"a": 1}', ['b'], 'x', '{"a": 1, b: x}'],
    ['a: [1', ['b'], 2, 'a: [1'],
  ])('into %j at %j', (text, path, value, expected) => {
    expect(withValue(text, path, value)).toBe(expected);
  });

  test('any text stays that text', () => {
    const staysText = (text) => {
      expect(parse(`a: [${inline(text)}]`)).toEqual({ a: [text] });
    };
    fc.assert(fc.property(fc.string(), staysText), { seed: 1, numRuns: 500 });
    ['true', '1e3', 'a #b', 'a\nb: 1', '*a', ''].forEach(staysText);
  });
});

test.each([
  ['holds itself', 'method: &a { name: supg, tau: *a }'],
  ['cannot be printed', 'method: { name: { toString: 1 } }'],
  ['nests without end', `a: ${'['.repeat(5000)}${']'.repeat(5000)}`],
])('a text that %s gives the controls no data', (_, text) => {
  expect(problemData(text)).toBeUndefined();
});

describe('sliders', () => {
  const knobs = (text) => knobsOf(parse(text));

  test('a box takes a number, and not just the start of a text', () => {
    expect([' 1e-3 ', '0,125', '2,5', '−4'].map(readNumber)).toEqual([0.001, 0.125, 2.5, -4]);
    for (const text of ['1/3', '2*eps', '1e-', '1,000', '']) expect(readNumber(text)).toBeNaN();
  });

  test('a parameter that counts cells is the slider of the mesh, and stays whole', () => {
    const [n, eps, ...rest] = knobs(
      'parameters: { n: 10, eps: 1e-8, k: 2*eps }\nmesh: { rectangle: { cells: [n, n] } }',
    );
    expect(rest).toEqual([]);
    expect(n.stops(10).every(Number.isInteger)).toBe(true);
    expect(eps.stops(1e-8)).toEqual(expect.arrayContaining([1e-10, 1e-8, 1e-3, 0.1]));
  });

  test.each([
    ['{ rectangle: { cells: [24, 40] } }', 12, ['rectangle', 'cells'], [12, 20]],
    ['{ voronoi: { cells: 100 } }', 50, ['voronoi', 'cells'], 50],
    ['{ polygon: { size: 0.1 + abs(y) } }', 2, ['polygon', 'size'], '2*(0.1 + abs(y))'],
    ['{ polygon: { size: 2*(0.1 + abs(y)) } }', 1, ['polygon', 'size'], '0.1 + abs(y)'],
    ['{ polygon: { size: 2*(x) + (y) } }', 3, ['polygon', 'size'], '3*(2*(x) + (y))'],
    ['{ file: a.msh }', 2, ['refine'], 2],
  ])('the mesh %s has one', (mesh, value, path, written) => {
    const [knob] = knobs(`mesh: ${mesh}`);
    expect([knob.path, knob.written(value)]).toEqual([['mesh', ...path], written]);
  });
});

describe('a dropped mesh', () => {
  const summary = {
    file: 'a: b.msh',
    dimension: 2,
    length: 3,
    boundaries: ['wall', 'x\ntitle: y'],
    regions: [],
  };

  test('gets a problem that its names cannot change', () => {
    const { spec } = parseProblem(starterProblem(summary));
    expect([spec.mesh.file, spec.title]).toEqual(['a: b.msh', undefined]);
  });

  test('is known to a problem by its whole name', () => {
    const text = 'mesh: { file: out/mesh (1).msh } # data.vtu';
    const names = ['mesh (1).msh', 'data.vtu', 'a.vtu', 'mesh 1.msh'];
    expect(names.map((name) => isNamedIn(text, name))).toEqual([true, true, false, false]);
  });

  test('keeps the problem only if it has the groups that this names', () => {
    const on = (name) => `mesh: { file: old.msh }\nboundary: [{ on: [${name}], dirichlet: 0 }]`;
    expect(movedTo(on('wall'), summary)).toBe(on('wall').replace('old.msh', '"a: b.msh"'));
    expect(movedTo(on('inlet'), summary)).toBeUndefined();
  });
});

test.each([
  ['', [], true],
  ['mesh:\n  rectangle:\n    cells: 3\n    ', ['mesh', 'rectangle'], true],
  ['mesh:\n  rectangle: { cells: [3, 4], shape: ', ['mesh', 'rectangle', 'shape'], false],
  ['mesh: { file: a }\n\nboundary:\n  - { on: "a: {", ', ['boundary'], true],
  ['boundary:\n  - on: a\n    ', ['boundary'], true],
  ['time: { end: 1 }\nmethod: ', ['method'], false],
])('completion knows where the end of %j is', (text, path, isKey) => {
  expect(pathBefore(text)).toEqual({ path, isKey });
});
