import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import {
  change,
  count,
  drop,
  examples,
  page,
  press,
  problem,
  saved,
  soon,
  textOf,
  usePlayground,
  valueOf,
  write,
} from './user.js';

usePlayground();

const LINES = 'struct({ id: text(2, Number), name: text(4) })';

test('hex is read as people write it, and a mistake has its place', async () => {
  await write('struct({ all: bytes(rest) })');
  for (const [hex, bytes] of [
    ['0x1, 0x2, 0x3, 0x4', '01 02 03 04'],
    ['aa:bb', 'aa bb'],
    ['1 2 3 4', '01 02 03 04'],
    ["b'\\x01\\x02'", '01 02'],
    ['{0x01}', '01'],
  ]) {
    await page.fill('#data', hex);
    await valueOf('all').toBe(bytes);
  }
  await page.fill('#data', '01\n02 0g');
  await textOf('#data-problem').toBe('Line 2, column 5 of the hex: "g" is no hex digit.');
  await page.fill('#data', '00000000: 0102');
  await textOf('#data-problem').toContain('an address');
  await page.fill('#data', '01 123');
  await textOf('#data-problem').toContain('column 4');
  expect(await page.getAttribute('#view', 'class')).toBe('stale');
});

test('text is in the chosen charset, and keeps its line ends', async () => {
  await write(LINES);
  await drop({ 'two.txt': '01Ada \r\n02Bob \r\n' });
  await page.fill('[name=framing]', 'lines');
  await page.selectOption('#data-form', 'text');
  await soon(() => page.inputValue('#data')).toBe('01Ada \n02Bob \n');
  await page.fill('#data', '03Eve \n');
  await valueOf('id').toBe('3');
  expect(String(await saved('Bytes'))).toBe('03Eve \r\n');
  await page.fill('[name=charset]', 'latin1');
  await page.waitForTimeout(300);
  await page.fill('#data', '03\n한');
  await textOf('#data-problem').toContain('Line 2 of the text: iso-8859-1 has no "한"');
});

test('the label follows an edit, and the box stays for a large file', async () => {
  await write('struct({ n: u16 })');
  await drop({ 'two.bin': [1, 2] });
  await textOf('#data-name').toBe('two.bin, 2 bytes');
  await page.fill('#data', '01 02 03 04');
  await textOf('#data-name').toBe('two.bin, 4 bytes, changed');
  await drop({ 'large.bin': [0, 1] }, { times: 20_000 });
  await count().toBe('20,000 records, none bad');
  await page.fill('#go-to', '15000');
  await textOf('#data-part').toContain('2 bytes from byte 29998');
  await page.fill('#data', '0102');
  await valueOf('n').toBe('258');
  const bytes = await saved('Bytes');
  expect([bytes.length, ...bytes.subarray(29_996, 30_002)]).toEqual([40_000, 0, 1, 1, 2, 0, 1]);
});

test('a file that is dropped on the view loads', async () => {
  await write('struct({ n: u16 })');
  expect(await drop({ 'two.bin': [1, 2] }, { on: '#tree' })).toBe(true);
  await valueOf('n').toBe('258');
});

test('of 21 MB only what is in sight is drawn, before its layout and with a byte too many', async () => {
  await drop({ 'large.txt': '000042Ada     0001990' }, { times: 1e6, more: [0x30] });
  await textOf('#record-place').toContain('21,000,001 bytes');
  await page.focus('#hex');
  await page.keyboard.press('End');
  await page.waitForSelector('.byte[data-byte="21000000"]');
  expect(await page.locator('.line, .row').count()).toBeLessThan(200);
  await write('struct({ id: text(6, Number), payee: text(8), amount: text(7, Number) })');
  await count().toBe('1,000,001 records, 1 bad');
  await press('Next bad');
  await textOf('#record-error').toContain('do not divide into records of 21 bytes');
  await textOf('.row[aria-selected=true] [role=rowheader]').toBe('✗ 1000001');
  expect(await page.locator('.line, .row').count()).toBeLessThan(200);
});

test('one record of millions of elements lists the first of them', async () => {
  await write('struct({ all: array(u32, rest) })');
  await drop({ 'large.bin': [0, 0, 0, 7] }, { times: 2e6 });
  await valueOf('all[0]').toBe('7');
  await page.focus('#tree');
  await page.keyboard.press('End');
  await textOf('#status').toMatch(/\(more\).* 19\d{5} elements/);
});

