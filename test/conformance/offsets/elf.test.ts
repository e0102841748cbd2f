// ELF files that gcc has just made, beside readelf.
import { chmodSync, readFileSync } from 'node:fs';
import {
  at,
  array,
  byteOrder,
  bytes,
  constant,
  cstring,
  rest,
  struct,
  switchOn,
  u16,
  u32,
  u64,
  u8,
  when,
} from 'byteplan';
import { expect, test } from 'vitest';
import { toText, utf8 } from '../../support/helpers.js';
import { scratchFolder } from '../../support/processes.js';
import { read, run, written } from './tools.js';

const { path, write } = scratchFolder();
const NO_BITS = 8;
const inBody = { in: 'body' };
const word = switchOn('wordSize', { 1: u32, 2: u64.map(Number, BigInt) });

const Section = struct({
  nameOffset: u32,
  type: u32,
  flags: word,
  address: word,
  offset: word,
  size: word,
  link: u32,
  info: u32,
  alignment: word,
  entrySize: word,
  name: at('namesOffset + nameOffset', cstring()),
  data: when(`type != ${NO_BITS}`, at('offset', bytes('size'), inBody)),
});

const Elf = struct({
  magic: constant('\x7fELF'),
  wordSize: u8,
  order: byteOrder({ little: [1], big: [2] }),
  ident: bytes(10),
  type: u16,
  machine: u16,
  version: u32,
  entry: word,
  segmentsOffset: word,
  sectionsOffset: word,
  flags: u32,
  sizes: array(u16, 3),
  sectionSize: u16,
  sectionCount: u16,
  namesIndex: u16,
  body: bytes(rest),
  // The field `offset` of the section that has the names.
  namesOffset: at('sectionsOffset + namesIndex * sectionSize + 8 + 8 * wordSize', word),
  sections: at('sectionsOffset', array(Section, 'sectionCount'), { ...inBody, align: 8 }),
});

function sectionsIn(file) {
  const rows = run('readelf', '--section-headers', '--wide', file).matchAll(
    /^ +\[ *\d+\] (\S*) +\S+ +\w{8,16} (\w+) (\w+)/gm,
  );
  return Array.from(rows, ([, name, offset, size]) => [name, parseInt(offset, 16), parseInt(size, 16)]);
}

const SOURCE = 'int puts(const char *); int zeros[999]; int main(void) { puts("hello"); return zeros[5]; }';
function compile(name, ...flags) {
  run('gcc', ...flags, '-o', path(name), write('hello.c', SOURCE));
  return path(name);
}
const listOf = ({ sections }) => sections.map(({ name, offset, size }) => [name, offset, size]);
const has32Bits = process.arch === 'x64';

test.for([
  ['program', '-g'],
  ['object', '-c'],
  ['library', '-shared', '-fPIC'],
  ...(has32Bits ? [['object32', '-c', '-m32']] : []),
])(
  'the sections of a %s have the names that readelf shows, and are written back byte for byte',
  ([name, ...flags]) => {
    const file = compile(name, ...flags);
    const elf = read(Elf, file);
    expect(listOf(elf)).toEqual(sectionsIn(file));
    expect(elf.sections.map((section) => section.name)).toEqual(
      expect.arrayContaining(['.text', '.bss', '.shstrtab']),
    );
    expect(Buffer.from(written(Elf, elf)).equals(readFileSync(file))).toBe(true);
  },
);

test('a section that grows is appended with the table of sections, and the program still runs', () => {
  const elf = read(Elf, compile('edited'));
  const comment = elf.sections.find(({ name }) => name === '.comment');
  comment.data = utf8(`${toText(comment.data)}edited by byteplan\0`);
  const file = write('edited', written(Elf, elf));
  chmodSync(file, 0o755);
  expect(run('readelf', '--string-dump=.comment', file)).toMatch(/GCC.*\n.*edited by byteplan/);
  expect(listOf(read(Elf, file))).toEqual(sectionsIn(file));
  expect(run(file)).toBe('hello\n');
});
