// examples/zip.ts beside Python's zipfile.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toHex, utf8 } from '../../support/helpers.js';
import { runNode, runTsc, scratchFolder } from '../../support/processes.js';
import { pythonWith, read, run, written } from './tools.js';

// It uses standard decorators, which vitest does not compile.
const { folder, path, write } = scratchFolder();
runTsc(['examples/zip.ts', '--rootDir', 'examples', '--outDir', folder]);
const { Method, Zip, newEntry } = await import(path('zip.js'));
const python = pythonWith('zipfile');

const MAKE = `
import random, sys, zipfile
path, how = sys.argv[1:]
class Pipe:
    def __init__(self, file): self.write, self.flush = file.write, file.flush
with open(path, 'wb') as file:
    method = zipfile.ZIP_STORED if how == 'stored' else zipfile.ZIP_DEFLATED
    with zipfile.ZipFile(Pipe(file) if how == 'streamed' else file, 'w', method) as archive:
        archive.writestr('readme.txt', 'Hello, ' * 500)
        archive.writestr('empty', '')
        archive.writestr('folder/', '')
        archive.writestr('folder/日本語.bin', random.Random(1).randbytes(7000) + b'PK\\x05\\x06' + bytes(18))
        noted = zipfile.ZipInfo('noted.txt', (2024, 2, 29, 12, 30, 10))
        noted.comment, noted.extra = b'a note', b'\\xfe\\xca\\x02\\x00hi'
        archive.writestr(noted, 'with a note')
        for i in range(300 if how == 'many' else 0): archive.writestr(f'many/{i}', str(i) * (i % 9))
        archive.comment = b'x' * 65535 if how == 'commented' else b''
`;
const LIST = `
import json, sys, zipfile
with zipfile.ZipFile(sys.argv[1]) as archive:
    print(json.dumps([[one.filename, archive.read(one).hex(), one.comment.hex(), one.extra.hex()] for one in archive.infolist()]))
`;
const listOf = ({ end }) =>
  end.entries.map(({ name, local, comment, extra }) => [name, ...[local.content, comment, extra].map(toHex)]);

test.for(['stored', 'deflated', 'streamed', 'commented', 'many'])(
  'a %s archive is read, edited and written',
  (how) => {
    python(MAKE, path(`${how}.zip`), how);
    const zip = read(Zip, path(`${how}.zip`));
    const expected = python(LIST, path(`${how}.zip`));
    expect(listOf(zip)).toEqual(expected);

    const { entries } = zip.end;
    entries[0].name = expected[0][0] = 'docs/léeme, with a longer name.txt';
    entries[4].local.content = utf8('changed '.repeat(99));
    expected[4][1] = toHex(utf8('changed '.repeat(99)));
    entries.splice(1, 1, newEntry('new.txt', utf8('new')), newEntry('raw', utf8('raw'), Method.Stored));
    expected.splice(1, 1, ['new.txt', '6e6577', '', ''], ['raw', '726177', '', '']);
    const edited = write(`${how}-edited.zip`, written(Zip, zip));
    expect(run('python3', '-m', 'zipfile', '-t', edited)).toBe('Done testing\n');
    expect(python(LIST, edited)).toEqual(expected);
    expect(written(Zip, read(Zip, edited))).toEqual(new Uint8Array(readFileSync(edited)));
  },
);

test('the command turns an archive into JSON and back', () => {
  python(MAKE, path('command.zip'), 'deflated');
  const byteplan = (command, input, output) =>
    runNode([
      'dist/esm/cli.js',
      command,
      path(input),
      '--layout',
      'examples/zip.ts',
      '--type',
      'Zip',
      '--output',
      path(output),
    ]);
  byteplan('decode', 'command.zip', 'command.json');
  write('command.json', readFileSync(path('command.json'), 'utf8').replace('readme.txt', 'renamed'));
  byteplan('encode', 'command.json', 'again.zip');
  expect(python(LIST, path('again.zip'))).toEqual(
    python(LIST, path('command.zip')).map((row, i) => (i ? row : row.with(0, 'renamed'))),
  );
  byteplan('explain', 'again.zip', 'explained.txt');
  expect(readFileSync(path('explained.txt'), 'utf8')).toMatch(
    /\n +30 .* end\.entries\[0\]\.local\.name .* "renamed"/,
  );
});
