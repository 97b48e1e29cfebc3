import { describe, expect, test } from 'vitest';
import { example, inFreshFolder } from './running.js';

const { fem, json, write, read, files } = inFreshFolder();
const layer = [example('interior-layer.yaml'), '--set', 'parameters.n=8'];

describe('compare', () => {
  test('gives each method the report that solve gives it, and a failure its row', async () => {
    const { status, stdout, stderr } = await fem(
      'compare',
      ...layer,
      '--methods',
      'fct,supg,afc:bjk:gammaScale=2',
      '--json',
    );
    const [fct, supg, bjk] = JSON.parse(stdout).methods;
    expect([status, fct.error.code]).toEqual([0, 'unsupported']);
    expect(stderr).toMatch(/^warning: fct failed: fct needs a "time" key/);
    expect(supg.max).toBe((await json('solve', ...layer, '--set', 'method=supg')).max);
    expect([supg.bounds.kept, bjk.bounds.kept]).toEqual([false, true]);
    expect(bjk.method).toMatchObject({ limiter: 'bjk', gammaScale: 2 });
  });

  test('by default runs what applies, and says what does not', async () => {
    const { methods, skipped } = await json('compare', example('manufactured.yaml'));
    expect(methods.map(({ label }) => label)).toEqual(
      expect.arrayContaining(['galerkin', 'supg', 'cip']),
    );
    for (const { errors } of methods) expect(errors.l2).toBeLessThan(0.1);
    expect(skipped.find(({ label }) => label === 'afc').reason).toMatch(/^afc needs degree 1/);
  });

  test('writes tables in which names stay text, and pictures', async () => {
    write(
      'p.yaml',
      `mesh: { polygon: { outline: [[0, 0], [1, 0], [0, 1]], names: ['a_b|%', "<c>", d], size: 0.3 } }
equation: { diffusion: 1, source: 1 }
boundary: [{ on: all, dirichlet: 0 }]
lines: [{ name: cut, from: [0, 0], to: [0.5, 0.5] }]`,
    );
    const outputs = ['t.csv', 't.md', 't.svg', 't.tex'].flatMap((name) => ['-o', name]);
    const { stdout } = await fem(
      'compare',
      'p.yaml',
      '--methods',
      'galerkin,supg',
      '--format',
      'markdown',
      ...outputs,
    );
    expect(files()).toEqual(['p.yaml', 't.csv', 't.lines.svg', 't.md', 't.svg', 't.tex']);
    expect(read('t.md')).toBe(stdout);
    expect(stdout).toContain('| flux a\\_b\\|% | flux \\<c\\> |');
    expect(read('t.tex')).toContain('flux a\\_b\\textbar{}\\% & flux \\textless{}c\\textgreater{}');
    expect(read('t.csv')).toMatch(/^method,status,.*\ngalerkin,ok,.*\nsupg,ok,/);
    expect(read('t.lines.svg')).toMatch(/>galerkin<.*>supg</s);
  });

  test('has a row and a panel for each field of a system', async () => {
    const system = [
      example('reacting-solutes.yaml'),
      '--set',
      'mesh.rectangle.cells=[8, 4]',
      '--set',
      'time.end=0.4',
    ];
    const { stdout } = await fem(
      'compare',
      ...system,
      '--methods',
      'fct,galerkin',
      '--format',
      'csv',
      '-o',
      's.svg',
    );
    const rows = stdout
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const { fields } = await json('solve', ...system, '--set', 'method=fct');
    expect(rows[0].slice(0, 5)).toEqual(['method', 'field', 'status', 'min', 'max']);
    expect(rows.slice(1, 4).map(([method, field, , , max]) => [method, field, +max])).toEqual(
      Object.entries(fields).map(([name, { max }]) => ['fct', name, max]),
    );
    expect(read('s.svg')).toMatch(/acid · fct.*acid · galerkin.*salt · fct.*salt · galerkin/s);
    expect(read('s.lines.svg')).toMatch(/>acid<.*>base<.*>salt</s);
  });

  test('refuses a picture of ODEs before it solves', async () => {
    const { status, stdout, stderr } = await fem(
      'compare',
      example('sirc-influenza.yaml'),
      '-o',
      'u.png',
    );
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/no field to draw/);
  });

  test('gives the estimate of an adaptive solve', async () => {
    const problem = [example('adaptive-layer.yaml'), '--set', 'adapt.maxUnknowns=50'];
    const { stdout } = await fem('compare', ...problem, '--methods', 'afc', '--format', 'csv');
    const [headings, cells] = stdout
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    expect(+cells[headings.indexOf('estimate')]).toBe((await json('solve', ...problem)).estimate);
  });

  test('does not offer a method in place of itself', async () => {
    const { stderr } = await fem('compare', example('layer-1d.yaml'), '--methods', 'dg:const-jump');
    expect(stderr).toMatch(/can solve this problem: .*supg.*So can dg with its default options/);
    expect(stderr).not.toMatch(/ dg,/);
  });

  test('gives up a method at the limit, and fails if none is left', async () => {
    const { status, stdout } = await fem(
      'compare',
      ...layer,
      '--methods',
      'afc',
      '--limit',
      '1e-6',
      '--json',
    );
    expect([status, JSON.parse(stdout).methods[0].error.code]).toEqual([1, 'cancelled']);
  });

  test.each([
    [['--methods', 'supg,afc:bkj'], /Did you mean "bjk"/],
    [['--methods', 'supg', '--set', 'boundary.0.on=lfet'], /Did you mean "left"/],
  ])('refuses %j before it solves', async (args, message) => {
    const { status, stdout, stderr } = await fem('compare', ...layer, ...args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
  });
});

