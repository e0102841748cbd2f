import { readFile } from 'node:fs/promises';
import { isAbsolute, join, relative, resolve } from 'node:path';
import type { Parser } from 'web-tree-sitter';
import { ABIS, DEFAULT_ABI, macrosOf } from '../../c/abis.js';
import { Header } from '../../c/header.js';
import { unquoted } from '../../c/source/tokens.js';
import { preprocessedAlone } from '../../c/source/without-compiler.js';
import type { Flags } from '../flags.js';
import { refuseToReplace } from '../output.js';
import { ownFolder } from '../own-package.js';
import { UsageError } from '../terminal.js';
import { readSource } from './files.js';
import { NoCompiler, preprocess } from './preprocessor.js';

let loading: Promise<Parser> | undefined;

export async function loadParser(): Promise<Parser> {
  const { Language, Parser } = await import('web-tree-sitter');
  await Parser.init();
  // The build copies the grammar there, since its own package has an install script for native code.

  return new Parser().setLanguage(
    await Language.load(await readFile(join(ownFolder(), 'dist/tree-sitter-c.wasm'))),
  );
}

export async function readHeader(file: string, flags: Flags): Promise<Header> {
  const {
    abi: abiName = DEFAULT_ABI,
    cc,
    include = [],
    define = new Map<string, string>(),
    endian = 'little',
  } = flags;
  if (flags.pack !== undefined || flags.bitOrder !== undefined)
    throw new UsageError('a C header and --abi say where fields lie, so --pack and --bit-order do not apply');
  const source = await readSource(file);
  // Windows saves text as UTF-16, which compilers elsewhere do not read.
  const wide =
    source[0] === 0xff && source[1] === 0xfe
      ? 'utf-16le'
      : source[0] === 0xfe && source[1] === 0xff
        ? 'utf-16be'
        : undefined;
  const written = new TextDecoder(wide).decode(source);
  const path = resolve(file);
  const shown = (other: string): string =>
    other === path
      ? file
      : !isAbsolute(other) || relative('.', other).startsWith('..')
        ? other
        : relative('.', other);
  const abi = ABIS[abiName];
  const target = macrosOf(abi, endian === 'big');
  const job = {
    compiler: cc ?? 'cc',
    path,
    text: wide && written,
    folders: include,
    macros: new Map([...target, ...define]),
    shown,
  };
  const [preprocessed, parser] = await Promise.all([
    preprocess(job).catch((error: unknown) => {
      if (!(error instanceof NoCompiler)) throw error;
      if (cc !== undefined) throw new UsageError(`cannot run ${cc}: there is no such program`);
      return preprocessedAlone(written, file, target, define);
    }),
    (loading ??= loadParser()),
  ]);
  const included = new Set(Array.from(preprocessed.matchAll(/^# \d+ "(.+)"/gm), ([, name]) => unquoted(name)));
  for (const name of included) refuseToReplace(name, flags.output);
  return new Header({ file, written, preprocessed, shown }, parser, abi, endian, flags.as);
}
