import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { array, at, bits, padding, redefines, encode, flag, rest, string, struct, u16, u8 } from 'byteplan';
import { explain } from 'byteplan/inspect';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { assertRows, rowsOfArrow } from '../support/tables.js';
import { launchChromium } from '../../scripts/browsers.mjs';
import { runNode } from '../support/processes.js';

const bundle = (input) =>
  buildSync({ ...input, bundle: true, minify: true, format: 'esm', target: 'es2022', write: false }).outputFiles[0]
    .contents;
const RECORD = [0x8c, 0x63, 0xb9, 0xe6, ...Buffer.from('  0042')];

/** Uses a generated module, and then breaks the policy once, to show that it holds. */
const WITHOUT_LIBRARY = `
  const violations = [];
  addEventListener('securitypolicyviolation', ({ sample }) => {
    if (violations.push(sample) === 1) document.title = JSON.stringify({ payment, text: text.replaceAll(' ', '_'), error, first: sample });
  });
  const { decodePayment, encodePayment } = await import('/payment.js');
  const bytes = encodePayment({ id: 42, payee: 'Zoë', amount: 19.9 });
  const [payment, text] = [decodePayment(new DataView(bytes.buffer)), new TextDecoder().decode(bytes)];
  let error;
  try { decodePayment(bytes.subarray(0, 20)); } catch (thrown) { error = { ...thrown }; }
  try { eval('on purpose'); } catch {}`;

const server = createServer((request, response) => {
  if (request.url === '/page.js')
    return response
      .setHeader('content-type', 'text/javascript')
      .end(bundle({ entryPoints: ['test/checks/page.ts'] }));
  if (request.url === '/precompiled.js') {
    const contents = runNode(['dist/esm/cli.js', 'precompile', 'test/checks/stock.ts']);
    return response.setHeader('content-type', 'text/javascript').end(bundle({ stdin: { contents } }));
  }
  if (request.url === '/payment.js') {
    const contents = runNode(['dist/esm/cli.js', 'generate', 'examples/files/payment.ts']);
    return response.setHeader('content-type', 'text/javascript').end(bundle({ stdin: { contents, loader: 'ts' } }));
  }
  if (request.url === '/alone')
    return response
      .setHeader(
        'content-security-policy',
        "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'",
      )
      .setHeader('content-type', 'text/html')
      .end('<!doctype html><script type="module" src="/alone.js"></script>');
  if (request.url === '/alone.js')
    return response.setHeader('content-type', 'text/javascript').end(WITHOUT_LIBRARY);
  if (request.url === '/stocks') {
    // In two pieces, cut inside a character.
    response.write(Uint8Array.from([...RECORD, 0x0a, RECORD[0]]));
    return setTimeout(() => response.end(Uint8Array.from(RECORD.slice(1))), 50);
  }
  if (request.url.includes('strict')) response.setHeader('content-security-policy', "script-src 'self'");
  const scripts = request.url.includes('precompiled') ? ['precompiled', 'page'] : ['page'];
  response
    .setHeader('content-type', 'text/html')
    .end(`<!doctype html>${scripts.map((name) => `<script type="module" src="/${name}.js"></script>`).join('')}`);
});
let browser;

beforeAll(async () => {
  browser = await launchChromium();
  await once(server.listen(0, '127.0.0.1'), 'listening');
});
afterAll(async () => {
  server.close();
  await browser?.close();
});

async function newPage(options?) {
  const page = await browser.newPage(options);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  return { page, errors };
}

// This keeps the bundle from growing unnoticed.
test('a bundle of the field decorators, u16, decode and encode is at most 62 KB', () => {
  const contents =
    "export { ByteProperty, ConvertData, Embeddable, Iteration, decode, encode, u16 } from 'byteplan';";
  const { length } = gzipSync(bundle({ stdin: { contents, resolveDir: '.' } }));
  console.log(`The bundle is ${length} bytes, minified and gzipped.`);
  expect(length).toBeLessThanOrEqual(62_000);
});

test.for([
  ['no policy', '/', 0],
  ['a policy that forbids eval', '/strict', 1],
  ['that policy and compile: false', '/strict?walk', 0],
  ['that policy and a precompiled module', '/strict?precompiled', 0],
])('CP949 records and a fetch stream, with $0', async ([, path, violations]) => {
  const { page, errors } = await newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
  await expect.poll(async () => errors[0] ?? (await page.title()), { timeout: 30_000 }).not.toBe('');
  const stock = { name: '똠방', price: 42 };
  expect(errors).toEqual([]);
  expect(JSON.parse(await page.title())).toEqual({
    bytes: RECORD,
    decoded: stock,
    streamed: [stock, stock],
    violations,
    precompiled: path.includes('precompiled'),
  });
});

