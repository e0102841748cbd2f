import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { readParquet } from 'parquet-wasm';
import { tableFromIPC } from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { plainEnv, scratchFolder } from '../../support/processes.js';
import { byteplan } from '../command.js';

const scratch = scratchFolder();
const FIELDS = 'id: text({ value: 7, scale: 0 }, Number), name: text(12)';
const layout = scratch.write(
  'layout.ts',
  `import { struct, text } from 'byteplan'; export default struct({ ${FIELDS} });`,
);
const linesOf = (count, isBad = (_) => false) =>
  Array.from(
    { length: count },
    (_, i) => `${isBad(i) ? 'x' : 0}${String(i).padStart(6, '0')}${`name ${i % 97}`.padEnd(12)}\n`,
  ).join('');
const small = scratch.write('small', linesOf(40));
const LINED = ['-l', layout, '--framing', 'lines'];

test.for([
  [['decode', '--jobs', '2'], '--jobs needs a file'],
  [['decode', small, '--jobs', '0'], 'Give a number from 1 to 256, or auto'],
  [
    ['decode', small, '--jobs', 'auto', '--carry', 'id'],
    '--jobs cannot go with --carry, which needs the whole file in order',
  ],
  [['decode', small, '--jobs', '2', '--gunzip'], '--jobs cannot go with --gunzip'],
  [['decode', small, '--jobs', '2', '--meta', 'record'], 'use --meta offset'],
  [['decode', small, '--jobs', '2', '--framing', 'cobs'], '--jobs needs --framing lines'],
  [['decode', small, '--jobs', '2', '--framing', 'rdw', '--resync'], '--jobs cannot go with --resync'],
  [['encode', small, '--jobs', '2', '--framing', 'bdw'], '--jobs cannot write blocks'],
  [['encode', small, '--jobs', '2', '--format', 'csv'], '--jobs cannot cut CSV'],
])('$0 is refused', async ([[command, ...args], message]) => {
  expect(await byteplan([command, ...LINED, ...args])).toMatchObject({
    code: 2,
    out: '',
    err: expect.stringContaining(message),
  });
});

test('with --part, the jobs convert that part', async () => {
  const file = scratch.write(
    'parted',
    linesOf(60, (i) => i % 7 === 0),
  );
  const args = ['decode', file, ...LINED, '--keep-going', '--part', '2/3'];
  const one = await byteplan(args);
  expect(one.err).toContain('(line 36)');
  expect(await byteplan([...args, '--jobs', '2'])).toEqual(one);
});

test('encode gives the same bytes and the same errors', async () => {
  const json = (await byteplan(['decode', small, ...LINED])).out;
  for (const text of [json, json.replace('name 31', 'a name that is too long')]) {
    const args = ['encode', scratch.write('json', text), ...LINED, '--keep-going'];
    const one = await byteplan(args);
    expect(one.err).toMatch(text === json ? /^$/ : /at byte 627 \(record 32, line 32\)/);
    expect(await byteplan([...args, '--jobs', '3'])).toEqual(one);
  }
});

test('a warning is given once, with its line in the file', async () => {
  const two = scratch.write(
    'two.ts',
    "import { struct, text } from 'byteplan'; export default struct({ a: text(3), b: text(3) });",
  );
  const args = [
    'decode',
    scratch.write('trimmed', `${'abcd\n'.repeat(20)}${'éabc\n'.repeat(20)}`),
    '-l',
    two,
    '--framing',
    'lines',
  ];
  const { err } = await byteplan([...args, '--jobs', '2']);
  expect(err.match(/warning: .*\(line \d+\)/g)).toEqual(['warning: value (line 21)']);
});

describe('with threads', { tags: ['process'] }, () => {
  const ROWS = 600_000;
  const run = (...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/esm/cli.js', ...args], {
      env: plainEnv,
      maxBuffer: Infinity,
    });
    return { status, stdout, stderr: String(stderr) };
  };
  const large = (name, isBad?) => scratch.write(name, linesOf(ROWS, isBad));

  test('a dirty file gives the rows, the errors and the rejects of one job', () => {
    const file = large('dirty', (i) => i % 1013 === 500);
    const [one, three] = ['1', '3'].map((jobs) => {
      const [rejects, errors] = ['rejects', 'errors'].map((name) => scratch.path(name + jobs));
      const { status, stdout, stderr } = run(
        'decode',
        file,
        ...LINED,
        '--jobs',
        jobs,
        '--skip-last',
        '1',
        '--rejects',
        rejects,
        '--errors',
        errors,
      );
      return { stdout, rest: [status, stderr, readFileSync(rejects, 'utf8'), readFileSync(errors, 'utf8')] };
    });
    expect(one.rest[1]).toContain('600000 records: 599407 written, 592 rejected, 0 filtered, 1 skipped');
    expect(three.rest).toEqual(one.rest);
    expect(three.stdout.equals(one.stdout)).toBe(true);
  });

  test('Parquet has each row in its order', () => {
    const { stdout } = run('decode', large('clean'), ...LINED, '--jobs', '2', '--format', 'parquet');
    const ids = tableFromIPC(readParquet(stdout).intoIPCStream()).getChild('id').toArray();
    expect([ids.length, ids.every((id, i) => id === i)]).toEqual([ROWS, true]);
  });

  test.for([
    ['at its start', "if (!isMainThread) throw new Error('no licence');", '(n) => n', 'no licence'],
    [
      'on a record',
      '',
      '(n) => (isMainThread ? (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, n % 1000 ? 0 : 20), n) : process.exit(0))',
      'ended with the code 0',
    ],
  ])('a worker that dies %s fails the run', ([name, first, map, cause]) => {
    const dying = scratch.write(
      `dying ${name}.ts`,
      `import { isMainThread } from 'node:worker_threads'; import { struct, text } from 'byteplan'; ${first}
      export default struct({ ${FIELDS.replace('Number)', `Number).map(${map}, (n) => n)`)} });`,
    );
    const output = scratch.path('never');
    const { status, stderr } = run(
      'decode',
      large('clean'),
      '-l',
      dying,
      '--framing',
      'lines',
      '--jobs',
      '2',
      '-o',
      output,
    );
    expect([status, stderr, existsSync(output)]).toEqual([
      2,
      expect.stringMatching(new RegExp(`a worker of --jobs has died: .*${cause}`)),
      false,
    ]);
  });
});
