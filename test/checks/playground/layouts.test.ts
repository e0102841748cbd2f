import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { blocksOf, pages } from '../../support/manual.js';
import {
  count,
  dialogs,
  drop,
  examples,
  layoutText,
  page,
  press,
  problem,
  soon,
  textOf,
  usePlayground,
  valueOf,
  write,
} from './user.js';

usePlayground();

test('each example shows its values, and the wrong one its failing field', async () => {
  await valueOf('samples[1].celsius').toBe('-4.5');
  await page.selectOption('#example', { index: 2 });
  await textOf('#tree .line.failed .name').toBe('amount');
  expect(await page.locator('.byte.failed').count()).toBe(7);
  await page.selectOption('#example', { index: 3 });
  await valueOf('notes[1]').toBe('"GOLD"');
  await page.selectOption('#example', { index: 4 });
  await valueOf('volts[2]').toBe('-2');
  expect([await page.textContent('#problem'), dialogs.asked]).toEqual(['', []]);
});

test("the README's example runs as it is written", async () => {
  await write(blocksOf(readFileSync('README.md', 'utf8'))[0].text);
  await page.selectOption('#data-form', 'text');
  await press('Clear');
  await page.fill('#data', '000042Ada     0001990');
  await valueOf('amount').toBe('19.9');
});

test('so does each example of the manual', async () => {
  await press('Clear');
  const sources = pages
    .flatMap(([, text]) => blocksOf(text))
    .filter(({ language, file }) => language === 'ts' && !file);
  const problems = [];
  for (const { text } of sources) {
    await write('throw new Error("between")');
    await problem().toContain('between');
    // An example may show a layout that needs options, or that is wrong.
    await write(`${text}\nexport default bp.u8;\nimport * as bp from 'byteplan';`);
    await problem().not.toContain('between');
    if ((await page.getAttribute('#problem', 'class')) === 'error')
      problems.push(await page.textContent('#problem'));
  }
  expect(sources.length).toBeGreaterThan(80);
  expect(problems.filter((text) => !/no package (apache-arrow|node:zlib|zod)/.test(text))).toEqual([]);
});

test('the view follows typing, the options and the type', async () => {
  await drop({ 'two.bin': [1, 2] });
  await write('struct({ n: u16 })');
  await valueOf('n').toBe('258');
  await write('const Word = u16;\nexport const Pair = struct({ m: Word });');
  await page.selectOption('[name=endian]', 'little');
  await valueOf('m').toBe('513');
  await page.selectOption('#type', 'Word');
  await valueOf('value').toBe('513');
});

test.for([
  ['lines of COBOL in a script', 'loadCopybook(`\n01 REC.\n  05 N PIC 9(4) COMP.\n`).rec'],
  ['all the records of a copybook', 'const records = loadCopybook(`\n01 REC.\n  05 N PIC 9(4) COMP.\n`);'],
  ['an indented const', '   const A = struct({ n: u16 });'],
  ['@author in a comment', '/**\n@author someone\n*/\nstruct({ n: u16 })'],
  ['a type that is only annotated', 'interface I { n: number }\nclass A { @ByteProperty(u16) n!: number }'],
  ['a name of its own for a codec', 'const text = u16;\nstruct({ n: text })'],
  ['a table', 'Name,Length,Type\nn,2,9(4) COMP'],
  ['CommonJS', "const bp = require('byteplan');\nmodule.exports = bp.struct({ n: bp.u16 });"],
])('%s runs', async ([, source]) => {
  await page.fill('#data', '0102');
  await write(source);
  await valueOf('n').toBe('258');
});

test("a layout's own charset and entities survive its next run", async () => {
  await write(`import { defineCharset } from 'byteplan/charsets';
    defineCharset('till', String.fromCharCode(...Array(256).keys()).replace('¤', '€'));
    @ByteEntity(1) class Price { @ByteProperty(1, string(u8, { charset: 'till' })) text?: string }`);
  await page.fill('#data', '00000001 00000001 00000001 02 35a4');
  await valueOf('text').toBe('"5€"');
  await page.fill('#data', '00000001 00000001 00000001 02 36a4');
  await valueOf('text').toBe('"6€"');
});