test('a generated module under a policy that allows only its own scripts', async () => {
  const { page, errors } = await newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/alone`);
  await expect.poll(async () => errors[0] ?? (await page.title()), { timeout: 30_000 }).not.toBe('');
  expect(errors).toEqual([]);
  expect(JSON.parse(await page.title())).toEqual({
    payment: { id: 42, payee: 'Zoë', amount: 19.9 },
    text: '000042Zoë____0001990',
    error: { name: 'DecodeError', code: 'short-input', path: 'amount', offset: 14 },
    first: expect.stringContaining('on purpose'),
  });
});

test.for(['/?arrow', '/strict?walk&arrow'])('toArrow of a fetch stream, at %s', async (path) => {
  const { page, errors } = await newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}${path}`);
  await expect.poll(async () => errors[0] ?? (await page.title()), { timeout: 30_000 }).not.toBe('');
  expect(errors).toEqual([]);
  const { arrow, violations } = JSON.parse(await page.title());
  expect(violations).toBe(0);
  assertRows(rowsOfArrow(Uint8Array.from(arrow)), '{"name":"똠방","price":42}\n'.repeat(2));
});

describe('the HTML view', () => {
  const Item = struct({ on: flag, level: bits(7), id: u16 });
  const Message = struct({ note: string(u8), items: array(Item, rest) });
  const note = '<img src=x onerror=alert(1)>';
  const pageOf = (length) =>
    explain(
      Message,
      encode(Message, { note, items: Array.from({ length }, (_, id) => ({ on: true, level: 5, id })) }),
    ).toHtml();
  const lit = (page, selector) => page.locator(selector).allTextContents();

  test('pointing at a byte or a field lights the other, and so does the keyboard', async () => {
    const { page, errors } = await newPage();
    await page.setContent(pageOf(3));
    await page.hover('.byte[data-byte="32"]');
    expect(await lit(page, '#tree .lit .name')).toEqual(['on', 'level']);
    await page.hover('[title="items[2].id"]');
    expect(await lit(page, '.byte.lit')).toEqual(['00', '02']);
    expect(await page.textContent('#status')).toContain('items[2].id');

    await page.focus('#tree');
    await page.keyboard.press('ArrowUp');
    expect(await lit(page, '.byte.lit')).toEqual(['85']);
    await page.focus('#hex');
    await page.keyboard.press('ArrowLeft');
    expect(await page.textContent('#status')).toContain('items[1].id');

    await page.click('[title="items"]');
    expect(await page.locator('[title="items[0]"]').count()).toBe(0);
    expect(await page.textContent('[title="note"] .value')).toContain(note);
    expect([await page.locator('img').count(), errors]).toEqual([0, []]);
  });

  test.for(['#tree', '#hex'])('%s stays where it is under a pointer on its last line', async (pane) => {
    const { page } = await newPage({ viewport: { width: 1300, height: 505 } });
    await page.setContent(pageOf(2000));
    const { x, y, height } = await page.locator(pane).boundingBox();
    for (const step of [0, 1, 2]) await page.mouse.move(x + 120 + step, y + height - 2);
    await page.waitForTimeout(300);
    expect(await page.textContent('#status')).toContain('items[');
    expect(await page.locator(pane).evaluate(({ scrollTop }) => scrollTop)).toBe(0);
  });

  test('a byte of a target, or under several views, lights all the fields that hold it', async () => {
    const { page, errors } = await newPage();
    const word = struct({ whole: u16, low: redefines('whole', u8), name: redefines('whole', string(2)) });
    await page.setContent(
      explain(
        struct({ body: padding(rest), word: at(u8, word, { in: 'body' }) }),
        Uint8Array.of(9, 0xff, 2, 1),
      ).toHtml(),
    );
    await page.hover('.byte[data-byte="1"]');
    expect(await lit(page, '#tree .lit .name')).toEqual(['body', 'whole', 'low', 'name']);
    expect(await page.textContent('#status')).toContain('word.low');
    await page.hover('[title="word.whole"]');
    expect(await lit(page, '.byte.lit')).toEqual(['ff', '02']);
    await page.hover('[title="word (offset)"]');
    expect(await lit(page, '.byte.lit')).toEqual(['01']);
    expect([await page.textContent('[title="word.name"] .value'), errors]).toEqual([
      expect.stringContaining('not valid'),
      [],
    ]);
  });

  test('a large message has only the lines in sight, in light and in dark', async () => {
    const backgrounds = [];
    for (const colorScheme of ['light', 'dark']) {
      const { page } = await newPage({ colorScheme });
      await page.setContent(pageOf(60_000));
      await page.locator('#hex').evaluate((pane) => (pane.scrollTop = pane.scrollHeight));
      await page.hover('.byte[data-byte="180028"]');
      expect(await page.getAttribute('#tree .lit', 'title')).toBe('items[59999].id');
      expect(await page.locator('.line').count()).toBeLessThan(200);
      backgrounds.push(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    }
    expect(backgrounds[0]).not.toBe(backgrounds[1]);
  });
});
