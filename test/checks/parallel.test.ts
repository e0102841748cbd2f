import { execSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/processes.js';

const scratch = scratchFolder();

test("the manual's example with GNU parallel gives the whole file in order", () => {
  const [command] = /^parallel .*$/m.exec(readFileSync('docs/command.md', 'utf8'));
  const ids = Array.from({ length: 20_000 }, (_, id) => id);
  scratch.write('payments.txt', ids.map((id) => `${String(id).padStart(6, '0')}\r\n`).join(''));
  scratch.write(
    'payment.ts',
    "import { struct, text } from 'byteplan'; export default struct({ id: text(6, Number) });",
  );
  // Where npx finds the command of a package that is installed.
  mkdirSync(scratch.path('node_modules/.bin'), { recursive: true });
  scratch.write('package.json', '{}');
  chmodSync(
    scratch.write('node_modules/.bin/byteplan', `#!/bin/sh\nexec node '${resolve('dist/esm/cli.js')}' "$@"\n`),
    0o755,
  );

  execSync(command, { cwd: scratch.folder, stdio: 'pipe' });
  expect(readFileSync(scratch.path('payments.jsonl'), 'utf8')).toBe(ids.map((id) => `{"id":${id}}\n`).join(''));
});
