import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { launchChromium } from '../../scripts/chromium.mjs';
import { runNode } from '../support/processes.js';

const PAGE = 'build/playground/index.html';
const asked = [];
const server = createServer((request, response) => {
  asked.push(request.url);
  response.setHeader('content-type', 'text/html').end(readFileSync(PAGE));
});
let browser, page, errors;

beforeAll(async () => {
  runNode(['scripts/playground.mjs']);
  browser = await launchChromium();
  await once(server.listen(0, '127.0.0.1'), 'listening');
});
afterAll(async () => {
  server.close();
  await browser?.close();
});
beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1400, height: 800 } });
  errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(pathToFileURL(PAGE).href);
});
afterEach(async () => {
  await page.close();
  expect(errors).toEqual([]);
});

const inView = (selector) => page.locator('#view iframe').first().contentFrame().locator(selector);
const soon = (get) => expect.poll(() => get().catch(String), { timeout: 20_000 });
const valueOf = (path) => soon(() => inView(`[title="${path}"] .value`).textContent({ timeout: 500 }));
const problem = () => soon(() => page.textContent('#problem'));

async function write(source) {
  await page.click('.cm-content');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(source);
}

async function drop(name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(content)], fileName));
      return transfer;
    },
    [name, [...Buffer.from(bytes)]],
  );
  await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
}

test('each example shows its values, and the wrong one its failing field', async () => {
  await valueOf('samples[1].celsius').toBe('-4.5');
  expect(await inView('.error').count()).toBe(0);
  await page.selectOption('#example', { index: 1 });
  await soon(() => inView('#tree .line.failed .name').textContent({ timeout: 500 })).toBe('amount');
  expect(await inView('.byte.failed').count()).toBe(7);
  await page.fill('[name=record]', '1');
  await valueOf('amount').toBe('19.9');
  await page.selectOption('#example', { index: 2 });
  await valueOf('notes[1]').toBe('"GOLD"');
  await page.selectOption('#example', { index: 3 });
  await valueOf('volts[2]').toBe('-2');
  expect(await page.isHidden('#problem')).toBe(true);
});

test('the view follows a dropped file, typing, the options and the hex', async () => {
  await drop('two.bin', [1, 2]);
  await write('struct({ n: u16 })');
  await valueOf('n').toBe('258');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.type('.le');
  await valueOf('n').toBe('513');
  await write(
    "import { struct, u16 } from 'byteplan';\nexport const Word = u16;\nexport const Pair = struct({ m: Word });",
  );
  await page.selectOption('[name=endian]', 'little');
  await page.fill('#hex', '0x05, 00');
  await valueOf('m').toBe('5');
  await page.selectOption('#type', 'Word');
  await valueOf('value').toBe('5');
  await drop('rec.cpy', '01 REC. 05 N PIC 9(4) COMP.');
  await valueOf('n').toBe('1280');
});

test.for([
  ['struct({ n: u16', 'SyntaxError'],
  ['struct({ n: u17 })', 'u17 is not defined'],
  ['struct({ n: bits(99) })', 'n: '],
  ['class A {\n  @ConvertData(2) a;\n}', 'Write struct'],
  ['01 REC.\n05 N PIC Q.', 'line 2'],
  ['<DataEx>', 'line 1'],
  ['', 'Write a codec'],
  ['packed({ digits: 3, decimals: 2 })', 'did you mean scale?'],
])('the layout %j says what is wrong', async ([source, message]) => {
  await write(source || ' ');
  await problem().toContain(message);
});

test('a layout that never ends gives way to the next', async () => {
  await write('for (;;);');
  await page.waitForTimeout(500);
  await write('struct({ all: bytes(rest) })');
  await valueOf('all').toContain('54 48');
});

test('from a static host, nothing is sent and data stays text', async () => {
  const origin = `http://127.0.0.1:${server.address().port}`;
  await page.goto(`${origin}/playground/`);
  const markup = `</script><img src="${origin}/data">`;
  await drop(`${markup}.bin`, markup);
  await write(
    `fetch('${origin}/layout').catch(() => {}); import('${origin}/module').catch(() => {}); struct({ '<b>': string(rest) })`,
  );
  await soon(() => inView('#tree .line:last-child').textContent({ timeout: 500 })).toContain('</script><img');
  await page.waitForTimeout(300);
  expect([await page.locator('img, b').count(), await inView('img, b').count()]).toEqual([0, 0]);
  expect(asked.filter((url) => url !== '/favicon.ico')).toEqual(['/playground/']);
});

test('it follows light and dark, and fits a narrow window', async () => {
  const backgrounds = [];
  for (const [name, colorScheme, width] of [
    ['light', 'light', 1400],
    ['dark', 'dark', 1400],
    ['narrow', 'light', 390],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await page.selectOption('#example', { index: name === 'dark' ? 1 : 0 });
    await valueOf(name === 'dark' ? 'payee' : 'id').toBe(name === 'dark' ? '"Grace"' : '300');
    backgrounds.push(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await page.screenshot({ path: `build/playground/${name}.png`, fullPage: true });
  }
  expect(backgrounds[0]).not.toBe(backgrounds[1]);
});
