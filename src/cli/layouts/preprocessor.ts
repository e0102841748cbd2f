// Runs the system's C preprocessor. Its arguments are a list, and no shell sees them.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { TARGET_HEADERS } from '../../c/abis.js';
import { LayoutError } from '../../errors/errors.js';
import { MOST_SOURCE_BYTES, TOO_LONG } from '../../imported/limits.js';
import { onInterrupt } from '../interrupts.js';
import { cannot } from '../terminal.js';

const MOST_SECONDS = 10;

/** Headers that a target has and the machine at hand may lack. They come last in the search. */
const STAND_INS: Readonly<Record<string, string>> = {
  'gnu/stubs-32.h': '',
  'gnu/stubs-64.h': '',
  'poppack.h': '#pragma pack(pop)\n',
  ...Object.fromEntries([1, 2, 4, 8].map((size) => [`pshpack${size}.h`, `#pragma pack(push, ${size})\n`])),
};

export interface Preprocessing {
  readonly compiler: string;
  /** The header, as an absolute path. */
  readonly path: string;
  /** Its text, if the compiler cannot read the file as it is. */
  readonly text: string | undefined;
  readonly folders: readonly string[];
  /** One without a value is undefined. */
  readonly macros: ReadonlyMap<string, string | undefined>;
  /** The name in messages of a file. */
  shown(path: string): string;
}

/** The compiler is not there. */
export class NoCompiler extends Error {}

function firstError(messages: string, { compiler, path, shown }: Preprocessing): LayoutError {
  const [, file, line, cause] = /^(.+?):(\d+):(?:\d+:)? (?:fatal )?error: (.*)$/m.exec(messages) ?? [];
  if (cause === undefined)
    return new LayoutError(
      `${shown(path)}: ${compiler} failed: ${messages.trim().split('\n')[0] || 'it gave no reason'}`,
    );
  const missing = /^(.+): No such file or directory$|^'(.+)' file not found/.exec(cause);
  return new LayoutError(
    `${shown(file)}: line ${line}: ${missing ? `the #include ${missing[1] ?? missing[2]} is not found; name its folder with -I` : cause}`,
  );
}

/** `started` gets a way to stop the compiler. */
function run(args: readonly string[], job: Preprocessing, started: (kill: () => void) => void): Promise<string> {
  return new Promise((finish, fail) => {
    // In a group of its own, so that the programs that it starts can be stopped with it.
    const detached = process.platform !== 'win32';
    const child = spawn(job.compiler, args, {
      stdio: ['ignore', 'pipe', 'pipe'],
      detached,
      env: { ...process.env, LC_ALL: 'C' },
    });
    const pieces: Buffer[] = [];
    let size = 0;
    let messages = '';
    const kill = (): void => {
      try {
        process.kill(detached ? -child.pid! : child.pid!, 'SIGKILL');
      } catch {
        // It has just ended by itself.
      }
    };
    started(kill);
    const stop = (cause: string): void => {
      kill();
      fail(new LayoutError(`${job.shown(job.path)}: ${cause}`));
    };
    const timer = setTimeout(
      () => stop(`${job.compiler} has not finished after ${MOST_SECONDS} seconds`),
      MOST_SECONDS * 1000,
    );
    child.stdout.on('data', (piece: Buffer) =>
      (size += piece.length) > MOST_SOURCE_BYTES
        ? stop(`with its macros and includes, ${TOO_LONG}`)
        : pieces.push(piece),
    );
    child.stderr.on('data', (piece: Buffer) => (messages = (messages + piece).slice(0, 2 ** 16)));
    child.on('error', (error: NodeJS.ErrnoException) =>
      fail(error.code === 'ENOENT' ? new NoCompiler() : cannot(`run ${job.compiler}`, error)),
    );
    child.on('close', (code) => {
      clearTimeout(timer);
      if (code === 0) finish(Buffer.concat(pieces).toString());
      else fail(firstError(messages, job));
    });
  });
}

function writeHeaders(folder: string, headers: Readonly<Record<string, string>>): void {
  for (const [name, content] of Object.entries(headers)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

const NAME_IN_PACK = /\bpack\s*\([^()\n]{0,200}\b(?!(?:push|pop)\b)[A-Za-z_]/;

export async function preprocess(job: Preprocessing): Promise<string> {
  const { path, text, folders, macros } = job;
  let stopCompiler: (() => void) | undefined;
  const release = onInterrupt(() => {
    stopCompiler?.();
    rmSync(scratch, { recursive: true, force: true });
  });
  const scratch = mkdtempSync(join(tmpdir(), 'byteplan-'));
  try {
    const [first, last] = [join(scratch, 'first'), join(scratch, 'last')];
    writeHeaders(first, TARGET_HEADERS);
    writeHeaders(last, STAND_INS);
    const input = text === undefined ? path : join(scratch, 'converted-header.h');
    if (text !== undefined) writeFileSync(input, `#line 1 ${JSON.stringify(path)}\n${text}`);
    // Each value is joined to its flag, and each path is absolute, so that none can pass for a flag or for a file of flags.
    const definitions = [...macros].flatMap(([name, value]) => [
      `-U${name.split('(')[0]}`,
      ...(value === undefined ? [] : [`-D${name}=${value}`]),
    ]);
    const search = [
      `-iquote${dirname(path)}`,
      ...folders.map((folder) => `-I${resolve(folder)}`),
      `-isystem${first}`,
      `-idirafter${last}`,
    ];
    const runWith = (...flags: string[]): Promise<string> =>
      run(['-E', '-w', '-xc', ...flags, ...definitions, ...search, input], job, (kill) => (stopCompiler = kill));
    const output = await runWith();
    // clang follows a macro in a `#pragma pack`, but does not show its value there. gcc takes it for a label.
    const isClang = /^# 1 "<command line>"/m.test(output);
    return isClang && NAME_IN_PACK.test(output) ? await runWith('-dD') : output;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
    release();
  }
}
