// Draws the picture of the playground, which must have been built.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from './browsers.mjs';
import { root } from './tools.mjs';

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1400, height: 760 } });
await page.goto(pathToFileURL(join(root, 'build/playground/index.html')).href);
await page.waitForSelector('#tree .line');
await page.setInputFiles('#open-layout', join(root, 'examples/files/orders.cpy'));
await page.setInputFiles('#open-data', join(root, 'examples/files/orders.dat'));
await page.getByText('orders.dat').waitFor();
await page.fill('[name=charset]', 'ibm037');
await page.fill('[name=framing]', 'rdw');
await page.waitForSelector('#view:not(.stale) #record3');
await page.click('#record3');
await page.getByText('Record 4', { exact: true }).waitFor();
await page.screenshot({ path: join(root, 'docs/playground.png') });
await browser.close();
