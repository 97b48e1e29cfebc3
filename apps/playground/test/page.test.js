// The built site in Chromium, served from a sub-path with no special headers.
import { readVtu } from '@fem/io';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import {
  download,
  drop,
  FEM,
  findChromium,
  linkTo,
  openExample,
  settled,
  startSite,
} from '../scripts/browser.js';

const chromium = findChromium();
if (!chromium) console.warn('Skipping the tests that need chromium.');

const example = (name) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));

function commandLine(name, ...settings) {
  const flags = settings.flatMap((setting) => ['--set', setting]);
  return JSON.parse(
    execFileSync(process.execPath, [
      FEM,
      'solve',
      example(name),
      '--json',
      '--threads',
      '1',
      ...flags,
    ]),
  );
}

function expectSameNumbers(report, expected) {
  expect([report.method, report.unknowns]).toEqual([expected.method, expected.unknowns]);
  for (const key of ['min', 'max', 'integral']) expect(report[key]).toBeCloseTo(expected[key], 9);
}

/** The worker's script, changed so that it blocks until each thread that it invites has come. */
function withRollCall(script) {
  const rollCall = `{
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (!message?.seat) return post.call(this, message);
      const flag = new Int32Array(new SharedArrayBuffer(4));
      post.call(this, { ...message, flag });
      console.log(Atomics.wait(flag, 0, 0, 20000) === 'timed-out' ? 'thread is missing' : 'thread came');
    };
  }`;
  const answer = 'Atomics.store(arguments[0].flag, 0, 1); Atomics.notify(arguments[0].flag, 0); $&';
  return rollCall + script.replace('serve(seat);', answer);
}

/** Its solution is u = x + t. */
const RAMP = `parameters: { slope: 1 }
mesh: { rectangle: { cells: 4 } }
equation: { diffusion: 1, source: 1 }
boundary: [{ on: all, dirichlet: slope*x + t }]
time: { initial: slope*x, end: 1, step: 0.1 }
`;

