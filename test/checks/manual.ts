// Follows the manual as a reader would, in a project that has installed the package.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { blocksOf, pages } from '../support/manual.js';
import { run } from './installing.js';

function runBlock(app, { text, output }) {
  const printed = run(app, 'sh', '-ec', text);
  if (output !== undefined) expect(printed, text).toBe(output);
}

export function followGuide(app) {
  for (const block of blocksOf(readFileSync('docs/guide.md', 'utf8'))) {
    if (block.file) writeFileSync(join(app, block.file), block.text);
    else runBlock(app, block);
  }
}

/** Those of every other page, and those that `--help` prints. */
export function runCommands(app) {
  for (const example of run(app, 'npx', 'byteplan', '--help').match(/^ {2}byteplan .*/gm))
    runBlock(app, { text: `npx ${example}` });
  cpSync(join(app, 'node_modules/byteplan/examples'), join(app, 'examples'), { recursive: true });
  expect(() =>
    run(app, 'npx', 'byteplan', 'decode', '/dev/null', '-l', 'examples/files/accounts.cpy', '--format', 'parquet'),
  ).toThrow('npm install parquet-wasm');
  run(app, 'npm', 'install', '--no-audit', '--prefer-offline', 'parquet-wasm@0.8');
  const blocks = pages.filter(([path]) => path !== 'docs/guide.md').flatMap(([, page]) => blocksOf(page));
  for (const block of blocks.filter(({ language, text }) => language === 'sh' && text.includes('npx byteplan')))
    runBlock(app, block);
  // The example with GNU parallel is the last that writes this file.
  expect(readFileSync(join(app, 'payments.jsonl'), 'utf8')).toBe(
    readFileSync('examples/files/payments.jsonl', 'utf8'),
  );
}
