// Drives the built site in Chromium, for the tests, the benchmark and the manual's picture.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deflateSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { ISOLATION_HEADERS } from './isolation.js';

/** The command line, to compare the page with. */
export const FEM = fileURLToPath(new URL('../../cli/bin/fem.js', import.meta.url));

const DIST = new URL('../dist/', import.meta.url);
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};
const FLAGS = [
  // WebGL without a graphics card.
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-accelerated-2d-canvas',
  '--disable-gpu-compositing',
  '--disable-quic',
];

/** The program that CHROMIUM names, or the first on the path. Undefined if there is none. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM ?? candidates.find(existsSync);
}

/** A plain static server, with the site at /plain/, and cross-origin isolated at /isolated/. */
async function serve() {
  const server = createServer(async ({ url }, response) => {
    const [, folder, path] = /^\/(plain|isolated)\/(assets\/[\w.-]+)?$/.exec(url) ?? [];
    const file = path ?? 'index.html';
    const body = folder && (await readFile(new URL(file, DIST)).catch(() => undefined));
    response.writeHead(body ? 200 : 404, {
      'Content-Type': TYPES[extname(file)] ?? 'application/octet-stream',
      ...(folder === 'isolated' && ISOLATION_HEADERS),
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return server;
}

/** Starts a server and a browser. `open` gives a new page, and its other options are Playwright's. */
export async function startSite() {
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  const server = await serve();
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    origin,
    version: browser.version(),
    async open({ link = '', isIsolated = false, prepare, ...options } = {}) {
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
      page.setDefaultTimeout(60_000);
      await prepare?.(page);
      await page.goto(`${origin}/${isIsolated ? 'isolated' : 'plain'}/#${link}`);
      return page;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** A share link, made as docs/playground.md describes it. */
export const linkTo = (content) =>
  `v1.${deflateSync(JSON.stringify(content)).toString('base64url')}`;

/** Waits until no solve runs, and returns how each pane's ended. */
export async function settled(page) {
  const statuses = await page.waitForFunction(() => {
    const panes = [...globalThis.document.querySelectorAll('.pane:not([hidden])')];
    const all = panes.map((pane) => pane.dataset.status);
    return all.length > 0 && !all.includes('running') && all;
  });
  return statuses.jsonValue();
}

/** Drops files, given as { name: text or bytes }, on the editor. Waits until the page has reacted. */
export async function drop(page, files) {
  const entries = Object.entries(files).map(([name, content]) => [
    name,
    Buffer.from(content).toString('base64'),
  ]);
  await page.locator('.cm-content').evaluate((target, entries) => {
    const { DataTransfer, DragEvent, MutationObserver, document } = globalThis;
    const dataTransfer = new DataTransfer();
    for (const [name, base64] of entries)
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name),
      );
    target.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    return new Promise((resolve) => {
      const observer = new MutationObserver(() => resolve());
      observer.observe(document.querySelector('.pane'), { attributeFilter: ['data-status'] });
      observer.observe(document.querySelector('.notice'), { childList: true });
    });
  }, entries);
}

export async function openExample(page, name) {
  await page.getByRole('button', { name: 'Examples' }).click();
  await page.locator(`.example[data-name="${name}"]`).click();
}

/** The bytes of the download with this label, such as "Report JSON". */
export async function download(page, label) {
  await page.getByRole('button', { name: 'Download' }).click();
  const started = page.waitForEvent('download');
  await page.getByRole('button', { name: label }).click();
  return readFile(await (await started).path());
}
