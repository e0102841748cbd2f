// Draws the README's picture of the inspector.
import { join } from 'node:path';
import { ByteProperty, array, struct, text, u16 } from 'byteplan';
import { explain } from 'byteplan/inspect';
import { launchChromium } from './chromium.mjs';
import { root } from './tools.mjs';

const Item = struct({ code: text(8), price: text({ value: 9, scale: 2 }, Number) });
const FIELDS = {
  version: u16,
  placedOn: text({ value: 8, format: 'yyyyMMdd' }, Date),
  count: text(2, Number),
  items: array(Item, 'count'),
};
// Plain JavaScript has no decorators yet, so they are called by hand.
class Order {}
for (const [name, type] of Object.entries(FIELDS)) ByteProperty(type)(Order.prototype, name);
const bytes = new TextEncoder().encode('\x00\x012024022903SKU001  000001990SKU002  0000O1250SKU003  000000300');

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1230, height: 396 } });
await page.setContent(explain(Order, bytes).toHtml());
await page.hover('[title="items[0].price"]');
await page.screenshot({ path: join(root, 'docs/inspector.png') });
await browser.close();
