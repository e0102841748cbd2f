// @module-tag process
import { spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Readable, Writable } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { run } from '../../src/cli/program.js';
import { plainEnv, scratchFolder } from '../support/processes.js';
import { block, documentOf } from '../xml/documents.js';
import { byteplan } from './command.js';

/** The disk is full at one write, which stores a part of its bytes first. */
const disk = vi.hoisted(() => ({
  writes: 0,
  failAt: 0,
  error: Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' }),
  fails: () => ++disk.writes === disk.failAt,
}));

vi.mock('node:fs', async (original) => {
  const real = await original();
  const writeSync = (file, bytes, at, length, position) => {
    if (!disk.fails()) return real.writeSync(file, bytes, at, length, position);
    real.writeSync(file, bytes, at, 1, position);
    throw disk.error;
  };
  return { ...real, writeSync };
});

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  async function open(...args) {
    const handle = await real.open(...args);
    const write = handle.writeFile.bind(handle);
    handle.writeFile = async (data) => {
      if (!disk.fails()) return write(data);
      await write(data.slice(0, 1));
      throw disk.error;
    };
    return handle;
  }
  return { ...real, open };
});

const scratch = scratchFolder();
const xml = scratch.write('layout.xml', documentOf(block('n', 'UInt', 'size="2"')));
const COPYBOOK = '       01 R.\n          05 A PIC X(4).\n';
const copybook = scratch.write('r.cpy', COPYBOOK);
const data = scratch.write('data', Buffer.alloc(600_000, 7));
const lines = scratch.write('lines', '{"n":7}\n'.repeat(70_000));
const VERBS = {
  decode: ['decode', data, '-l', xml],
  'decode to CSV': ['decode', data, '-l', xml, '--format', 'csv', '--keep-going'],
  encode: ['encode', lines, '-l', xml],
  'encode in blocks': ['encode', lines, '-l', xml, '--framing', 'bdw'],
  explain: ['explain', data, '-l', xml, '--html'],
  layout: ['layout', xml],
  import: ['import', copybook],
  types: ['types', xml],
  precompile: ['precompile', xml],
};
const OLD = 'the old content';

/** Runs `attempt` with a failure at the first write, then at the second, and so on for as many as it makes. */
async function failAtEachWrite(attempt, check) {
  Object.assign(disk, { writes: 0, failAt: 0 });
  expect((await attempt()).code).toBe(0);
  const { writes } = disk;
  expect(writes).toBeGreaterThan(0);
  for (let failAt = 1; failAt <= writes; failAt++) {
    Object.assign(disk, { writes: 0, failAt });
    const { code, err } = await attempt();
    expect([code, err]).toEqual([2, expect.stringContaining('no space left on device')]);
    check?.();
  }
  disk.failAt = 0;
}

async function toFailingScreen(args) {
  let err = '';
  const stdout = new Writable({ write: (_chunk, _, done) => done(disk.fails() ? disk.error : null) });
  const stderr = new Writable({ write: (chunk, _, done) => ((err += chunk), done()) });
  return { code: await run(args, { stdin: Readable.from([]), stdout, stderr, env: {} }), err };
}

