import { constant, oneOf, rest, sized, struct, text, u16, u8 } from 'byteplan';
import { explain } from 'byteplan/inspect';
import { json } from 'byteplan/json';
import { decodeAll } from 'byteplan/stream';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { expectBadBytes, expectBadValue, hex, thrownBy, utf8 } from '../support/helpers.js';
import { runScript, runTsc, scratchFolder } from '../support/processes.js';

const scratch = scratchFolder();

test("a validator's issues are in the message", () => {
  const schema = z.object({ age: z.number().min(18), tags: z.array(z.string()) });
  const type = struct({ user: json(rest).map(schema.parse, (value) => value) });
  expectBadBytes(type, utf8('{"age":3,"tags":[1]}'), {
    message: /^user at byte 0: age: Too small.*18; tags\.0: Invalid input/,
  });
});

test.for([
  ['Invalid user:\n  - age is too small', 'Invalid user: - age is too small\n'],
  ['{\n  "age": "too small"\n}', '{ "age": "too small" }\n'],
  ['age is too small\n    at check', 'age is too small\n'],
  [`[\n${'x'.repeat(999)}`, 'x…\n'],
])('the message %j says enough in one line', ([thrown, message]) => {
  const refuse = () => {
    throw new Error(thrown);
  };
  expectBadBytes(u8.map(refuse, refuse), '01', { message });
});

describe('the advice to skip a title line', () => {
  const Row = struct({ id: text(3, Number), name: text(4), amount: text(3, Number) });
  const Single = struct({ id: text(3, Number), name: text(4) });
  const Words = struct({ code: text(2), name: text(4) });
  const advises = (type, line) =>
    thrownBy(() => decodeAll(type, utf8(`${line}\n`), { framing: 'lines' })).message.includes('skip');

  test.for([
    [Row, 'Payments of March'],
    [Row, 'No.WhoSum '],
    [Row, '----------'],
    [Single, 'ID NAME'],
    [Words, 'CODE NAME'],
  ])('is given for $1', ([type, line]) => expect(advises(type, line)).toBe(true));

  test.for([
    [Row, '001Al  123\0'],
    [Row, 'xxxAl  123'],
    [Row, '001Al  1'],
    [Row, '0x1Al  1x3'],
    [Single, '   Al  '],
    [Single, 'xxxAl  '],
    [Words, 'ABAl  \0'],
  ])('is not given for $1', ([type, line]) => expect(advises(type, line)).toBe(false));
});

test('a choice shows the kind of its case, also inside a size', () => {
  const type = struct({ body: sized(u8, oneOf(constant(1, u8), u16)) });
  expect(String(explain(type, hex('02 0207')))).toMatch(/body +u16 +519/);
});

test('long UTF-8 text needs no TextDecoder', { tags: 'process' }, () => {
  const script = `delete globalThis.TextDecoder; delete globalThis.TextEncoder;
    const { decode, encode, rest, string } = await import('byteplan');
    const text = 'aé한😀'.repeat(2000);
    const bytes = encode(string(rest), text);
    console.log(Buffer.from(text).equals(bytes), decode(string(rest), bytes) === text);`;
  expect(runScript(script)).toBe('true true\n');
});

test.for([[[]], [['--experimentalDecorators']]])(
  "a type error's first line names the type or the field, with %j",
  { tags: 'process' },
  ([flags]) => {
    const file = scratch.write(
      'wrong.ts',
      `import { ByteProperty, Iteration, bytes, decode, u64, u8 } from 'byteplan';
    export class Wrong {
      @ByteProperty(u64) id!: number;
      @ByteProperty(u8.nullable()) count!: number;
      @Iteration({ countField: 'cuont' }, u8) items!: number[];
    }
    export const blob = new Blob([decode(bytes(1), new Uint8Array(1)).slice()]);`,
    );
    expect(
      runTsc([file, '--noEmit', ...flags])
        .trim()
        .split('\n'),
    ).toEqual([
      expect.stringContaining(`"the field's type must be": bigint`),
      expect.stringContaining(`"the field's type must be": number | null`),
      expect.stringContaining(`'the class has no field named': "cuont"`),
    ]);
  },
);

test('a typed array, a Set and a Map are named', () => {
  for (const [value, name] of [
    [new Int16Array(2), 'an Int16Array'],
    [new Set(), 'a Set'],
    [new Map(), 'a Map'],
  ])
    expectBadValue(u8, value, { message: `expected an integer, found ${name}` });
});