test('bad records are marked, and each leads to the next', async () => {
  await write(LINES);
  await page.fill('[name=framing]', 'lines');
  await drop({ 'five.txt': '01Ada\nx2Bob\n03Eve\n0yTom\n05Sue\n' });
  await count().toBe('5 records, 2 bad');
  await soon(() => page.locator('.row.bad [role=rowheader]').allTextContents()).toEqual(['✗ 2', '✗ 4']);
  await textOf('#record-title').toBe('Record 2');
  await press('Next bad');
  await textOf('#record-error').toContain('id at byte 18 (record 4, line 4)');
  await page.click('#record2');
  await valueOf('name').toBe('"Eve"');
  await press('Previous bad');
  await textOf('#record-title').toBe('Record 2');

  expect(String(await saved('CSV'))).toBe('id,name\n1,Ada\n3,Eve\n5,Sue\n');
  await textOf('#report').toBe('Saved five.csv. 2 bad records left out');
  expect(String(await saved('JSON Lines')).split('\n')[1]).toBe('{"id":3,"name":"Eve"}');
});

test.for([
  ['lines', '30 31 41 0a 78 0a 30 32 42 0a', '30 31 41 0a 78 0a 30 32 5a db 0a'],
  ['prefix:u8', '03 30 31 41 01 78 03 30 32 42', '03 30 31 41 01 78 04 30 32 5a db'],
  ['slip', '30 31 41 c0 78 c0 30 32 42 c0', '30 31 41 c0 78 c0 30 32 5a db dd c0'],
])('under %s, a value is changed beside a bad record, and nothing else is', async ([framing, before, after]) => {
  await write('struct({ id: text(2, Number), name: string(rest) })');
  await page.fill('[name=framing]', framing);
  await page.fill('[name=charset]', 'latin1');
  await page.fill('#data', before);
  await count().toBe('3 records, 1 bad');
  await page.click('#record2');
  await valueOf('id').toBe('2');
  await change('id', '100');
  await textOf('#value-note').toContain('id at byte');
  await change('name', 'ZÛ');
  await valueOf('name').toBe('"ZÛ"');
  expect((await saved('Bytes')).toString('hex')).toBe(after.replaceAll(' ', ''));
});

test('a field is changed also where its JSON has another name, or is of a type of its own', async () => {
  await write(`import { Expose } from 'class-transformer';
    import { Decimal } from 'decimal.js';
    const json = { to: String, from: (plain) => new Decimal(plain) };
    class Row {
      @Expose({ name: 'the_id' }) @ConvertData(2) id!: number;
      @ByteProperty(text({ value: 4, scale: 2 }, String).map((exact) => new Decimal(exact), String, { json })) price!: Decimal;
    }`);
  await drop({ 'row.txt': '010250' });
  await valueOf('price').toBe('2.5');
  await change('id', '7');
  await valueOf('id').toBe('7');
  await change('price', '12.75');
  await valueOf('price').toBe('12.75');
  expect(String(await saved('Bytes'))).toBe('071275');
});

test('guess finds the flags of a host file', async () => {
  await drop(examples('orders.cpy', 'orders.dat'));
  await textOf('#language').toBe('COBOL copybook');
  await press('Guess');
  await textOf('#report').toContain('Guessed: --charset ibm037 --framing rdw');
  await textOf('#record-error').toContain('quantity at byte 153 (record 4)');
  await press('--charset ibm273');
  await press('--skip-last 1');
  await count().toBe('6 records, 1 bad');
  expect(await page.inputValue('[name=charset]')).toBe('ibm273');
});

test('advice can be followed', async () => {
  await write('struct({ n: u8 })');
  await page.fill('[name=framing]', 'prefix:u8');
  await page.fill('#data', '02 07 08');
  await press('--allow-trailing');
  await count().toBe('1 record, none bad');

  await page.fill('[name=charset]', 'klingon');
  await write(LINES);
  await problem().toContain('klingon');
  await press('docs/charsets.md');
  await textOf('#manual-page h1').toBe('Charsets');
  await page.keyboard.press('Escape');

  await page.fill('[name=charset]', '');
  await page.fill('[name=framing]', '');
  await page.click('summary');
  await page.uncheck('[name=allow-trailing]');
  await drop({
    ...examples('payment.ts'),
    'payments.txt.gz': gzipSync(readFileSync('examples/files/payments.txt')),
  });
  await press('--gunzip');
  await press('--framing lines');
  await count().toMatch(/^\d+ records, none bad/);
});