describe.skipIf(!chromium)('the page', () => {
  let site;
  let page;
  const faults = [];

  function watchForFaults(opened) {
    opened.on('pageerror', (error) => faults.push(error.message));
    opened.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    opened.on(
      'request',
      (request) => new URL(request.url()).origin === site.origin || faults.push(request.url()),
    );
  }

  /** Follows a link in the page that is open, which is much quicker than opening another. */
  async function follow(link) {
    await page.evaluate((hash) => {
      const { document, location, MutationObserver } = globalThis;
      location.hash = hash;
      return new Promise((resolve) => {
        const options = { attributeFilter: ['data-status'] };
        new MutationObserver(() => resolve()).observe(document.querySelector('.pane'), options);
      });
    }, link);
    return settled(page);
  }

  const report = async (label = 'Report JSON') => JSON.parse(await download(page, label));
  const problemText = async (of = page) => String(await download(of, 'Problem YAML'));
  const textOf = (selector) =>
    expect.poll(() => page.locator(selector).first().textContent(), { timeout: 60_000 });

  /** How many pixels of a pane have the full red of an overshoot, and how many the map's yellow. */
  const countColours = (side) =>
    page
      .locator('.pane canvas')
      .nth(side)
      .evaluate(async (canvas) => {
        await new Promise(globalThis.requestAnimationFrame);
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        const counts = { red: 0, yellow: 0 };
        for (let k = 0; k < data.length; k += 4) {
          if (data[k] < 150 || data[k + 2] > 70) continue;
          counts[data[k + 1] < 40 ? 'red' : 'yellow']++;
        }
        return counts;
      });

  beforeAll(async () => {
    site = await startSite();
    page = await site.open({ prepare: watchForFaults });
  });
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => site?.close());

  test("opens on two methods with the command line's numbers, and marks the overshoot", async () => {
    expect(await settled(page)).toEqual(['done', 'done']);
    expectSameNumbers(await report('Report of A'), commandLine('interior-layer.yaml'));
    expectSameNumbers(
      await report('Report of B'),
      commandLine('interior-layer.yaml', 'method=supg'),
    );
    const [afc, supg] = [await countColours(0), await countColours(1)];
    expect(afc.red).toBe(0);
    expect(Math.min(afc.yellow, supg.red)).toBeGreaterThan(1000);
  });

  test('changes the method, an option and the mesh, and shares them in a link', async () => {
    await page.getByRole('slider', { name: 'n', exact: true }).press('Home');
    await page.getByLabel('Method A', { exact: true }).selectOption('afc');
    await page.getByLabel('limiter').selectOption('kuzmin');
    await page.getByLabel('upwindFunction').selectOption('critical');
    await settled(page);
    const expected = commandLine(
      'interior-layer.yaml',
      'parameters.n=8',
      'method={name: afc, limiter: kuzmin}',
    );
    expectSameNumbers(await report('Report of A'), expected);

    await page.getByRole('button', { name: 'Share' }).click();
    await textOf('.notice').toMatch(/The link is/);
    const other = await site.open({ link: page.url().split('#')[1], prepare: watchForFaults });
    await settled(other);
    expect(await problemText(other)).toBe(await problemText());
    expectSameNumbers(JSON.parse(await download(other, 'Report of A')), expected);
    expect(await other.getByLabel('upwindFunction').inputValue()).toBe('critical');
    await other.close();
  });

  test('opens a link of version 1', async () => {
    const link = readFileSync(new URL('fixtures/link-v1.txt', import.meta.url), 'utf8').trim();
    expect(await follow(link)).toEqual(['done', 'done']);
    // FreeFEM and DOLFINx give 1.63443894.
    expect((await report('Report of A')).max).toBeCloseTo(1.63443894, 4);
    expect((await report('Report of B')).method.limiter).toBe('none');
  });

  test('solves on a dropped mesh, and gives it back as VTU, CSV and PNG', async () => {
    await drop(page, { 'mine.msh': readFileSync(example('hemker/hemker.msh')) });
    expect(await settled(page)).toEqual(['done']);
    expect(await problemText()).toMatch(/Boundaries: .*cylinder.*mesh: { file: mine.msh }/s);
    const { max } = await report();
    const vtu = await download(page, 'Solution VTU');
    const { mesh, data } = readVtu(vtu);
    expect([mesh.vertexCount, Math.max(...data[0].values)]).toEqual([5822, max]);
    const rows = String(await download(page, 'Values CSV'))
      .trim()
      .split('\n');
    expect([rows[0], rows.length]).toEqual(['x,y,u', 5823]);
    expect(String((await download(page, 'Picture PNG')).subarray(1, 4))).toBe('PNG');

    const text =
      'mesh: { file: out/a.vtu }\nequation: { reaction: 1, source: { file: a.vtu, name: u } }\nmethod: galerkin';
    await drop(page, { 'a.schema.json': '{}', 'a.vtu': vtu, 'b.yaml': text });
    await settled(page);
    expect((await report()).max).toBeCloseTo(max, 8);

    await drop(page, { 'broken.msh': '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1' });
    await textOf('.notice').toMatch(/broken\.msh/);
    expect(await problemText()).toBe(text);
  });

  test('scrubs and plays in time, with the value under the pointer and a cut line', async () => {
    await follow(linkTo({ text: RAMP }));
    await page.getByRole('slider', { name: 'Time' }).fill('3');
    await textOf('.timeline output').toBe('t = 0.3');
    await page
      .locator('.pane canvas')
      .first()
      .hover({ position: { x: 500, y: 100 } });
    await textOf('.readout').toMatch(/^u = /);
    const [u, x] = (await page.locator('.readout').first().textContent())
      .match(/[\d.]+/g)
      .map(Number);
    expect(u).toBeCloseTo(x + 0.3, 2);

    const handles = page.locator('.handle');
    await handles.nth(2).dragTo(handles.nth(1));
    await textOf('.cut-chart p').toMatch(/^\(0, 0\.5\) to \(0\.(49|5)\d*, 0\.5\)/);
    await handles.nth(0).press('ArrowUp');
    await textOf('.cut-chart p').toMatch(/^\(0, 0\.5\d+\)/);
    await page.getByRole('button', { name: 'Play' }).click();
    await textOf('.timeline output').toBe('t = 1');
  });

  test('marks a fault where it is typed, and offers the word that was meant', async () => {
    await follow(linkTo({ name: 'faulty', text: RAMP }));
    await page.getByRole('textbox', { name: 'The problem file' }).press('Control+End');
    await page.keyboard.insertText('method: supq');
    await textOf('.cm-lintRange-error').toMatch(/^method/);
    await textOf('.verdict').toMatch(/line 6.*Did you mean "supg"/);
    await page.keyboard.press('Backspace');
    await page.keyboard.press('Control+Space');
    await page.locator('.cm-tooltip-autocomplete').getByText('supg', { exact: true }).click();
    await textOf('.pane h2').toMatch(/supg/);
    await expect.poll(() => page.locator('.cm-lintRange-error').count()).toBe(0);
  });

  test('asks before a large problem, cancels it, and goes on', async () => {
    const text =
      'mesh: { rectangle: { cells: 600 } }\nequation: { diffusion: 1 + u^2, source: 99 }\nboundary: [{ on: all, dirichlet: 0 }]';
    expect(await follow(linkTo({ text }))).toEqual(['oversized']);
    await textOf('.verdict').toMatch(/720,000 cells/);
    await page.getByRole('button', { name: 'Solve anyway' }).click();
    await textOf('.solver span').not.toMatch(/^solving $|thread/);
    await page.getByRole('button', { name: 'Cancel' }).click();
    expect(await settled(page)).toEqual(['cancelled']);
    await page.getByLabel('Value of cells').fill('4');
    await page.keyboard.press('Enter');
    expect(await settled(page)).toEqual(['done']);
    expect((await report()).unknowns).toBe(25);
  });

  test('keeps one method in view while the other cannot solve a changed problem', async () => {
    const text = RAMP.replace(/time.*/, 'method: mizukami-hughes')
      .replace(' + t', '')
      .replace('source: 1', 'velocity: [1, 0]');
    expect(await follow(linkTo({ text, rival: { name: 'supg' } }))).toEqual(['done', 'done']);
    const editor = page.getByRole('textbox', { name: 'The problem file' });
    await editor.fill(text.replace('rectangle', 'box').replace('[1, 0]', '[1, 0, 0]'));
    await textOf('.pane + .pane .cost').toMatch(/^125 unknowns/);
    expect(await settled(page)).toEqual(['failed', 'done']);
    expect((await countColours(1)).yellow).toBeGreaterThan(0);
  });

  test('shows markup from a link as text', async () => {
    const markup = '<i id=intruder>a</i>';
    const text = `title: ${markup}\nparameters: { "${markup}": 1 }\nmesh: { interval: {} }`;
    await follow(linkTo({ name: markup, text, rival: { name: markup } }));
    for (const selector of [
      '.problem-title',
      '.verdict',
      '.slider',
      '.picker + .picker option:checked',
    ])
      await textOf(selector).toContain(markup);
    expect(await page.locator('#intruder').count()).toBe(0);
  });

  test("has the command line's numbers for an example in 3D, with its flow from a file", async () => {
    await openExample(page, 'pollutant');
    await page.getByLabel('Value of cells').fill('8');
    await page.keyboard.press('Enter');
    expect(await settled(page)).toEqual(['done']);
    const expected = commandLine('pollutant/pollutant.yaml', 'mesh.box.cells=[8, 3, 3]');
    expectSameNumbers(await report(), expected);
  });

  test("has the command line's numbers for an example with no mesh", async () => {
    await openExample(page, 'sirc-influenza');
    expect(await settled(page)).toEqual(['done']);
    expectSameNumbers(await report(), commandLine('sirc-influenza.yaml'));
  });

  test('has every kind of problem in its gallery, and fits a phone', async () => {
    expect(await page.locator('.gallery h3').allTextContents()).toEqual([
      'Steady',
      'Time-dependent',
      'Adaptive',
      'Discontinuous Galerkin',
      'Coupled',
      '3D',
    ]);
    await page.setViewportSize({ width: 340, height: 700 });
    await follow(linkTo({ text: RAMP, rival: { name: 'sold' } }));
    expect(await page.locator('html').evaluate((html) => html.scrollWidth)).toBe(340);
  });

  test('solves on threads where it is cross-origin isolated', async () => {
    const settings = 'method: supg\nlinear: { solver: direct }\n';
    const text =
      readFileSync(example('interior-layer.yaml'), 'utf8').replace('n: 64', 'n: 200') + settings;
    const messages = [];
    const isolated = await site.open({
      link: linkTo({ text }),
      isIsolated: true,
      async prepare(opened) {
        watchForFaults(opened);
        opened.on('console', (message) => messages.push(message.text()));
        await opened.route(/\/worker-.*js$/, async (route) => {
          const response = await route.fetch();
          const body = withRollCall(await response.text());
          await route.fulfill({ response, body });
        });
      },
    });
    expect(await settled(isolated)).toEqual(['done']);
    const cores = await isolated.evaluate(() => navigator.hardwareConcurrency);
    expect(Number.parseInt(await isolated.locator('.solver span').textContent())).toBe(
      Math.min(cores, 16),
    );
    if (cores > 1)
      expect(new Set(messages.filter((text) => /^thread/.test(text)))).toEqual(
        new Set(['thread came']),
      );
    const expected = commandLine(
      'interior-layer.yaml',
      'parameters.n=200',
      'method=supg',
      'linear.solver=direct',
    );
    expectSameNumbers(JSON.parse(await download(isolated, 'Report JSON')), expected);
  });
});
