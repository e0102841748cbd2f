import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { hex } from '../support/helpers.js';
import { scratchFolder } from '../support/processes.js';
import { byteplan } from './command.js';

const layout = scratchFolder().write(
  'layout.ts',
  `import * as bp from 'byteplan';
  import { Exclude, Expose, Transform } from 'class-transformer';
  const { array, constant, struct, text, u8 } = bp;
  export const Payment = struct({ id: text(2, Number), payer: struct({ name: text(3), city: text(2) }), tags: array(text(1), 2) });
  export const Note = struct({ note: bp.string(u8) });
  export const Amounts = struct({
    number: bp.i8, big: bp.i64, packed: bp.packed({ digits: 3, scale: 2, as: String }), exact: text({ value: 3, scale: 1 }, String), word: text(2),
  });
  export const Line = bp.oneOf(struct({ kind: constant('A'), n: u8 }), struct({ kind: constant('B'), on: bp.bool, n: u8 }));
  export const Tagged = struct({ tag: u8, body: bp.switchOn('tag', { 1: struct({ x: bp.bytes(1) }), 2: u8 }) });
  export const Optional = struct({ inner: struct({ x: u8 }).nullable(), day: text({ value: 8, format: 'yyyyMMdd', optional: true }, Date) });
  export const Tree = struct({ id: u8, next: bp.lazy(() => Tree).optional() });
  export const Byte = u8;
  export class Account {
    @Expose({ name: 'account_id' }) @bp.ByteProperty(u8) id!: number;
    @Exclude() @bp.ByteProperty(u8) pin!: number;
    @bp.ByteProperty(bp.padding(1)) filler?: undefined;
    @bp.ByteProperty(u8) level!: number;
    @Transform(({ value }) => value * 10) @bp.ByteProperty(u8) tens!: number;
    @Expose() get sum() { return this.id + this.level; }
  }`,
);

const run = (type, input, ...flags) => byteplan(['decode', '-l', layout, '-t', type, ...flags], input);
const output = async (...args) => {
  const { code, out, err } = await run(...args);
  expect([code, err]).toEqual([0, '']);
  return out;
};
const csv = (type, input, ...flags) => output(type, input, '--format', 'csv', ...flags);
const notes = (...texts) =>
  Buffer.concat(texts.flatMap((text) => [Buffer.of(Buffer.byteLength(text)), Buffer.from(text)]));

describe('--fields', () => {
  test('it gives those fields in that order, and does not read the others', async () => {
    expect(await output('Payment', 'xxAnnLUab', '--fields', 'tags, payer.city')).toBe(
      '{"tags":["a","b"],"payer":{"city":"LU"}}\n',
    );
    expect(
      await output(
        'Payment',
        '07AnnLUab ',
        '--fields',
        'payer.name,payer',
        '--fields',
        'id',
        '--record-size',
        '10',
      ),
    ).toBe('{"payer":{"name":"Ann","city":"LU"},"id":7}\n');
  });

  test('a record of another case lacks the key', async () => {
    expect(await output('Line', hex('4105 420106'), '--fields', 'n,on')).toBe('{"n":5}\n{"n":6,"on":true}\n');
    expect(await output('Tagged', hex('010a 0207'), '--fields', 'body')).toBe('{"body":{"x":"0a"}}\n{"body":7}\n');
  });

  test('the names are those of the JSON, so a hidden field stays hidden', async () => {
    const account = hex('01 02 00 03 04');
    expect(await output('Account', account, '--fields', 'sum,account_id,tens')).toBe(
      '{"sum":4,"account_id":1,"tens":40}\n',
    );
    expect(await output('Account', account, '--fields', 'level')).toBe('{"level":3}\n');
    expect(await run('Account', account, '--fields', 'pin')).toMatchObject({ code: 2, out: '' });
  });

  test.for([
    ['Payment', 'payr', 'no field "payr"; did you mean payer?'],
    ['Payment', 'payer.cty', 'no field "payer.cty"; did you mean payer.city?'],
    ['Payment', 'tags.x', 'tags is no struct or class'],
    ['Byte', 'x', 'the layout is no struct or class'],
    ['Payment', 'id,,tags', 'Give names with commas between them'],
  ])('$0 refuses $1', async ([type, names, message]) =>
    expect(await run(type, '', '--fields', names)).toMatchObject({
      code: 2,
      out: '',
      err: expect.stringContaining(message),
    }),
  );
});

