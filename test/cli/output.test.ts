import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { plainEnv, runScript, scratchFolder } from '../support/processes.js';
import { block, documentOf } from '../xml/documents.js';
import { byteplan } from './command.js';

const scratch = scratchFolder();
const XML = documentOf(block('n', 'UInt', 'size="2"'));
const decodeTo = (output) => ['decode', '-l', scratch.write('layout.xml', XML), '-o', output];
const textOf = (path) => fs.readFileSync(path, 'utf8');
const [GOOD, BAD, RESULT] = ['\0\x07', '\0\x07\0', '{"n":7}\n'];
const isRoot = process.getuid?.() === 0;

test.for([
  ['/dev/stdout', 1],
  ['/dev/stderr', 2],
  ['/dev/fd/3', 3],
])('$0 is the stream that is open, so a log is added to', { tags: 'process' }, ([name, descriptor]) => {
  const log = scratch.write('log', 'before\n');
  const opened = fs.openSync(log, 'a');
  const stdio = ['pipe', 'pipe', 'pipe', 'pipe'].with(descriptor, opened);
  spawnSync(process.execPath, ['dist/esm/cli.js', ...decodeTo(name)], { input: GOOD, stdio, env: plainEnv });
  fs.closeSync(opened);
  expect(textOf(log)).toBe(`before\n${RESULT}`);
});

test('a hard link stays one, and changes only when a run succeeds', async () => {
  const first = scratch.write('hard-first', 'the old content, which is longer');
  fs.linkSync(first, scratch.path('hard-second'));
  expect((await byteplan(decodeTo(scratch.path('hard-second')), BAD)).code).toBe(1);
  expect(textOf(first)).toBe('the old content, which is longer');
  await byteplan(decodeTo(scratch.path('hard-second')), GOOD);
  expect([textOf(first), fs.statSync(first).nlink]).toEqual([RESULT, 2]);
  expect(fs.readdirSync(scratch.folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('symbolic links stay, also if their file does not exist yet', async () => {
  fs.symlinkSync('made-later', scratch.path('inner'));
  fs.symlinkSync(scratch.path('inner'), scratch.path('outer'));
  await byteplan(decodeTo(scratch.path('outer')), BAD);
  expect(fs.existsSync(scratch.path('made-later'))).toBe(false);
  await byteplan(decodeTo(scratch.path('outer')), GOOD);
  expect([textOf(scratch.path('made-later')), fs.readlinkSync(scratch.path('inner'))]).toEqual([
    RESULT,
    'made-later',
  ]);

  fs.symlinkSync('loop', scratch.path('loop'));
  expect((await byteplan(decodeTo(scratch.path('loop')), GOOD)).err).toContain('too many symbolic links');
});

test('the mode stays, and so does the owner', async () => {
  const file = scratch.write('owned', 'old');
  fs.chmodSync(file, 0o640);
  if (isRoot) fs.chownSync(file, 1234, 4321);
  const { mode, uid, gid } = fs.statSync(file);
  await byteplan(decodeTo(file), GOOD);
  expect([textOf(file), fs.statSync(file)]).toMatchObject([RESULT, { mode, uid, gid }]);
});

// Only root can set up a file of another user's.
test.runIf(isRoot).for([0o777, 0o755])(
  "an ordinary user writes into another's file, in a folder of mode $0",
  { tags: 'process' },
  (mode) => {
    const folder = fs.mkdtempSync(join(tmpdir(), 'byteplan-'));
    onTestFinished(() => fs.rmSync(folder, { recursive: true }));
    const [file, layout, input] = Object.entries({ out: 'old', 'layout.xml': XML, input: GOOD }).map(
      ([name, text]) => {
        fs.writeFileSync(join(folder, name), text);
        fs.chmodSync(join(folder, name), 0o666);
        return join(folder, name);
      },
    );
    fs.chmodSync(folder, mode);
    runScript(
      `import { run } from './src/cli/program.ts';
    const running = run(${JSON.stringify(['decode', input, '-l', layout, '-o', file])}, process);
    process.setuid(1234);
    process.exitCode = await running;`,
      ['--import', 'tsx'],
    );
    expect([textOf(file), fs.statSync(file).uid, fs.readdirSync(folder).length]).toEqual([RESULT, 0, 3]);
  },
);