describe.for(Object.keys(VERBS))('%s fails with any write', (verb) => {
  test('to standard output', () => failAtEachWrite(() => toFailingScreen(VERBS[verb])));

  test.for([false, true])('and leaves the old file (hard-linked: %s)', async (isLinked) => {
    const file = scratch.write(`${verb} ${isLinked}`, OLD);
    if (isLinked) fs.linkSync(file, `${file} link`);
    await failAtEachWrite(
      () => (fs.writeFileSync(file, OLD), byteplan([...VERBS[verb], '-o', file])),
      () => {
        expect(fs.readFileSync(file, 'utf8')).toBe(OLD);
        expect(fs.readdirSync(scratch.folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
      },
    );
  });
});

test.for(['--help', '--version'])('so does %s', (flag) => failAtEachWrite(() => toFailingScreen([flag])));

const CLI = 'dist/esm/cli.js';
const inShell = (script, ...args) =>
  spawnSync('bash', ['-c', script, 'bash', process.execPath, CLI, ...args], {
    encoding: 'utf8',
    env: { ...plainEnv, FOLDER: scratch.folder },
  });

test('a last write to a redirected file that is cut short is a failure', () => {
  const wide = scratch.write(
    'wide.cpy',
    `       01 R.\n${Array.from({ length: 50 }, (_, i) => `          05 A${i} PIC X.\n`).join('')}`,
  );
  for (const args of [
    ['decode', scratch.write('short', Buffer.alloc(2000)), '-l', xml],
    ['encode', scratch.write('few', '{"n":7}\n'.repeat(1000)), '-l', xml],
    ['import', wide],
  ]) {
    const { status, stderr } = inShell('ulimit -f 1; "$@" > "$FOLDER/cut"', ...args);
    expect([status, stderr]).toEqual([2, 'byteplan: cannot write standard output: file too large\n']);
  }
});

test('--output never replaces a file of the layout, under any name', async () => {
  fs.symlinkSync(copybook, scratch.path('alias'));
  const outer = scratch.write('outer.cpy', '       COPY R.\n');
  const inner = scratch.write('inner.h', 'struct S { int a; };\n');
  for (const [args, output] of [
    [['import', copybook], copybook],
    [['layout', '-l', copybook], scratch.path('alias')],
    [['decode', data, '-l', copybook], copybook],
    [['import', outer], copybook],
    [['import', scratch.write('outer.h', '#include "inner.h"\nstruct T { struct S s; };\n')], inner],
  ])
    expect(await byteplan([...args, '-o', output])).toMatchObject({
      code: 2,
      err: expect.stringContaining('would replace the layout'),
    });
  expect(fs.readFileSync(copybook, 'utf8')).toBe(COPYBOOK);
});

test('an output name may have 250 bytes', async () => {
  const file = scratch.path('n'.repeat(250));
  await byteplan(['decode', '-l', xml, '-o', file], '\0\x07');
  expect(fs.readFileSync(file, 'utf8')).toBe('{"n":7}\n');
});

test('a slow pipe that does not block is waited for', async () => {
  const fifo = scratch.path('fifo');
  spawnSync('mkfifo', [fifo]);
  const pipe = fs.openSync(fifo, fs.constants.O_RDWR | fs.constants.O_NONBLOCK);
  const child = spawn(process.execPath, [CLI, ...VERBS.decode, '-o', '/dev/fd/3'], {
    stdio: ['ignore', 'ignore', 'inherit', pipe],
  });
  const exit = once(child, 'exit');
  const reading = fs.createReadStream('', { fd: fs.openSync(fifo, 'r') });
  fs.closeSync(pipe);
  let length = 0;
  for await (const chunk of reading) await sleep(2, (length += chunk.length));
  expect([(await exit)[0], length]).toEqual([0, 300_000 * '{"n":1799}\n'.length]);
});

test('/dev/stdin may be a socket, and standard input no folder', () => {
  // The pipes that Node gives a child are sockets.
  const args = [CLI, 'decode', '/dev/stdin', '-l', xml];
  expect(spawnSync(process.execPath, args, { input: '\0\x07', encoding: 'utf8' }).stdout).toBe('{"n":7}\n');
  expect(inShell('"$@" < "$FOLDER"', 'decode', '-l', xml)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot read standard input'),
  });
});

test.for(['SIGINT', 'SIGTERM'])('%s ends the preprocessor, and its folder goes', async (signal) => {
  const temporary = fs.mkdtempSync(scratch.path('tmp-'));
  const note = scratch.path(`pid ${signal}`);
  const compiler = scratch.write(
    'slow-cc',
    `#!/bin/sh\necho $$ > "${note}.new"; mv "${note}.new" "${note}"; exec sleep 60\n`,
  );
  fs.chmodSync(compiler, 0o755);
  const header = scratch.write('slow.h', 'struct S { int a; };');
  const child = spawn(process.execPath, [CLI, 'layout', header, '--cc', compiler], {
    env: { ...plainEnv, TMPDIR: temporary },
  });
  await expect.poll(() => fs.existsSync(note), { timeout: 9000 }).toBe(true);
  child.kill(signal);
  expect((await once(child, 'exit'))[1]).toBe(signal);
  expect(fs.readdirSync(temporary)).toEqual([]);
  // A process that has ended stays listed, as Z, until it is reaped.
  const state = () => spawnSync('cat', [`/proc/${fs.readFileSync(note, 'utf8').trim()}/stat`]).stdout.toString();
  await expect.poll(state, { timeout: 9000 }).toMatch(/^$|\) Z /);
});