describe('--format csv', () => {
  test.for([
    ['Payment', '07AnnLUab', 'id,payer.name,payer.city,tags\n7,Ann,LU,"[""a"",""b""]"\n'],
    ['Payment', '', 'id,payer.name,payer.city,tags\n'],
    ['Line', hex('4105 420106'), 'kind,n,on\nA,5,\nB,6,true\n'],
    ['Tagged', hex('010a 0207'), 'tag,body,body.x\n1,,0a\n2,7,\n'],
    ['Optional', '\0        \x01\x0520240229', 'inner.x,day\n,\n5,2024-02-29T00:00:00.000Z\n'],
    ['Tree', hex('01 01 02 00'), 'id,next\n1,"{""id"":2}"\n'],
    ['Byte', hex('01 02'), 'value\n1\n2\n'],
    ['Account', hex('01 02 00 03 04'), 'account_id,level,tens,sum\n1,3,40,4\n'],
    ['Note', notes(''), 'note\n""\n'],
  ])('$0', async ([type, input, expected]) => expect(await csv(type, input)).toBe(expected));

  test('with --fields', async () => {
    expect(await csv('Payment', '07AnnLUab', '--fields', 'payer.city,id')).toBe('payer.city,id\nLU,7\n');
    expect(await csv('Line', hex('4105 420106'), '--fields', 'on,kind')).toBe('on,kind\n,A\ntrue,B\n');
  });

  const FORMULAS = ['=1+1', '+1', '-1', '@SUM(A1)', '\tx', '\r=1', ' =1', '=HYPERLINK("a","b")'];
  const TEXTS = ['a,b', 'say "hi"', 'two\nlines', 'cr\r', ' é한😀 ', "'", '007', 'a=b'];

  test("Python's csv module reads every text back, and a formula has its mark", { tags: 'process' }, async () => {
    const script =
      "import csv, io, json, sys; print(json.dumps([r for r, in csv.reader(io.TextIOWrapper(sys.stdin.buffer, 'utf-8', newline=''))]))";
    const read = async (...flags) =>
      JSON.parse(
        execFileSync('python3', ['-c', script], {
          input: await csv('Note', notes(...TEXTS, ...FORMULAS), ...flags),
          encoding: 'utf8',
        }),
      );
    expect(await read()).toEqual(['note', ...TEXTS, ...FORMULAS.map((text) => `'${text}`)]);
    expect(await read('--raw-text')).toEqual(['note', ...TEXTS, ...FORMULAS]);
  });

  test('a negative number has no mark, though it is a string in JSON', async () => {
    const input = Buffer.concat([hex('ff ffffffffffffffff 125d'), Buffer.from('-15-1')]);
    expect(await csv('Amounts', input)).toBe('number,big,packed,exact,word\n-1,-1,-1.25,-1.5,"\'-1"\n');
  });

  test('data cannot steer a terminal', async () => {
    const { out } = await byteplan(['decode', '-l', layout, '-t', 'Note', '--format', 'csv'], notes('a\x1b[2J'), {
      tty: { stdout: true },
    });
    expect(out).toBe('note\na\\u001b[2J\n');
  });

  test('--raw-text alone and an unknown format are refused', async () => {
    for (const flags of [['--raw-text'], ['--format', 'xml']])
      expect((await run('Note', '', ...flags)).code).toBe(2);
  });
});
