// Makes docs/images/playground.png, after `npm run build`.
import { fileURLToPath } from 'node:url';
import { settled, startSite } from './browser.js';

const path = fileURLToPath(new URL('../../../docs/images/playground.png', import.meta.url));
const site = await startSite();
try {
  const page = await site.open({ viewport: { width: 1360, height: 820 }, deviceScaleFactor: 1.5 });
  await settled(page);
  await page.getByLabel('Method A', { exact: true }).selectOption('afc');
  await settled(page);
  await page.getByRole('button', { name: 'Solve again' }).click();
  await settled(page);
  // The pictures fade in.
  await page.waitForTimeout(1000);
  await page.screenshot({ path });
} finally {
  await site.close();
}
