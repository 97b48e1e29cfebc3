// Times solves on 256² squares in the page, beside the command line on one thread.
// After `npm run build`, on a quiet machine: node apps/playground/scripts/speed.js [repeats]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { download, FEM, linkTo, settled, startSite } from './browser.js';

const MOST_RATIO = 1.5;
const repeats = Number(process.argv[2] ?? 5);

const layer = readFileSync(
  new URL('../../../examples/interior-layer.yaml', import.meta.url),
  'utf8',
).replace('n: 64', 'n: 256');
const CASES = {
  supg: `${layer}method: supg\n`,
  'supg, direct': `${layer}method: supg\nlinear: { solver: direct }\n`,
  afc: `${layer}method: afc\n`,
  'galerkin, diffusive': `${layer.replace('eps: 1e-8', 'eps: 1')}method: galerkin\n`,
};

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function inNode(text) {
  const folder = mkdtempSync(join(tmpdir(), 'fem-'));
  const path = join(folder, 'problem.yaml');
  writeFileSync(path, text);
  const output = execFileSync(process.execPath, [FEM, 'solve', path, '--threads', '1', '--json']);
  rmSync(folder, { recursive: true });
  return JSON.parse(output).seconds.total;
}

/** In a new page, so that the code is as cold as in a new process. */
async function inPage(site, text, isIsolated) {
  const page = await site.open({ link: linkTo({ text }), isIsolated });
  await settled(page);
  const { seconds } = JSON.parse(await download(page, 'Report JSON'));
  await page.close();
  return seconds.total;
}

async function timeToOpen(site) {
  const page = await site.open();
  await settled(page);
  const milliseconds = await page.evaluate(() => performance.now());
  await page.close();
  return milliseconds / 1000;
}

const site = await startSite();
try {
  console.log(
    `${cpus().length} cores, ${cpus()[0].model}; Node ${process.versions.node}, Chromium ${site.version}.`,
  );
  console.log(`Seconds from the mesh to the report; the median of ${repeats}.`);
  const rows = {};
  for (const [name, text] of Object.entries(CASES)) {
    const runs = [];
    for (let k = 0; k < repeats; k++)
      runs.push([inNode(text), await inPage(site, text, false), await inPage(site, text, true)]);
    const [node, page, isolated] = [0, 1, 2].map(
      (k) => +median(runs.map((run) => run[k])).toFixed(3),
    );
    rows[name] = { node, page, ratio: +(page / node).toFixed(2), 'page with threads': isolated };
    if (page > MOST_RATIO * node) process.exitCode = 1;
  }
  console.table(rows);
  const openings = [];
  for (let k = 0; k < repeats; k++) openings.push(await timeToOpen(site));
  console.log(`The page opens on its two solutions in ${median(openings).toFixed(2)} s.`);
} finally {
  await site.close();
}