describe('--plugin', () => {
  const plugin = ['--plugin', example('plugin/my-limiter.mjs')];
  const own = ['--set', 'method={name: afc, limiter: imbalance}'];

  test("the tutorial's limiter keeps the bounds, and is sharper than no limiter", async () => {
    const labels = 'afc:none,afc:imbalance,afc:imbalance:power=6';
    const { methods } = await json('compare', ...layer, ...plugin, '--methods', labels);
    expect(methods.map(({ bounds }) => bounds.kept)).toEqual([true, true, true]);
    const [none, two, six] = methods.map(({ norms }) => norms.h1Semi);
    expect([none < two, two < six]).toEqual([true, true]);
    expect((await json('solve', ...layer, ...plugin, ...own)).norms).toEqual(methods[1].norms);
    expect((await fem('methods', 'afc', ...plugin)).stdout).toContain('limiter: imbalance');
    expect((await fem('solve', ...layer, ...own)).status).toBe(2);
  });

  test('a new row runs in converge, and in time', async () => {
    write(
      'm.mjs',
      `export default ({ assembly }) => ({ name: 'mine', summary: 'Galerkin again.', build: assembly.galerkin });`,
    );
    const problem = [example('manufactured.yaml'), '--plugin', 'm.mjs', '--set', 'method=mine'];
    expect((await json('converge', ...problem, '--levels', '3')).levels[2].orders.l2).toBeCloseTo(
      3,
      1,
    );
    expect(
      (await json('solve', ...problem, '--set', 'time={end: 2, step: 0.1, scheme: backward-euler}'))
        .errors.l2,
    ).toBeCloseTo((await json('solve', ...problem)).errors.l2, 6);
  });

  test.each([
    ['export default {', /Cannot use the plugin m.mjs: Unexpected/],
    ['export const a = 1;', /no default export/],
    ['export default { name: "supg", summary: "", build() {} };', /"supg" is taken/],
    ['export default { name: "x", summary: "", biuld() {} };', /Did you mean "build"/],
  ])('refuses %s', async (code, message) => {
    write('m.mjs', code);
    const { status, stderr } = await fem('methods', '--plugin', 'm.mjs');
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