test('files import each other, and a dropped layout leaves the data', async () => {
  await page.fill('#data', '0102');
  await drop({
    'word.ts': "import { u16 } from 'byteplan';\nexport const Word = u16;",
    'pair.ts':
      "import { ByteProperty } from 'byteplan';\nimport { Word } from './word.js';\nexport class Pair { @ByteProperty(Word) n!: number }",
  });
  await valueOf('n').toBe('258');
  await press('word.ts');
  await write('export const Word = u16.le;');
  await valueOf('n').toBe('513');
  await write('// A word.\nexport const Word = u17;');
  await problem().toMatch(/^Line 2 of word.ts .*u17 is not defined/);
});

test('a copybook gets its members and its options, also under another ending', async () => {
  await page.fill('#data', '2020');
  await drop({ 'rec.txt': '       01 REC.\n           COPY PART.\n' });
  await problem().toContain('drop its file on this page');
  await drop({ 'PART.cpy': '           05 THE-N PIC 9(2).\n' });
  await count().toBe('1 record, 1 bad');
  await page.click('summary');
  await page.fill('[name=absent]', 'spaces');
  await page.selectOption('[name=names]', 'snake');
  await valueOf('the_n').toBe('undefined');
  await textOf('#command').toBe('byteplan decode FILE --layout rec.cpy --absent spaces --names snake');
  await press('PART.cpy');
  await write('\n           05 THE-N PIC Q.');
  await problem().toMatch(/^Line 2 of PART.cpy/);
});

test('a table and an XML layout are read from their files, and a header gets its command', async () => {
  await drop({ ...examples('refunds-layout.csv'), 'refunds.txt': '001041Ada       0010199020240403' });
  await valueOf('amount').toBe('1019.9');
  await drop(examples('meter.xml', 'meter.bin'));
  await textOf('#language').toBe('XML layout');
  await count().toBe('1 record, none bad');
  await drop(examples('sensor.h'));
  await problem().toContain('npx byteplan import sensor.h --output sensor.ts');
  expect(await page.textContent('#data-name')).toContain('meter.bin');
});

test.for([
  ['const A = struct({\n  n: u16,\n', 'SyntaxError', 2],
  ['struct({\n  n: u17,\n})', 'u17 is not defined', 2],
  ['\n\npacked({ digits: 3, decimals: 2 })', 'did you mean scale?'],
  ['struct({ n: bits(99) })', 'n: '],
  ['01 REC.\n05 N PIC Q.', 'line 2', 2],
  ['<DataEx>', 'line 1', 1],
  ["import 'left-pad';", 'no package left-pad', 1],
  [' ', 'Write a class'],
])('the layout %j says what is wrong', async ([source, message, line]) => {
  await write(source);
  await problem().toContain(message);
  if (line === undefined) return;
  expect(await page.textContent('#problem button')).toBe(`Line ${line}`);
  expect(await page.locator(`.cm-line:nth-child(${line}) .cm-lintRange-error`).count()).toBeGreaterThan(0);
});

test('a layout that never ends shows as work, and gives way to the next', async () => {
  await write('for (;;);');
  await page.waitForSelector('#busy');
  await write('struct({ all: bytes(rest) })');
  await valueOf('all').toContain('54 48');
});

test('the names of codecs are completed, and listed', async () => {
  await write('struct({ n: uvar');
  await page.keyboard.type('i');
  await textOf('.cm-tooltip-autocomplete [aria-selected]').toBe('uvarint');
  await press('Codecs');
  await textOf('#manual-page').toContain('uvarint');
});

test('nothing is lost without asking', async () => {
  await write('struct({ mine: u8 })');
  dialogs.answer = false;
  await page.focus('#example');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('ArrowDown');
  await page.fill('#data', '07');
  await drop({ 'other.bin': [9] });
  await soon(async () => dialogs.asked.length).toBe(3);
  await valueOf('mine').toBe('7');
  await drop({ 'other.ts': 'struct({ other: u8 })' });
  await valueOf('other').toBe('7');
  await press('layout');
  expect(await layoutText()).toBe('struct({ mine: u8 })');
});

test('a reload keeps the layout and the options, and the data if that is asked for', async () => {
  await write('struct({ n: u16 })');
  await page.selectOption('[name=endian]', 'little');
  await drop({ 'two.bin': [1, 2] });
  await valueOf('n').toBe('513');
  await page.reload();
  await count().toBe('0 records, none bad');
  await drop({ 'two.bin': [1, 3] });
  await page.check('#keep-data');
  await valueOf('n').toBe('769');
  await page.waitForTimeout(500);
  await page.reload();
  await valueOf('n').toBe('769');
  await page.uncheck('#keep-data');
  await page.waitForTimeout(500);
  await page.reload();
  await count().toBe('0 records, none bad');
});
