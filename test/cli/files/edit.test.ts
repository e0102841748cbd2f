import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hex, toHex } from '../../support/helpers.js';
import { scratchFolder } from '../../support/processes.js';
import { byteplan } from '../command.js';

const scratch = scratchFolder();
const layout = scratch.write(
  'row.cpy',
  '01 ROW. 05 ID PIC S99. 05 FILLER PIC X. 05 NAME PIC X(4). 05 T PIC 9 OCCURS 2.',
);
const module = (name, source) =>
  scratch.write(`${name}.mjs`, `import * as bp from 'byteplan';\nexport default ${source};`);
const edit = (input, ...flags) => byteplan(['edit', '-l', layout, ...flags], input);

test('all other bytes stay: signs, fillers, line ends, empty lines and skipped parts', async () => {
  const input = '\ufeffHEAD\r\n01#ADA 12\r\n\r\n0B?BOB 34\n03!EVE 56\r\nEND';
  const { out, err, code } = await edit(
    input,
    '--framing',
    'lines',
    '--skip',
    '1',
    '--skip-last',
    '1',
    '--set',
    'name=X',
    '--where',
    'id < 3',
  );
  expect(out).toBe('\ufeffHEAD\r\n01#X   12\r\n\r\n0B?X   34\n03!EVE 56\r\nEND');
  expect([err, code]).toEqual(['byteplan: 5 records: 2 changed, 0 unchanged, 1 filtered, 2 skipped\n', 0]);
});

test('a field that has the value already keeps its own bytes', async () => {
  const { out, err } = await edit('01#ADA 1202#ADA 120B#ADA 1203#ADA 12', '--set', 'id=2');
  expect(out).toBe('0B#ADA 1202#ADA 120B#ADA 120B#ADA 12');
  expect(err).toContain('2 changed, 2 unchanged');
});

test.for([
  [['name=1234'], '01#123412'],
  [['name="A=B"'], '01#A=B 12'],
  [['name='], '01#    12'],
  [['name=null'], '01#null12'],
  [['t[1]=9', 'id=-1'], '0J#ADA 19'],
  [['t[*]=0'], '01#ADA 00'],
  [['t=[7,8]'], '01#ADA 78'],
])('--set %j', async ([sets, expected]) => {
  const { out } = await edit('01#ADA 12'.repeat(3), ...sets.flatMap((one) => ['--set', one]));
  expect(out).toBe(expected.repeat(3));
});

test.for([
  ['nme=A', 'did you mean name?'],
  ['id=one', '--set id: expected'],
  ['id', 'path=value'],
  ['t.x=1', 't[*].x for each'],
  ['id[0]=1', 'id is no array'],
])('--set %s is refused', async ([set, message]) => {
  expect(await edit('01#ADA 12', '--set', set)).toMatchObject({
    code: 2,
    out: '',
    err: expect.stringContaining(message),
  });
});

test('--output may name the input, and stays as it was if any record fails', async () => {
  const file = scratch.write('data', '01#ADA 12xx#BOB 34');
  const run = (...flags) => edit('', file, '-o', file, ...flags);
  expect(await run('--set', 'name=X')).toMatchObject({
    code: 1,
    err: expect.stringContaining('row.id at byte 9 (record 2)'),
  });
  expect((await run('--set', 'name=GRACE', '--skip-last', '1')).err).toContain('row.name at byte 3 (record 1)');
  expect(readFileSync(file, 'latin1')).toBe('01#ADA 12xx#BOB 34');
  await run('--set', 'name=X', '--skip-last', '1');
  expect(readFileSync(file, 'latin1')).toBe('01#X   12xx#BOB 34');
});

test('a line that an editor has trimmed grows only as far as it must, and is never split', async () => {
  const flags = [
    'edit',
    '-l',
    module('names', 'bp.struct({ id: bp.text(2), name: bp.text(5) })'),
    '--framing',
    'lines',
    '--set',
  ];
  expect((await byteplan([...flags, 'name=ADA'], '01\n02GRACE\n03B\n')).out).toBe('01ADA\n02ADA  \n03ADA\n');
  expect((await byteplan([...flags, 'id=9'], '01\n02GRACE\n03B\n')).out).toBe('9 \n9 GRACE\n9 B\n');
  expect(await byteplan([...flags, 'name="A\\nB"'], '02GRACE\n')).toMatchObject({
    code: 1,
    err: expect.stringContaining('line end'),
  });
});

test('checksums and frames follow, and a block does not', async () => {
  const type = module('summed', 'bp.struct({ name: bp.string(bp.u8), sum: bp.checksum(bp.u8, bp.sum8) })');
  const run = (framing, input) =>
    byteplan(['edit', '-l', type, '--set', 'name=AB', '--framing', framing], hex(input));
  expect(toHex((await run('rdw', '00070000 014142 00080000 02434489')).bytes)).toBe('0008000002414285'.repeat(2));
  expect((await run('bdw', '000b0000 00070000 014142')).err).toContain('use decode and encode');
});

test('a spanned record is changed where its bytes lie', async () => {
  const { bytes } = await edit(
    hex('00090100 3031234144 00080200 41203132'),
    '--framing',
    'rdw',
    '--set',
    'name=WXYZ',
  );
  expect(toHex(bytes)).toBe('00090100303123575800080200595a3132');
});

test('a record of another kind has no such field, and stays', async () => {
  const kinds = scratch.write('kinds.cpy', '01 R. 05 K PIC X. 05 A. 10 X PIC XX. 05 B REDEFINES A. 10 N PIC 99.');
  const { out } = await byteplan(
    ['edit', '-l', kinds, '--select', 'K:A=A,B=B', '--set', 'b.n=7'],
    'AxxB01AyyB02B03',
  );
  expect(out).toBe('AxxB07AyyB07B07');
});

test('a frozen instance is changed by way of a copy', async () => {
  const source = `import { ConvertData, Layout } from 'byteplan';
    @Layout({ create: (fields) => new Frozen(fields) })
    export class Frozen {
      @ConvertData(2, String) readonly name!: string;
      constructor(fields: object) { Object.freeze(Object.assign(this, fields)); }
    }`;
  expect((await byteplan(['edit', '-l', scratch.write('frozen.ts', source), '--set', 'name=X'], 'ABCD')).out).toBe(
    'X X ',
  );
});

test.for(['the_id', 'id'])('a field that its JSON renames is set by the name %s', async (name) => {
  const renamed = scratch.write(
    'renamed.ts',
    `import { ConvertData } from 'byteplan';
    import { Expose } from 'class-transformer';
    export class Row { @Expose({ name: 'the_id' }) @ConvertData(2) id!: number }`,
  );
  expect((await byteplan(['edit', '-l', renamed, '--set', `${name}=7`], '01')).out).toBe('07');
});
