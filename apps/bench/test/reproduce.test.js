import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { agrees } from '../src/reproduce/entries.js';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const root = mkdtempSync(join(tmpdir(), 'fem-reproduce-'));
afterAll(() => rmSync(root, { recursive: true }));

/** −u″ = source, which linear elements solve exactly at the nodes: the maximum is source/8. */
const problem = (source) => `
mesh: { interval: { cells: 4 } }
equation: { diffusion: 1, source: ${source} }
boundary: [{ on: all, dirichlet: 0 }]
`;

/** A paper of the given rows. A run notes in a file that it has been made. */
function shelf(name, rows) {
  const papers = join(root, name);
  const folder = join(papers, 'rod');
  mkdirSync(folder, { recursive: true });
  const write = (file, text) => writeFileSync(join(folder, file), text);
  const log = join(papers, 'log');
  writeFileSync(join(papers, 'package.json'), '{ "type": "module" }');
  write('rod.yaml', problem(1));
  write(
    'paper.js',
    `import { appendFileSync } from 'node:fs';
    const measure = ({ problem }) => appendFileSync(${JSON.stringify(log)}, problem.spec.title + ' ');
    const run = (title, cost, more) => ({ problem: 'rod.yaml', set: { title }, cost, measure, ...more });
    const forever = () => { for (;;); };
    export default {
      authors: '<b>A & B</b>',
      title: 'A rod',
      tables: [{ title: 'Table 1', rowHeading: 'row', columns: { max: 'maximum' }, rows: [${rows}] }],
    };`,
  );
  const start = (...flags) =>
    spawn(process.execPath, [
      main,
      'reproduce',
      '--papers',
      papers,
      '--folder',
      join(papers, 'out'),
      '--jobs',
      '1',
      '--json',
      ...flags,
    ]);
  return {
    papers,
    write,
    start,
    run: (...flags) => ended(start(...flags)),
    made: () => (existsSync(log) ? readFileSync(log, 'utf8').trim() : ''),
  };
}

async function ended(child) {
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (text) => (stdout += text));
  child.stderr.on('data', (text) => (stderr += text));
  const status = await new Promise((resolve) => child.on('close', resolve));
  const paper = stdout && JSON.parse(stdout).papers[0];
  return { status, stderr, paper, verdicts: paper.entries?.map(({ verdict }) => verdict) };
}

test.each([
  [0.05637, '5.636e-2', { digits: 1 }, true],
  [0.05638, '5.636e-2', { digits: 1 }, false],
  [1.002, '1.000', { digits: 1 }, false],
  [-0.1203, '-0.120', { digits: 0 }, true],
  [103, '100', { relative: 0.02 }, false],
  [2e-9, '0', { absolute: 3e-9 }, true],
  [0.4, '0', { digits: 1, absolute: 3e-9 }, false],
  [0.04, '0.0', { digits: 1 }, true],
  [NaN, '1', { digits: 1, relative: 1 }, false],
])('%d against %s, with %o', (value, printed, tolerance, expected) => {
  expect(agrees(value, printed, tolerance)).toBe(expected);
});

test(
  'each verdict is given, cheap runs go first, and the report is one page',
  { timeout: 120_000 },
  async () => {
    const { run, made, papers } = shelf(
      'verdicts',
      `{ label: 'right', published: '0.1250', run: run('b', 0.2, { picture: 'The rod' }), known: 'Not needed.' },
     { label: 'misprint', published: '0.1520', run: run('a', 0.1), known: 'Two digits are swapped.' },
     { label: 'wrong', published: '0.1300', run: run('a', 0.1) },
     { label: 'broken', published: '0.1250', run: run('c', 0.3, { problem: 'absent.yaml' }), known: 'No excuse.' },
     { label: 'stalled', published: '0.1250', run: run('d', 0.4, { compute: () => ({ measures: { max: 0.125, converged: 0 } }) }) },
     { label: 'large', published: '0.1250', run: run('e', 5000) }`,
    );
    const { status, paper, verdicts } = await run();
    expect(verdicts).toEqual([
      'reproduced',
      'known',
      'unexplained',
      'unexplained',
      'unexplained',
      'not-run',
    ]);
    expect(paper.entries[2].difference).toBeCloseTo(-0.005, 12);
    expect([status, made()]).toEqual([0, 'a b']);
    const page = readFileSync(join(papers, 'out/report.html'), 'utf8');
    expect(page).toContain('src="data:image/png;base64,');
    expect(page).not.toMatch(/<b>|(src|href)="(?!data:|#)/);
  },
);

test(
  'an interrupted run resumes, a changed problem is solved anew, and a regression fails',
  { timeout: 120_000 },
  async () => {
    const { start, run, made, write } = shelf(
      'resume',
      `{ label: 1, published: '0.1250', run: run('a', 0.1) },
     { label: 2, published: '0.1250', run: run('b', 0.2) },
     { label: 3, published: '0.1250', run: run('c', 2, { compute: forever }) }`,
    );
    const child = start('--verbose');
    child.stderr.on('data', (text) => String(text).includes('2 of 3') && child.kill('SIGINT'));
    expect(await ended(child)).toMatchObject({
      status: 130,
      verdicts: ['reproduced', 'reproduced', 'not-run'],
    });

    const limited = await run('--limit', '2', '--record');
    expect(limited.paper.entries[2].reason).toBe('Stopped after 2 s.');
    expect([limited.status, made()]).toEqual([0, 'a b']);

    write('rod.yaml', problem(2));
    const changed = await run('--quick');
    expect([changed.status, made()]).toEqual([1, 'a b a b']);
    expect(changed.paper.regressions[0]).toMatch(
      /Table 1 \| 1 \| maximum: it was 0.12500.*now 0.25000/,
    );

    // Too little time is no fault in the full run, but the quick one must run all that it takes.
    expect((await run('--fresh', '--budget', '0.01')).status).toBe(0);
    expect((await run('--fresh', '--budget', '0.01', '--quick')).status).toBe(1);
  },
);

test.each([
  [['rood'], /No paper has "rood".*Did you mean "rod"/],
  [['--budget', 'soon'], /such as 90/],
])('%j is refused', async (flags, message) => {
  const { status, stderr } = await shelf('refusals', '').run(...flags);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});
