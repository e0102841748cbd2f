// @module-tag process
import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { runNode, runScript, scratchFolder } from './support/processes.js';

const scratch = scratchFolder();

/** Uses what the copy `b` makes with the copy `a`, and prints each outcome. */
const MIXED = `
  const show = (work) => { try { console.log(JSON.stringify(work())); } catch (e) { console.log(e.name, e.message); } };
  class Parent {}
  b.ByteProperty(b.u8)(Parent.prototype, 'p');
  class Child extends Parent {}
  a.ByteProperty(a.u8)(Child.prototype, 'c');
  class Entity {}
  a.ByteProperty(1, b.u8)(Entity.prototype, 'n');
  a.ByteEntity(1)(Entity);
  show(() => a.decode(Child, Uint8Array.of(1, 2)));
  show(() => a.decode(Parent, Uint8Array.of(1)));
  show(() => a.decode(a.array(a.u8, b.u8), Uint8Array.of(1, 2)));
  show(() => a.encode(Entity, { n: 1 }).length);
  show(() => a.decode(a.string(b.rest), Uint8Array.of(0xc1), { charset: 'ibm037' }));
  show(() => { try { a.decode(a.u8, Uint8Array.of()); } catch (e) {
    return [b.DecodeError, b.ByteplanError, b.EncodeError, class extends b.DecodeError {}].map((kind) => e instanceof kind);
  } });`;
const ACROSS_COPIES = ['"A"', '[true,true,false,false]', ''];
const AS_ONE = ['{"p":1,"c":2}', '{"p":1}', '[2]', '13', ...ACROSS_COPIES];
const REQUIRE = `
  import { createRequire } from 'node:module';
  const require = createRequire(import.meta.url);`;
const LOAD_B = "const b = require('byteplan'); require('byteplan/charsets');";

describe('import and require give one copy', () => {
  test('under Node', () => {
    expect(runScript(`${REQUIRE} import * as a from 'byteplan'; ${LOAD_B} ${MIXED}`).split('\n')).toEqual(AS_ONE);
  });

  test('under Node, when they race', () => {
    const script = `${REQUIRE} const loading = import('byteplan'); ${LOAD_B} console.log((await loading).u8 === b.u8);`;
    expect(runScript(script)).toBe('true\n');
  });

  test.for(['node', 'browser'])('in a bundle for %s', (platform) => {
    const outfile = scratch.path(`${platform}.cjs`);
    const contents = `import * as a from 'byteplan'; ${LOAD_B} ${MIXED}`;
    buildSync({ stdin: { contents, resolveDir: '.' }, bundle: true, format: 'cjs', platform, outfile });
    expect(runNode([outfile]).split('\n')).toEqual(AS_ONE);
  });
});

test('two copies work together, or say why they cannot', () => {
  const lines = runScript(`${REQUIRE} import * as a from './dist/esm/index.js'; ${LOAD_B} ${MIXED}`).split('\n');
  for (const line of lines.slice(0, 4)) expect(line).toMatch(/^LayoutError .* another copy of byteplan/);
  expect(lines.slice(4)).toEqual(ACROSS_COPIES);
});

test('the build for bundlers, whose names are shortened, gives what that for Node gives', () => {
  const script = `
    import * as bp from 'byteplan';
    import { explain, layoutOf } from 'byteplan/inspect';
    import { toPlain } from 'byteplan/json';
    import { jsonSchemaOf, sample, specOf } from 'byteplan/schema';
    import { inspect } from 'node:util';
    import { CASES } from ${JSON.stringify(scratch.write('cases.mjs', readFileSync('bench/sweep-fields.js')))};
    console.log(import.meta.resolve('byteplan').split('/').at(-2));
    for (const { name, field, value } of CASES) {
      const type = bp.struct({ before: bp.u8, ...(field.constructor === Object ? field : { field }), ...(!field.after && { after: bp.u8 }) });
      const given = value ? { before: 1, field: value(1), after: 2 } : sample(type, { seed: 1 });
      const bytes = bp.encode(type, given);
      const all = [specOf(type), jsonSchemaOf(type), layoutOf(type), bytes, toPlain(type, bp.decode(type, bytes))];
      console.log(name, inspect(all, { depth: null }), explain(type, bytes).spans, String(explain(type, bytes.subarray(1))));
    }`;
  const [[node, ...expected], [esm, ...found]] = [[], ['--conditions=module']].map((flags) =>
    runNode([...flags, '--input-type=module', '--eval', script], { maxBuffer: 2 ** 26 }).split('\n'),
  );
  expect([node, esm]).toEqual(['node', 'esm']);
  expect(found).toEqual(expected);
});
