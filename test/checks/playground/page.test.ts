import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { PAGE, count, drop, fileAt, page, soon, textOf, usePlayground, valueOf, write } from './user.js';

usePlayground();

const ACCOUNTS = '../shared/samples/copybooks/accounts';
const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);

test('from a static host, nothing is sent and data stays text', async () => {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader('content-type', 'text/html').end(readFileSync(PAGE));
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  await page.goto(`${origin}/playground/`);
  await valueOf('id').toBe('300');
  const markup = `</script><img src="${origin}/data">`;
  await drop({ [`${markup}.bin`]: markup });
  await write(
    `fetch('${origin}/layout').catch(() => {}); eval("import('${origin}/module')").catch(() => {}); struct({ '<b>': string(rest) })`,
  );
  await valueOf('<b>').toContain('</script><img');
  await page.waitForTimeout(300);
  expect(await page.locator('img, b').count()).toBe(0);
  expect(asked.filter((url) => url !== '/favicon.ico')).toEqual(['/playground/']);
});

test('a pane stays where it is under the pointer, and moves with Home, End and PageDown', async () => {
  await write('struct({ all: array(u16, 2000) })');
  await drop({ 'words.bin': [0, 1] }, { times: 2000 });
  await valueOf('all[0]').toBe('1');
  for (const pane of ['#tree', '#hex']) {
    const top = await page.locator(pane).evaluate(({ scrollTop }) => scrollTop);
    const { x, y, height } = await page.locator(pane).boundingBox();
    for (const step of [0, 1, 2]) await page.mouse.move(x + 120 + step, y + height - 3);
    await page.waitForTimeout(300);
    expect(await page.textContent('#status')).toContain('all[');
    expect(await page.locator(pane).evaluate(({ scrollTop }) => scrollTop)).toBe(top);
  }
  await page.focus('#tree');
  for (const [key, path] of [
    ['End', /^all\[1999\]$/],
    ['Home', /^value$/],
    ['PageDown', /^all\[\d\d?\]$/],
  ]) {
    await page.keyboard.press(key);
    await textOf('#value-path').toMatch(path);
  }
});

test('the keyboard alone reaches a bad record, and changes a value', async () => {
  async function tabTo(id) {
    const focused = () =>
      page.evaluate(() => (document.activeElement.shadowRoot?.activeElement ?? document.activeElement).id);
    for (let presses = 0; (await focused()) !== id; presses++) {
      expect(presses).toBeLessThan(30);
      await page.keyboard.press('Tab');
    }
  }
  await tabTo('example');
  await page.keyboard.type('Lines');
  await count().toBe('3 records, 1 bad');
  await tabTo('table');
  await page.keyboard.press('End');
  await valueOf('id').toBe('43');
  await tabTo('tree');
  await page.keyboard.press('End');
  await textOf('#value-path').toBe('amount');
  await tabTo('value');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type('12.5\n');
  await valueOf('amount').toBe('12.5');
  await tabTo('change');
  for (let i = 0; i < 10; i++) await page.keyboard.press('Shift+Tab');
  await tabTo('next-bad');
  await page.keyboard.press('Enter');
  await textOf('#record-title').toBe('Record 2');
});

test('a long text can be read and copied whole', async () => {
  const text = `${'many words '.repeat(40)}end`;
  await write('struct({ note: string(rest) })');
  await drop({ 'note.txt': text });
  await page.click('#view:not(.stale) #tree [title=note]');
  await soon(() => page.inputValue('#value')).toBe(text);
  expect(await page.textContent('#status')).toContain(text);
});

test.runIf(existsSync(`${ACCOUNTS}.cpy`))(
  'on a phone, each value of a host record can be read and copied',
  async () => {
    const [{ value }] = JSON.parse(readFileSync(`${ACCOUNTS}.expected.json`, 'utf8')).records;
    await page.setViewportSize({ width: 390, height: 800 });
    await drop({ ...fileAt(`${ACCOUNTS}.cpy`), ...fileAt(`${ACCOUNTS}.dat`) });
    await textOf('#language').toBe('COBOL copybook');
    await page.fill('[name=charset]', 'ibm037');
    await count().toBe('50 records, none bad');
    for (const [path, expected] of Object.entries(value)) {
      await page.click(`#tree [title=${path}]`);
      await textOf('#value-path').toBe(path);
      expect(await page.inputValue('#value')).toBe(String(expected));
      const isCut = await page
        .locator(`#tree [title=${path}] .value`)
        .evaluate((cell) => cell.scrollWidth > cell.clientWidth || cell.getBoundingClientRect().right > 391);
      expect(isCut, path).toBe(false);
    }
    expect(await pageWidth()).toBe(390);
    await page.screenshot({ path: 'build/playground/narrow.png', fullPage: true });
  },
);

test('it follows light and dark', async () => {
  const backgrounds = [];
  await page.selectOption('#example', { index: 2 });
  await valueOf('payee').toBe('"Grace"');
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    backgrounds.push(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    expect(await pageWidth()).toBe(1400);
    await page.screenshot({ path: `build/playground/${colorScheme}.png` });
    await page.click('summary');
  }
  expect(backgrounds[0]).not.toBe(backgrounds[1]);
});
