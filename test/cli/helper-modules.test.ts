import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runNode } from '../support/processes.js';

// A project with a class-transformer of its own, and no byteplan.
const project = mkdtempSync(join(tmpdir(), 'byteplan-'));
afterAll(() => rmSync(project, { recursive: true }));
cpSync('node_modules/class-transformer', join(project, 'node_modules/class-transformer'), { recursive: true });

const BODY = '(target, name) => { ConvertData(2)(target, name); Exclude()(target, name); }';
const HELPERS = {
  mjs: `import { Exclude } from 'class-transformer'; import { ConvertData } from 'byteplan'; export const Secret = ${BODY};`,
  cjs: `const { Exclude } = require('class-transformer'); const { ConvertData } = require('byteplan'); exports.Secret = ${BODY};`,
};

test.for(['mjs', 'cjs'])(
  "a layout's .%s helper gets the command's byteplan and class-transformer",
  { tags: 'process' },
  (ending) => {
    writeFileSync(join(project, `helper.${ending}`), HELPERS[ending]);
    const layout = join(project, `${ending}.ts`);
    writeFileSync(
      layout,
      `import { ConvertData } from 'byteplan';
     import { Secret } from './helper.${ending}';
     export class Card { @ConvertData(2) name: string; @Secret pin: string; }`,
    );
    expect(runNode(['dist/esm/cli.js', 'decode', '-l', layout], { input: 'ab12' })).toBe('{"name":"ab"}\n');
  },
);
